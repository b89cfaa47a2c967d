import { FAILS } from "../../knowledge/words/function-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { isPassedByName, type Handler } from "../../model/handlers/handler.ts";
import { statementOf } from "../../model/resources/statement-of-call.ts";
import {
  closest,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  unwrap,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { hasOpenPath, type Branches } from "../../model/syntax/open-paths.ts";
import { typeOf } from "../../model/types/type-of-node.ts";

/** The code that a branch falls through to, and what is known on the way. */
export interface Sequel {
  /** The `if` branch or the catch block that should have left the function. */
  readonly branch: Node;
  /** The statements that follow in the branch, and those that follow it. */
  readonly rest: readonly Node[];
  readonly after: readonly Node[];
  /** The names and paths that are known to be truthy or falsy there. */
  readonly known: Map<string, boolean>;
  /** Those that were tested or assigned in some other way, so that a later test of them may rule the failure out. */
  readonly decided: Set<string>;
}

/** Code that is further away is not looked at, which keeps the search linear. */
const MAX_STATEMENTS = 30;
const MAX_LEVELS = 24;

/** The names and property paths in an expression, each at its full length, leaving out the functions that it calls. */
function pathsIn(expression: Node, sourceCode: SourceCode): string[] {
  return descendants(expression, sourceCode).flatMap((node) => {
    const { parent } = node;
    if (isCall(parent) && parent.callee === node)
      return node.type === "MemberExpression" ? dottedName(node.object) || [] : [];
    return (parent?.type !== "MemberExpression" && dottedName(node)) || [];
  });
}

function learn(test: Node, holds: boolean, sequel: Pick<Sequel, "known" | "decided">, sourceCode: SourceCode): void {
  const inner = unwrap(test);
  if (inner.type === "UnaryExpression" && inner.operator === "!")
    return learn(inner.argument, !holds, sequel, sourceCode);
  if (dottedName(inner)) sequel.known.set(dottedName(inner), holds);
  for (const path of pathsIn(inner, sourceCode)) sequel.decided.add(path);
}

/** The handler of `attempt`, or of a `.catch()` that is awaited, is a catch clause in all but name. */
export function isCatchClauseInEffect({ kind, wrapper, site }: Handler): boolean {
  return wrapper === "attempt" || (kind === "promise" && consumerOf(site).type === "AwaitExpression");
}

/** What runs after a statement in a branch, up to the end of the function, loop or `case` around it. */
export function sequelOf(statement: Node, { sourceCode, handlerOwnedBy }: File): Sequel | undefined {
  const facts = { known: new Map<string, boolean>(), decided: new Set<string>() };
  const [rest, after]: [Node[], Node[]] = [[], []];
  let branch: Node | undefined;
  if (statement.type === "ExpressionStatement" && statement.expression.type === "LogicalExpression") {
    learn(statement.expression.left, statement.expression.operator === "&&", facts, sourceCode);
    branch = statement;
  }
  for (let node = statement, level = 0; node.parent && level < MAX_LEVELS; node = node.parent, level += 1) {
    const { parent } = node;
    const handler = isFunction(parent) ? handlerOwnedBy.get(parent) : undefined;
    if (handler && isCatchClauseInEffect(handler) && !isPassedByName(handler)) {
      branch ??= node;
      const step = statementOf(handler.site);
      if (!step) break;
      node = step.expression;
    } else if (parent.type === "BlockStatement") {
      const next = (parent.body as Node[]).indexOf(node) + 1;
      (branch ? after : rest).push(...parent.body.slice(next, next + MAX_STATEMENTS));
    } else if (parent.type === "IfStatement" || parent.type === "CatchClause") {
      branch ??= node;
      if (parent.type === "IfStatement") learn(parent.test, node === parent.consequent, facts, sourceCode);
    } else if (parent.type !== "TryStatement") break;
  }
  if (!branch || after.length === 0 || /^(Return|Throw)Statement$/.test(rest.at(-1)?.type ?? "")) return undefined;
  for (const node of descendants(branch, sourceCode)) {
    const target = node.type === "AssignmentExpression" ? dottedName(node.left) : "";
    if (!target) continue;
    facts.decided.add(target);
    facts.known.delete(target);
  }
  return { branch, rest, after, ...facts };
}

function neverReturns(node: Node, sourceCode: SourceCode): boolean {
  if (!isCall(node) || consumerOf(node).type !== "ExpressionStatement") return false;
  const name = lastName(node.callee);
  if (name === "exit" || (name !== "reject" && FAILS.test(name))) return true;
  const typed = typeOf(node, sourceCode);
  return typed?.members.every(({ flags }) => flags & typed.ts.TypeFlags.Never) ?? false;
}

function declaresFunction(step: Node): boolean {
  if (step.type === "VariableDeclaration") return step.declarations.every(({ init }) => init && declaresFunction(init));
  if (step.type !== "ObjectExpression") return isFunction(step);
  return (
    step.properties.length > 0 && step.properties.every((item) => item.type === "Property" && isFunction(item.value))
  );
}

/** The first node after the branch that passes `isTarget`, on a path that the failure can take. */
export function firstReached(
  sequel: Sequel,
  isTarget: (node: Node) => boolean,
  { sourceCode }: File,
): Node | undefined {
  const { branch, rest, after, known, decided } = sequel;
  const fns = [branch, after[0] ?? branch].map((node) => closest(node, isFunction));
  const isDecided = (path: string): boolean =>
    path.split(".").some((_, index, parts) => decided.has(parts.slice(0, index + 1).join(".")));
  let found: Node | undefined;

  function branches(test: Node): Branches {
    const value = known.get(dottedName(test));
    if (value !== undefined) return [value, !value];
    const isOpen = !found && !pathsIn(test, sourceCode).some(isDecided);
    return [isOpen, isOpen];
  }

  function goesThrough(step: Node, counts: boolean): boolean {
    function closes(node: Node): boolean {
      if (counts && !found && isTarget(node)) found = node;
      const leaves = /^(Return|Break|Continue)Statement$/.test(node.type) || neverReturns(node, sourceCode);
      return found !== undefined || (leaves && fns.includes(closest(node, isFunction)));
    }
    const staysOpenInCase = (discriminant: Node): boolean => branches(discriminant).some(Boolean);
    return declaresFunction(step) || hasOpenPath(step, { closes, branches, staysOpenInCase }, sourceCode);
  }

  if (rest.every((step) => goesThrough(step, false))) after.every((step) => goesThrough(step, true) && !found);
  return found;
}
