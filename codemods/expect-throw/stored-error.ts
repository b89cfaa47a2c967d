// A catch that only keeps the error in a variable, for the statements after it to check.
import * as t from "@babel/types";
import { nodesRunBy } from "../common/syntax/control-flow.ts";
import { calleeName, withoutCasts, type TryCatch } from "../common/syntax/nodes.ts";
import { contains, endOf, startOf } from "../common/syntax/ranges.ts";
import { bindingOf, isWritten, usesOf, usesOfCaught, type Binding } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { assertionOf, passes } from "./assertions.ts";
import type { Assumption } from "./known-values.ts";

/** The caught error in `value`, if that is `error`, `error.message` or `describe(error)`, with any casts. */
export function storedUseOf(tree: Tree, handler: t.CatchClause, value: t.Node): t.Node | undefined {
  const [caught, ...others] = usesOfCaught(tree, handler);
  if (!caught || others.length > 0 || handler.body.body.length > 1) return undefined;
  const node = withoutCasts(value);
  if (t.isMemberExpression(node, { computed: false })) return withoutCasts(node.object) === caught ? caught : undefined;
  const isPassed = t.isCallExpression(node) && t.isIdentifier(node.callee) && node.arguments.length === 1;
  return withoutCasts(isPassed ? (node.arguments[0] as t.Node) : node) === caught ? caught : undefined;
}

const SAYS_ALL_IS_WELL = /\b(undefined|null|unknown|none|nothing|no (error|exception)s?|ok|succe\w+|went wrong)\b/i;

/** `expect(messageOf(error)).toBe("The disk is full")`: no helper makes such a sentence out of nothing. */
function expectsMessage(tree: Tree, statement: t.Statement, variable: Binding): boolean {
  const { matcher = "", isNegated, actual, expected } = assertionOf(tree, statement) ?? {};
  if (isNegated || !/^(be|is|(strict)?equal|contain|include|match)$/.test(matcher)) return false;
  if (!t.isCallExpression(actual) || actual.arguments.length !== 1 || !t.isStringLiteral(expected)) return false;
  return (
    bindingOf(tree, withoutCasts(actual.arguments[0] as t.Node)) === variable &&
    /(String|[mM]essage(Of)?)$/.test(calleeName(actual)) &&
    expected.value.includes(" ") &&
    !SAYS_ALL_IS_WELL.test(expected.value)
  );
}

/** Whether `variable` is only read after the try/catch, where the test surely fails if it has stayed `unset`. */
export function isRequiredLater(tree: Tree, statement: TryCatch, variable: Binding, unset: Assumption): boolean {
  const block = tree.parentOf(statement) as t.Node;
  const isReadLater = (use: t.Node): boolean =>
    startOf(use) >= endOf(statement) &&
    contains(block, use) &&
    !isWritten(tree, use) &&
    !tree.ancestorsOf(use, block).some((node) => t.isFunctionDeclaration(node));
  if (!usesOf(variable, tree).every((use) => contains(statement.handler, use) || isReadLater(use))) return false;

  for (let next = tree.neighbourOf(statement, "after"); next; next = tree.neighbourOf(next, "after")) {
    const failsAnyway = passes(tree, next) === false;
    if (!failsAnyway && (passes(tree, next, unset) === false || expectsMessage(tree, next, variable))) return true;
    // Any other statement might be a way out, as a `return` or `t.skip()` is.
    const isPlain = t.isVariableDeclaration(next) || t.isExpressionStatement(next);
    if (!isPlain || nodesRunBy(next).some((node) => t.isIdentifier(node, { name: "skip" }))) return false;
  }
  return false;
}
