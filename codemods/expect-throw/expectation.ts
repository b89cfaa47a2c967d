// The ways in which a test says, by hand, that its try block must throw.
import * as t from "@babel/types";
import { wouldContinue } from "../common/output/style.ts";
import { isMember, namesAlong, ownNodes, soleStatement, type TryCatch } from "../common/syntax/nodes.ts";
import { contains, endOf } from "../common/syntax/ranges.ts";
import { bindingOf, usesOf } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";

export interface Expectation {
  /** The statements that the rewrite replaces: the try/catch, with a flag's declaration and check. */
  readonly first: t.Statement;
  readonly last: t.Statement;
  /** The statement in the try or the catch that only serves to notice the throw. */
  readonly marker: t.Statement;
  /** Whether the marker is a `throw` that might be the very error under test. */
  readonly isDoubtful: boolean;
}

const FAILS = /^(fail|(t\.)?assert\.fail|(chai\.)?(expect|should|assert)\.fail|(expect|assert)\.unreachable)$/;
const SAYS_NOTHING_THREW = [
  /\b(should|expect(ed|s)?|supposed|must|did ?n[o']t|does ?n[o']t|no|not)\b.*\b(thr[oe]wn?|reject|fail|error|exception)/i,
  /\bunreachable\b|\b(not|never|n't)\b.*\b(reach|get here|happen|succeed|resolve)/i,
];

/** The value that `statement` asserts to be true. */
function assertedTrue(statement: t.Statement): t.Node | undefined {
  if (!t.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  const names = namesAlong(expression)
    .join(".")
    .replace(/^(t|chai)\./, "");
  const [first, second] = t.isCallExpression(expression) ? expression.arguments : [];
  const isTrue = (node: t.Node | undefined): boolean => t.isBooleanLiteral(node, { value: true });
  if (/^assert(\.(ok|isOk|isTrue))?$/.test(names)) return first;
  if (/^assert\.(equal|strictEqual|deepEqual|deepStrictEqual)$/.test(names)) {
    return isTrue(second) ? first : isTrue(first) ? second : undefined;
  }
  const holds =
    /^expect\.(toBeTruthy|to\.be\.(true|ok))$/.test(names) ||
    (/^expect\.(toBe|toEqual|toStrictEqual|to\.(be\.)?(equal|eq|eql))$/.test(names) && isTrue(first));
  let subject: t.Node = t.isCallExpression(expression) ? expression.callee : expression;
  while (isMember(subject)) subject = subject.object;
  return holds && t.isCallExpression(subject) ? subject.arguments[0] : undefined;
}

function alwaysFails(tree: Tree, statement: t.Statement): boolean {
  if (t.isBooleanLiteral(assertedTrue(statement), { value: false })) return true;
  if (!t.isExpressionStatement(statement) || !t.isCallExpression(statement.expression)) return false;
  const { callee } = statement.expression;
  if (/^expect\(true\)\.(toBe|toEqual)\(false\)/.test(tree.textOf(statement))) return true;
  // A `fail` of the test's own may be the function under test.
  const binding = bindingOf(tree, callee);
  const isFrameworks = !binding || /["'](node:)?assert(\/strict)?["']/.test(tree.textOf(binding.declaration));
  return isFrameworks && FAILS.test(namesAlong(callee).join("."));
}

/** Whether the message of a `throw` says that it should not have been reached, and the catch does not look for it. */
function isSentinel(tree: Tree, { argument }: t.ThrowStatement, handler: t.CatchClause): boolean {
  const message = t.isNewExpression(argument) || t.isCallExpression(argument) ? argument.arguments[0] : argument;
  if (!t.isStringLiteral(message) && !t.isTemplateLiteral(message)) return false;
  const text = tree.textOf(message).slice(1, -1);
  const isLookedFor = (node: t.Node): boolean => {
    const wanted = t.isStringLiteral(node) ? node.value : t.isRegExpLiteral(node) ? node.pattern : "";
    return wanted.length > 2 && text.includes(wanted.replace(/^\^|\$$/g, ""));
  };
  return SAYS_NOTHING_THREW.some((pattern) => pattern.test(text)) && !ownNodes(handler).some(isLookedFor);
}

/** `try { …; fail() } catch …` */
function failAtEnd(tree: Tree, statement: TryCatch): Expectation | undefined {
  const marker = statement.block.body.at(-1);
  if (!marker || statement.block.body.length < 2) return undefined;
  if (!t.isThrowStatement(marker) && !alwaysFails(tree, marker)) return undefined;
  const isDoubtful = t.isThrowStatement(marker) && !isSentinel(tree, marker, statement.handler);
  return { first: statement, last: statement, marker, isDoubtful };
}

/** The flag of `expect(flag).toBe(true)` or `if (!flag) fail()`. */
function requiredFlag(tree: Tree, check: t.Statement): t.Node | undefined {
  if (!t.isIfStatement(check)) return assertedTrue(check);
  const failure = soleStatement(check.consequent);
  const fails = failure && !check.alternate && (t.isThrowStatement(failure) || alwaysFails(tree, failure));
  return fails && t.isUnaryExpression(check.test, { operator: "!" }) ? check.test.argument : undefined;
}

/** The nearest declaration of a variable as `false` above `statement`, if no other site could claim the code between. */
function flagDeclarationAbove(tree: Tree, statement: t.Statement): t.Statement | undefined {
  for (let above = tree.neighbourOf(statement, "before"); above; above = tree.neighbourOf(above, "before")) {
    if (t.isTryStatement(above)) return undefined;
    if (t.isVariableDeclaration(above) && t.isBooleanLiteral(above.declarations[0]?.init, { value: false })) {
      return wouldContinue(tree, endOf(above)) ? undefined : above;
    }
  }
  return undefined;
}

/** `let thrown = false; try { … } catch { thrown = true } expect(thrown).toBe(true)` */
function flagged(tree: Tree, statement: TryCatch): Expectation | undefined {
  const first = flagDeclarationAbove(tree, statement);
  const last = tree.neighbourOf(statement, "after");
  const flag = last && bindingOf(tree, requiredFlag(tree, last));
  if (!flag || !t.isVariableDeclaration(first) || first.declarations.length > 1) return undefined;
  const [declarator] = first.declarations;
  if (declarator !== flag.declaration) return undefined;
  const marker = statement.handler.body.body.find(
    (node) =>
      t.isExpressionStatement(node) &&
      t.isAssignmentExpression(node.expression, { operator: "=" }) &&
      bindingOf(tree, node.expression.left) === flag &&
      t.isBooleanLiteral(node.expression.right, { value: true }),
  );
  if (!marker || statement.block.body.length === 0) return undefined;
  const isPrivate = usesOf(flag, tree).every((use) => contains(marker, use) || contains(last, use));
  return isPrivate ? { first, last, marker, isDoubtful: false } : undefined;
}

export function expectationOf(tree: Tree, statement: TryCatch): Expectation | undefined {
  return failAtEnd(tree, statement) ?? flagged(tree, statement);
}
