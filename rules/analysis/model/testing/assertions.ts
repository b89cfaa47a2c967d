import type { TSESTree } from "@typescript-eslint/utils";
import {
  EXPECTS_INSTANCE,
  EXPECTS_NO_ERROR,
  EXPECTS_NOTHING,
  EXPECTS_SOMETHING,
  EXPECTS_THROW,
  FAILS_OUTRIGHT,
  FOLLOWS_EXPECT,
} from "../../knowledge/facts/testing/matchers.ts";
import { ASSERTION_MODULES, TEST_RUNNERS } from "../../knowledge/facts/testing/test-runners.ts";
import type { Caught } from "../caught-value/follow-value.ts";
import { readsOf, variableOf } from "../syntax/bindings.ts";
import { firstLinkOf } from "../syntax/first-link.ts";
import { importOf } from "../syntax/imports.ts";
import {
  argumentOf,
  callOf,
  consumerOf,
  contains,
  descendants,
  dottedName,
  isBooleanLiteral,
  isCall,
  lastName,
  memberOf,
  partsOf,
  rootOf,
  unwrap,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { callLinkedBy, linkFor } from "../syntax/relays.ts";

/** The names along a chain of reads and calls: `expect`, `not` and `toBe`, for `expect(a).not.toBe(b)`. */
export function namesIn(chain: Node): string[] {
  const link = callLinkedBy(unwrap(chain));
  if (link.type === "CallExpression") return namesIn(link.callee);
  return link.type === "MemberExpression" ? [...namesIn(link.object), lastName(link)] : [lastName(link)];
}

/** The whole chain of reads and calls that starts with an expression. */
export function lastLinkOf(start: Node): Node {
  const next = memberOf(linkFor(start)) ?? callOf(start);
  return next ? lastLinkOf(next) : start;
}

/** Whether a node is the whole of an assertion that throws when it fails. */
export function isAssertion(node: Node, sourceCode: SourceCode): boolean {
  if (node.type !== "CallExpression" && node.type !== "MemberExpression") return false;
  const consumer = consumerOf(node);
  if (memberOf(linkFor(node)) || (isCall(consumer) && unwrap(consumer.callee) === node)) return false;
  const names = namesIn(node);
  const [first, second = ""] = names[0] === "chai" || names[0] === "t" ? names.slice(1) : names;
  if (first === "expect") return FOLLOWS_EXPECT.test(second);
  if (names.slice(0, -1).includes("should") && consumer.type === "ExpressionStatement") return true;
  if (node.type !== "CallExpression") return false;
  if (first === "assert" || dottedName(node.callee) === "fail") return true;
  return ASSERTION_MODULES.has(importOf(rootOf(node), sourceCode)?.module ?? "");
}

export function assertionsIn(root: Node, sourceCode: SourceCode): Node[] {
  return descendants(root, sourceCode).filter((node) => isAssertion(node, sourceCode));
}

/** The assertions in a handler that are about its error. */
export function assertionsOn({ shares }: Caught, body: Node, sourceCode: SourceCode): Node[] {
  return descendants(body, sourceCode).filter(
    (node) => shares.has(node) && (isAssertion(node, sourceCode) || isRunnersOwn(node)),
  );
}

const OWN_ASSERTIONS = new Set(TEST_RUNNERS.flatMap(({ assertions = [] }) => assertions));

function isRunnersOwn(node: Node): boolean {
  return isCall(node) && OWN_ASSERTIONS.has(dottedName(node.callee));
}

/** What an assertion is about: the first argument of its first call. */
export function subjectOf(assertion: Node): Node | undefined {
  let first = assertion;
  for (
    let link: Node = assertion;
    link.type === "CallExpression" || link.type === "MemberExpression";
    link = callLinkedBy(unwrap(link.type === "CallExpression" ? link.callee : link.object))
  ) {
    if (link.type === "CallExpression") first = link;
  }
  return isCall(first) ? argumentOf(first, 0) : undefined;
}

/** Whether an assertion is a way to write "fail", as `expect(true).toBe(false)` and `assert(false)` are. */
export function alwaysFails(assertion: Node): boolean {
  const subject = subjectOf(assertion);
  const names = namesIn(assertion).join(".");
  const isConstant =
    subject !== undefined && isBooleanLiteral(subject) && /^(expect\.|(t\.)?assert(\.ok)?$)/.test(names);
  return isConstant || FAILS_OUTRIGHT.test(names);
}

/** Whether an assertion says that there should be no error at all. */
export function deniesError(assertion: Node): boolean {
  const names = namesIn(assertion).join(".");
  if (alwaysFails(assertion) || EXPECTS_NO_ERROR.test(names)) return true;
  return subjectOf(assertion)?.type === "Identifier" && EXPECTS_NOTHING.test(names);
}

/** Whether an assertion says that something throws or rejects. */
export function expectsThrow(assertion: Node): boolean {
  const names = namesIn(assertion).join(".");
  return EXPECTS_THROW.test(names) && !/\bnot\b/.test(names);
}

/** Whether a handler fills a list, or calls a spy, that the code after it looks at. */
export function leavesTrace(body: Node, sourceCode: SourceCode): boolean {
  return descendants(body, sourceCode).some((node) => {
    if (node.type !== "CallExpression") return false;
    if (unwrap(node.callee).type !== "Identifier" && !/^(push|unshift|add|set)$/.test(lastName(node.callee)))
      return false;
    const variable = variableOf(rootOf(node.callee), sourceCode);
    if (variable?.defs[0]?.type !== "Variable" || contains(body, variable.defs[0].node)) return false;
    const isLookedAt = (read: Node): boolean => !callOf(read) && !isAssertionLink(read);
    return readsOf(variable).some((read) => read.range[0] >= body.range[1] && isLookedAt(read));
  });
}

/** Whether any Error passes an assertion, a failed assertion's own included. */
export function acceptsAnyError(assertion: Node, { shares }: Caught, sourceCode: SourceCode): boolean {
  const subject = partsOf(assertion, sourceCode).find((node) => shares.has(node) && !isAssertionLink(node));
  if (subject?.type === "BinaryExpression")
    return subject.operator === "instanceof" && lastName(subject.right) === "Error";
  if (!subject || shares.get(subject) !== "self") return false;
  const names = namesIn(assertion).join(".");
  if (EXPECTS_SOMETHING.test(names)) return true;
  const expected = (assertion as Partial<TSESTree.CallExpression>).arguments?.at(-1);
  return EXPECTS_INSTANCE.test(names) && expected !== undefined && lastName(expected) === "Error";
}

function isAssertionLink(node: Node): boolean {
  return /^(expect|assert|chai|t)$/.test(lastName(firstLinkOf(node)));
}
