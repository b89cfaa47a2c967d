import {
  closest,
  isCall,
  isFunction,
  receiverOf,
  stepsOf,
  withCasts,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { stepsAfter } from "./safety/what-follows.ts";
import { indentOf, newlineOf, surround, type Edit } from "./text.ts";

/** Puts a statement after another in a block, past its trailing comment, with a semicolon if that one has one. */
function addStatementAfter(statement: Node, text: string, sourceCode: SourceCode): Edit | undefined {
  if (statement.parent?.type !== "BlockStatement" && statement.parent?.type !== "Program") return undefined;
  const last = sourceCode.getLastToken(statement);
  // In a file without semicolons, one that opens the next line belongs to this statement.
  if (last?.value === ";" && sourceCode.getTokenBefore(last)?.loc.end.line !== last.loc.start.line) return undefined;
  const end = last?.value === ";" ? ";" : "";
  const { line } = statement.loc.end;
  if (sourceCode.getTokenAfter(statement)?.loc.start.line === line)
    return (fixer) => [fixer.insertTextAfter(statement, `${end ? "" : ";"} ${text}${end}`)];
  const anchor = sourceCode.getCommentsAfter(statement).findLast(({ loc }) => loc.start.line === line) ?? statement;
  const gap = newlineOf(sourceCode) + indentOf(statement, sourceCode);
  return (fixer) => [fixer.insertTextAfter(anchor, gap + text + end)];
}

/** Whether the function around a node owes its caller a value, which an early `return` would not give. */
function owesValue(node: Node, sourceCode: SourceCode): boolean {
  const type = closest(node, isFunction)?.returnType;
  if (type) return !/\b(void|undefined|any|unknown)\b/.test(sourceCode.getText(type));
  // `return callback(…)` and its like are only a way to leave.
  return stepsAfter(node).some(
    (step) => step.type === "ReturnStatement" && step.argument && step.argument.type !== "CallExpression",
  );
}

/** Ends a branch with a `return`. */
export function returnAtEnd(branch: Node, sourceCode: SourceCode): Edit | undefined {
  if (!closest(branch, isFunction) || owesValue(branch, sourceCode)) return undefined;
  if (branch.type === "BlockStatement") {
    const last = stepsOf(branch).at(-1);
    return last && addStatementAfter(last, "return", sourceCode);
  }
  if (branch.type !== "ExpressionStatement" || branch.expression.type === "LogicalExpression") return undefined;
  // A response's methods give the response, which the type of a request handler does not let it return.
  if (isCall(branch.expression) && receiverOf(branch.expression))
    return surround(branch, "{ ", sourceCode.getText(branch).endsWith(";") ? " return; }" : "; return }", sourceCode);
  return (fixer) => [fixer.insertTextBefore(branch, "return ")];
}

/** Follows `const name = await value` with a statement about `name`. */
export function addUseOfResult(value: Node, write: (name: string) => string, sourceCode: SourceCode): Edit | undefined {
  let { parent } = withCasts(value);
  if (parent?.type === "AwaitExpression") parent = withCasts(parent).parent;
  if (parent?.type !== "VariableDeclarator" || parent.id.type !== "Identifier") return undefined;
  if (parent.parent.declarations.at(-1) !== parent) return undefined;
  return addStatementAfter(parent.parent, write(parent.id.name), sourceCode);
}

/** A string, in the quotes of the file's first one. */
export function quoted(text: string, { ast }: SourceCode): string {
  const quote = ast.tokens.find(({ type }) => type === "String")?.value[0] ?? '"';
  return quote + text + quote;
}
