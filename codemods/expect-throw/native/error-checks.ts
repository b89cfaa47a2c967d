// What a statement demands of the error, in terms that every library can be asked for.
import * as t from "@babel/types";
import {
  childrenOf,
  isMember,
  keyName,
  namesAlong,
  soleStatement,
  statementsOf,
  withoutCasts,
} from "../../common/syntax/nodes.ts";
import { contains, startOf } from "../../common/syntax/ranges.ts";
import { bindingOf, changesAfter } from "../../common/syntax/scope.ts";
import { assertionOf, passes, type Assertion } from "../assertions.ts";
import { hasStrictAssert } from "../frameworks.ts";
import type { TestSite } from "../site.ts";

/** `same` is `===`. `equals` is the deep equality of `toEqual` or `deepStrictEqual`. The last three take no value. */
type Test = "class" | "same" | "equals" | "includes" | "matches" | "defined" | "not-null" | "truthy";

export interface ErrorCheck {
  /** The properties that lead from the error to the value that is checked. */
  readonly path: readonly string[];
  readonly test: Test;
  readonly expected?: t.Node;
  /** How much further in than the try the expected value's first line is. */
  readonly dedent?: number;
}

/** By convention these hold no objects, so that deep equality is `===` for them. */
const PRIMITIVE_KEYS = /^(message|name|code|status|statusCode|errno|exitCode)$/;

function isText(node: t.Node): boolean {
  if (t.isBinaryExpression(node, { operator: "+" })) return isText(node.left) || isText(node.right);
  return t.isStringLiteral(node) || t.isTemplateLiteral(node);
}

export function expectsPrimitive({ path, expected }: ErrorCheck): boolean {
  const value = t.isUnaryExpression(expected, { operator: "-" }) ? expected.argument : expected;
  if (!value || t.isIdentifier(value, { name: "undefined" })) return false;
  if (isText(value) || t.isNumericLiteral(value) || t.isBooleanLiteral(value) || t.isNullLiteral(value)) return true;
  return (t.isIdentifier(value) || isMember(value)) && PRIMITIVE_KEYS.test(path.at(-1) ?? "");
}

/** Whether `node` has, before the try runs, the value that it has afterwards. */
export function isSettled(site: TestSite, expression: t.Node): boolean {
  const { tree, statement } = site;
  const node = withoutCasts(expression);
  const areSettled = (nodes: readonly t.Node[]): boolean => nodes.every((item) => isSettled(site, item));
  if (t.isIdentifier(node)) {
    const binding = bindingOf(tree, node);
    if (!binding) return /^[A-Z]/.test(node.name);
    const isDeclaredLater = startOf(binding.id) > startOf(statement) && contains(site.owner, binding.id);
    return !isDeclaredLater && !changesAfter(tree, binding, statement);
  }
  // Only a constant or a class, such as `Codes.GONE`: the code under test may set any other property.
  if (isMember(node)) {
    const names = namesAlong(node);
    const root = (member: t.Node): t.Node => (isMember(member) ? root(member.object) : member);
    return (
      !names.includes("") && /^[A-Z]/.test(names.at(-1) ?? "") && t.isIdentifier(root(node)) && areSettled([root(node)])
    );
  }
  // The text of a list or an object changes with what the try puts in it.
  const isFilled = (item: t.Node): boolean => {
    const declaration = bindingOf(tree, withoutCasts(item))?.declaration;
    return (
      t.isVariableDeclarator(declaration) &&
      (t.isArrayExpression(declaration.init) || t.isNewExpression(declaration.init))
    );
  };
  if (isText(node) && childrenOf(node).some(isFilled)) return false;
  if (t.isTemplateLiteral(node)) return areSettled(node.expressions);
  if (t.isObjectProperty(node)) return !node.computed && areSettled([node.value]);
  if (t.isNewExpression(node)) return /Error$/.test(namesAlong(node.callee).join()) && areSettled(childrenOf(node));
  const isCompound = t.isBinaryExpression(node) || t.isObjectExpression(node) || t.isArrayExpression(node);
  return isCompound || t.isUnaryExpression(node, { operator: "-" }) ? areSettled(childrenOf(node)) : t.isLiteral(node);
}

function pathTo(expression: t.Node | undefined, uses: readonly t.Node[]): string[] | undefined {
  const node = expression && withoutCasts(expression);
  if (node && uses.includes(node)) return [];
  if (t.isLogicalExpression(node, { operator: "&&" })) {
    const path = pathTo(node.right, uses);
    return pathTo(node.left, uses)?.length === 0 && path?.length === 1 ? path : undefined;
  }
  const key = isMember(node) ? keyName(node.property, node.computed) : undefined;
  // A `length` may be a string's, and a `constructor` is a function. No matcher of objects is meant for either.
  if (!isMember(node) || !key || !/^[A-Za-z$][\w$]*$/.test(key) || /^(length|constructor)$/.test(key)) return undefined;
  return pathTo(node.object, uses)?.concat(key);
}

