// A test may end its try with an error so as to have one: to roll back, or to hand it to the code under test.
import * as t from "@babel/types";
import { isCall, namesAlong, ownNodes, type TryCatch } from "../common/syntax/nodes.ts";
import { contains } from "../common/syntax/ranges.ts";
import { usesOfCaught } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { assertionOf, bareFailOf } from "./assertions.ts";

const SAYS_NOTHING_THREW = [
  /\b(should|expect(ed|s)?|supposed|must|did ?n[o']t|does ?n[o']t|no|not)\b.*\b(thr[oe]wn?|reject)/i,
  /\b(should('ve| have)|(expect(ed|s)?|supposed)\b.*\bto( have)?|did ?n[o']t) (fail|error)/i,
  /\bunreachable\b|\b(not|never|n't)\b.*\b(reach|get here|happen|succeed|resolve)/i,
];
/** "Expected error" says that one is missing, or is itself the error that the test expects. */
const MAY_SAY_SO =
  /\b(should|expect(ed|s)?|supposed|must|did ?n[o']t|does ?n[o']t|no|not)\b.*\b(fail|error|exception)/i;

function textIn(tree: Tree, node: t.Node | undefined): string | undefined {
  return t.isStringLiteral(node) || t.isTemplateLiteral(node) ? tree.textOf(node).slice(1, -1) : undefined;
}

/** The catch, and the statements that follow it up to the next try. */
function checksAfter(tree: Tree, statement: TryCatch): t.Statement[] {
  const checks = [...statement.handler.body.body];
  let next = tree.neighbourOf(statement, "after");
  for (; next && !t.isTryStatement(next); next = tree.neighbourOf(next, "after")) checks.push(next);
  return checks;
}

/** Whether the catch is there to examine the error, and not to act on it or to go on without it. */
function examinesError(tree: Tree, { handler }: TryCatch): boolean {
  const { body } = handler.body;
  const actsOnError = (node: t.Statement): boolean =>
    t.isExpressionStatement(node) &&
    !assertionOf(tree, node) &&
    !/^(console|assert|expect|check|verify)|\.should\b/.test(namesAlong(node.expression).join(".")) &&
    usesOfCaught(tree, handler).some((use) => contains(node, use));
  const isUsed = !t.isIdentifier(handler.param) ? !!handler.param : usesOfCaught(tree, handler).length > 0;
  return isUsed && !body.some(actsOnError);
}

function isSentinel(tree: Tree, statement: TryCatch, { argument }: t.ThrowStatement): boolean {
  const text = textIn(tree, isCall(argument) ? argument.arguments[0] : argument);
  if (text === undefined) return false;
  const errorClass = isCall(argument) ? namesAlong(argument.callee).at(-1) : undefined;
  const isLookedFor = (node: t.Node): boolean => {
    if (t.isIdentifier(node)) return node.name === errorClass && errorClass !== "Error";
    const wanted = t.isStringLiteral(node) ? node.value : t.isRegExpLiteral(node) ? node.pattern : "";
    return (
      wanted.length > 2 &&
      (text.includes(wanted.replace(/^\^|\$$/g, "")) || (wanted === errorClass && wanted !== "Error"))
    );
  };
  if (checksAfter(tree, statement).some((check) => ownNodes(check).some(isLookedFor))) return false;
  if (SAYS_NOTHING_THREW.some((pattern) => pattern.test(text))) return true;
  return MAY_SAY_SO.test(text) && examinesError(tree, statement);
}

/** Whether `marker`, the failure that ends the try, may be the very error that the test goes on to look at. */
export function mayBeUnderTest(tree: Tree, statement: TryCatch, marker: t.Statement): boolean {
  if (t.isThrowStatement(marker)) return !isSentinel(tree, statement, marker);
  const operands = assertionOf(tree, marker)?.operands ?? bareFailOf(tree, marker)?.arguments ?? [];
  const messages = operands.flatMap((node) => textIn(tree, node) ?? []);
  return checksAfter(tree, statement).some((check) => {
    const { isNegated, matcher = "", expected } = assertionOf(tree, check) ?? {};
    return !isNegated && !matcher.startsWith("not") && messages.some((text) => text === textIn(tree, expected));
  });
}
