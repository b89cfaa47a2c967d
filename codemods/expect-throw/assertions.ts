// Reads the assertions of Jest, vitest, Jasmine, Chai, node:assert, QUnit, AVA and tape.
import * as t from "@babel/types";
import { isMember, namesAlong, soleStatement } from "../common/syntax/nodes.ts";
import { bindingOf } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { areEqual, isNullish, isTruthy, valueOf, type Assumption, type Known } from "./known-values.ts";

export interface Assertion {
  /** The `expect`, `assert` or `t` that it starts with. */
  readonly root: t.Identifier;
  /** Without a leading `to`, `toBe` or `is`, and in lower case. */
  readonly matcher: string;
  readonly isNegated: boolean;
  readonly actual: t.Node | undefined;
  readonly expected: t.Node | undefined;
  /** Every argument of its calls, messages included. */
  readonly operands: readonly t.Node[];
}

const CHAI_FILLERS = new Set(["to", "be", "is", "have", "deep", "a", "an"]);

function is(wanted: unknown): (actual: Known) => boolean | undefined {
  return (actual) => (typeof actual === "object" ? actual.value === wanted : undefined);
}

/** Whether each matcher passes. */
const MATCHERS: readonly (readonly [RegExp, (actual: Known, expected: Known) => boolean | undefined])[] = [
  [/^pass$/, () => true],
  [/^(fail|unreachable)$/, () => false],
  [/^(assert|ok|truthy)$/, isTruthy],
  [/^true$/, is(true)],
  [/^false$/, is(false)],
  [/^null$/, is(null)],
  [/^undefined$/, is(undefined)],
  [/^defined$/, (actual) => (typeof actual === "object" ? actual.value !== undefined : undefined)],
  [/^exists?$/, (actual) => (typeof actual === "object" ? !isNullish(actual) : undefined)],
  [/^(be|is|eql?|(deep)?(strict)?equals?)$/, areEqual],
  [
    /^(instanceof|match(object)?|regex|contain|include|(have)?property)$/,
    (actual) => (isNullish(actual) ? false : undefined),
  ],
];

export function assertionOf(tree: Tree, statement: t.Statement): Assertion | undefined {
  if (!t.isExpressionStatement(statement)) return undefined;
  const calls: t.CallExpression[] = [];
  let root: t.Node = statement.expression;
  while (isMember(root) || t.isCallExpression(root)) {
    if (t.isCallExpression(root)) calls.unshift(root);
    root = isMember(root) ? root.object : root.callee;
  }
  const [first, second] = calls;
  if (!t.isIdentifier(root) || !first || calls.length > 2) return undefined;
  const head = namesAlong(first.callee);
  const isExpect = /^(chai\.)?expect$/.test(head.join("."));
  const isOfContext = root.name === "t" && bindingOf(tree, root)?.kind === "parameter" && head.length === 2;
  const isAssert = /^((t|chai)\.)?(assert(\.\w+)?|(expect|should)\.(fail|unreachable))$/.test(head.join("."));
  if (!isExpect && (first !== statement.expression || !(isAssert || isOfContext))) return undefined;

  const words = isExpect ? namesAlong(statement.expression).slice(head.length) : head.slice(-1);
  const [name, ...others] = words.filter((word) => word !== "not" && !(isExpect && CHAI_FILLERS.has(word)));
  return {
    root,
    matcher: others.length > 0 ? "" : (name ?? "").replace(/^(toBe|to|is)(?=[A-Z])/, "").toLowerCase(),
    isNegated: words.includes("not"),
    actual: first.arguments[0],
    expected: isExpect ? second?.arguments[0] : first.arguments[1],
    operands: calls.flatMap((call) => call.arguments),
  };
}

/** A call of `fail` that is not the test's own, which may be the function under test. */
export function bareFailOf(tree: Tree, statement: t.Statement): t.CallExpression | undefined {
  const call = t.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!t.isCallExpression(call) || !t.isIdentifier(call.callee, { name: "fail" })) return undefined;
  const binding = bindingOf(tree, call.callee);
  return !binding || /["'](node:)?assert(\/strict)?["']/.test(tree.textOf(binding.declaration)) ? call : undefined;
}

/** Whether `statement` lets the test go on. Undefined where that depends on more than `assume` says. */
export function passes(tree: Tree, statement: t.Statement, assume: Assumption = () => undefined): boolean | undefined {
  if (t.isThrowStatement(statement) || bareFailOf(tree, statement)) return false;
  if (t.isIfStatement(statement)) {
    const failure = soleStatement(statement.consequent);
    if (statement.alternate || !failure || passes(tree, failure) !== false) return undefined;
    const isTaken = isTruthy(valueOf(statement.test, assume));
    return isTaken === undefined ? undefined : !isTaken;
  }
  const assertion = assertionOf(tree, statement);
  if (!assertion) return undefined;
  const [actual, expected] = [assertion.actual, assertion.expected].map((node) => node && valueOf(node, assume));
  if (actual === "throws" || expected === "throws") return false;
  const holds = MATCHERS.find(([name]) => name.test(assertion.matcher))?.[1](actual, expected);
  return holds === undefined ? undefined : holds !== assertion.isNegated;
}
