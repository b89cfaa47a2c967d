import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { descendants, isFunction, type SourceCode } from "../../model/syntax/nodes.ts";
import { indentOf } from "./text.ts";

const HOLDS_STATEMENTS = /^(BlockStatement|Program|SwitchCase|StaticBlock|TSModuleBlock)$/;

/** Whether what a block declares could meet another name outside it, or would be disposed of later. */
function leaksNames({ block, parent }: TSESTree.TryStatement, sourceCode: SourceCode): boolean {
  const scope = sourceCode.getScope(block);
  if (scope.block !== block || scope.variables.length === 0) return false;
  const isBoundToBlock = (step: TSESTree.Node): boolean =>
    step.type === "FunctionDeclaration" || (step.type === "VariableDeclaration" && step.kind.endsWith("using"));
  const isWholeBody = parent.type === "BlockStatement" && parent.body.length === 1 && isFunction(parent.parent);
  if (
    !isWholeBody &&
    (block.body.some(isBoundToBlock) || parent.type === "SwitchCase" || scope.upper?.type === "global")
  )
    return true;
  const isUsedBeside = (token: TSESTree.Token): boolean =>
    scope.set.has(token.value) &&
    (token.range[0] < block.range[0] || token.range[0] >= block.parent.range[1]) &&
    sourceCode.getTokenBefore(token)?.value !== ".";
  const around = parent.parent?.type === "CatchClause" ? parent.parent : parent;
  return (
    scope.variables.some(({ name }) => scope.upper?.set.has(name)) || sourceCode.getTokens(around).some(isUsedBeside)
  );
}

/** Whether a block's statements mean the same once its braces are gone. */
function canDropBraces(statement: TSESTree.TryStatement, sourceCode: SourceCode): boolean {
  const { block, parent } = statement;
  if (block.body.length === 0 || !HOLDS_STATEMENTS.test(parent.type)) return false;
  const tokens = sourceCode.getTokens(block).slice(1, -1);
  const before = sourceCode.getTokenBefore(statement);
  const after = sourceCode.getTokenAfter(statement);
  // Without semicolons, a statement could run into its new neighbour, or become a directive.
  const joinsBefore =
    !/^[\w$]/.test(tokens[0]?.value ?? "") ||
    (before && !/^[;{}:]$/.test(before.value) && before.loc.end.line === statement.loc.start.line);
  const joinsAfter =
    after &&
    after.value !== "}" &&
    tokens.at(-1)?.value !== ";" &&
    (!/^[\w$]/.test(after.value) || after.loc.start.line === statement.loc.end.line);
  const endsInLineComment =
    sourceCode.getCommentsBefore(sourceCode.getLastToken(block) ?? block).at(-1)?.type === "Line";
  const isFollowedOnLine =
    (sourceCode.lines[statement.loc.end.line - 1] ?? "").slice(statement.loc.end.column).trim() !== "";
  return !leaksNames(statement, sourceCode) && !joinsBefore && !joinsAfter && !(endsInLineComment && isFollowedOnLine);
}

function dedented(statement: TSESTree.TryStatement, sourceCode: SourceCode): string {
  const { block } = statement;
  const text = sourceCode.getText(block).slice(1, -1).trim();
  // The indentation inside a template or a string is part of its value.
  if (sourceCode.getTokens(block).some(({ loc }) => loc.start.line !== loc.end.line)) return text;
  const inner = indentOf(block.body[0] ?? block, sourceCode);
  return text.replaceAll(`\n${inner}`, `\n${indentOf(statement, sourceCode)}`);
}

/** Whether a clause declares a name that is, or in a script may be, visible outside it. */
function hoistsNames({ body }: TSESTree.CatchClause, sourceCode: SourceCode): boolean {
  return descendants(body, sourceCode, (node) => !isFunction(node)).some(
    (node) => node.type === "FunctionDeclaration" || (node.type === "VariableDeclaration" && node.kind === "var"),
  );
}

/** Removes a catch clause, and the `try` too unless a `finally` needs it. Null where a comment or a name would be lost, or a bare block left. */
export function removeCatch(clause: TSESTree.CatchClause, sourceCode: SourceCode): TSESLint.ReportFixFunction | null {
  const statement = clause.parent;
  const { block, finalizer } = statement;
  const kept = sourceCode.getCommentsInside(block).length;
  const all = sourceCode.getCommentsInside(statement).filter(({ range }) => range[0] < clause.range[1]).length;
  if (all > kept || hoistsNames(clause, sourceCode)) return null;
  if (finalizer) return (fixer) => fixer.removeRange([block.range[1], clause.range[1]]);
  if (canDropBraces(statement, sourceCode))
    return (fixer) => fixer.replaceText(statement, dedented(statement, sourceCode));
  // As the body of an `if` or a loop, a block is at home.
  return HOLDS_STATEMENTS.test(statement.parent.type)
    ? null
    : (fixer) => fixer.replaceText(statement, sourceCode.getText(block));
}
