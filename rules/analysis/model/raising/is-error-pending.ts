import type { TSESTree } from "@typescript-eslint/utils";
import { variableOf } from "../syntax/bindings.ts";
import { stepsBesideLogs } from "../syntax/log-lines.ts";
import { contains, descendants, isNullish, stepsOf, unwrap, type Node, type SourceCode } from "../syntax/nodes.ts";

function truthOf(value: Node | null | undefined): boolean | undefined {
  if (!value || isNullish(value)) return false;
  return value.type === "Literal" && typeof value.value !== "string" ? Boolean(value.value) : undefined;
}

/**
 * For a variable that records how a `try` went, whether it is truthy while an error is on its way out. `unknown`
 * where the code does not show that, and undefined for any other expression.
 */
function flagOnFailure(
  node: Node,
  { block, handler }: TSESTree.TryStatement,
  sourceCode: SourceCode,
): boolean | "unknown" | undefined {
  const writes = variableOf(node, sourceCode)?.references.filter((use) => use.isWrite()) ?? [];
  const inCatch = handler && writes.find(({ identifier }) => contains(handler, identifier));
  if (inCatch) {
    // After a catch clause that does not rethrow, the flag tells of an error that has been dealt with.
    if (stepsOf(handler.body).at(-1)?.type !== "ThrowStatement") return "unknown";
    const value = inCatch.writeExpr;
    const isError = value && handler.param && variableOf(value, sourceCode) === variableOf(handler.param, sourceCode);
    return isError ? true : ((value ? truthOf(value) : undefined) ?? "unknown");
  }
  const [first, second] = stepsBesideLogs(block);
  const marksSuccess = writes.some(
    ({ identifier, writeExpr }) =>
      contains(block, identifier) && (writeExpr?.type === "Literal" ? first && !contains(first, identifier) : !second),
  );
  if (!marksSuccess) return undefined;
  const others = writes.filter(({ identifier }) => !contains(block, identifier));
  return others.length > 1 ? "unknown" : (truthOf(others[0]?.writeExpr) ?? "unknown");
}

/** Whether a condition that comes out as `outcome` shows, or may show, that no error is pending. */
function rulesOutFailure(
  condition: Node,
  outcome: boolean,
  statement: TSESTree.TryStatement,
  sourceCode: SourceCode,
): boolean {
  const test = unwrap(condition);
  if (test.type === "UnaryExpression" && test.operator === "!")
    return rulesOutFailure(test.argument, !outcome, statement, sourceCode);
  if (test.type === "LogicalExpression") {
    const sides = [test.left, test.right].map((side) => rulesOutFailure(side, outcome, statement, sourceCode));
    return (test.operator === "&&") === outcome ? sides.includes(true) : !sides.includes(false);
  }
  const flag = flagOnFailure(test, statement, sourceCode);
  if (flag !== undefined) return flag !== outcome;
  return descendants(test, sourceCode).some((node) => flagOnFailure(node, statement, sourceCode) !== undefined);
}

/** Whether a jump in `finally` is taken only when no error is pending, or throws the one that the catch clause kept. */
export function isBehindFlag(jump: Node, statement: TSESTree.TryStatement, sourceCode: SourceCode): boolean {
  if (jump.type === "ThrowStatement" && flagOnFailure(jump.argument, statement, sourceCode) === true) return true;
  for (let node = jump; node !== statement.finalizer && node.parent; node = node.parent) {
    const { parent } = node;
    if (
      parent.type === "IfStatement" &&
      rulesOutFailure(parent.test, node === parent.consequent, statement, sourceCode)
    )
      return true;
  }
  return false;
}