function classCheck(node: t.Node | undefined, uses: readonly t.Node[]): ErrorCheck | undefined {
  if (!t.isBinaryExpression(node, { operator: "instanceof" })) return undefined;
  const path = pathTo(node.left, uses);
  return path && { path, test: "class", expected: node.right };
}

/** Whether `==` is as good as `===`: the value is a message, or text that no number equals. */
function isNeverCoerced({ path, expected }: ErrorCheck): boolean {
  return (
    path.at(-1) === "message" ||
    (path.length > 0 && t.isStringLiteral(expected) && Number.isNaN(Number(expected.value)))
  );
}

function testOf(
  site: TestSite,
  { root, matcher, isNegated }: Assertion,
  words: readonly string[],
): Test | "loose" | "deep" | undefined {
  if (isNegated) return matcher === "undefined" ? "defined" : matcher === "null" ? "not-null" : undefined;
  if (/^(assert|ok|truthy|exists?)$/.test(matcher)) return "truthy";
  if (/^(contains?|includes?)$/.test(matcher)) return "includes";
  if (matcher === "instanceof") return "class";
  if (matcher === "match") return "matches";
  if (matcher === "defined") return "defined";
  if (words.includes("toEqual") || words.includes("deepStrictEqual")) return "equals";
  if (words.includes("deep") || words.includes("toStrictEqual") || matcher === "eql") return "deep";
  if (matcher === "be" || matcher === "strictequal") return "same";
  if (!/^(eq|equals?)$/.test(matcher)) return undefined;
  return root.name === "expect" || (root.name === "assert" && hasStrictAssert(site)) ? "same" : "loose";
}

function checkOf(site: TestSite, statement: t.Statement, uses: readonly t.Node[]): ErrorCheck | undefined {
  const assertion = assertionOf(site.tree, statement);
  const test = assertion && testOf(site, assertion, namesAlong((statement as t.ExpressionStatement).expression));
  if (!assertion || !test) return undefined;
  const { actual, expected, operands } = assertion;
  const takesValue = !["defined", "not-null", "truthy"].includes(test);
  // A further argument is a message, which would be lost.
  if (operands.length !== (takesValue ? 2 : 1) || t.isSpreadElement(expected)) return undefined;
  const path = pathTo(actual, uses);
  if (!path) return test === "truthy" ? classCheck(actual, uses) : undefined;
  if (!takesValue || !expected) return { path, test: test as Test };
  if (uses.some((use) => contains(expected, use))) return undefined;
  const dedent = site.tree.indentOf(expected).length - site.tree.indentOf(site.statement).length;
  const same: ErrorCheck = { path, test: "same", expected, dedent };
  if (test === "loose") return isNeverCoerced(same) && expectsPrimitive(same) ? same : undefined;
  // Chai's deep equality tells 0 from -0, and its `property` does not.
  if (test === "deep") return expectsPrimitive(same) && !t.isNumericLiteral(expected, { value: 0 }) ? same : undefined;
  if (test === "includes" && path.at(-1) !== "message") return undefined;
  const isPattern = t.isRegExpLiteral(expected) && !/[gy]/.test(expected.flags);
  return test !== "matches" || isPattern ? { ...same, test } : undefined;
}

/**
 * All that `statement` demands of the error, whose mentions are `uses`. Undefined if it does anything else.
 * `known` are the checks before it.
 */
export function checksIn(
  site: TestSite,
  statement: t.Statement,
  uses: readonly t.Node[],
  known: readonly ErrorCheck[] = [],
): ErrorCheck[] | undefined {
  const { tree } = site;
  if (!t.isIfStatement(statement)) {
    const check = checkOf(site, statement, uses);
    return check && [check];
  }
  // `if (error instanceof Gone) { … }`, which only narrows a type or else fails.
  const guard = classCheck(statement.test, uses);
  const keyOf = ({ path, test, expected }: ErrorCheck): string =>
    [test, path, expected && tree.textOf(expected)].join();
  const isKnown = !!guard && known.some((check) => keyOf(check) === keyOf(guard));
  const otherwise = statement.alternate && soleStatement(statement.alternate);
  if (!guard || !(isKnown || (otherwise && passes(tree, otherwise) === false))) return undefined;
  const inner = statementsOf(statement.consequent).map((node) => checkOf(site, node, uses));
  return inner.every((check) => check !== undefined) ? [...(isKnown ? [] : [guard]), ...inner] : undefined;
}
