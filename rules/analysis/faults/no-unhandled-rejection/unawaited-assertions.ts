import type { TSESTree } from "@typescript-eslint/utils";
import {
  ASYNC_ASSERTS,
  ASYNC_LINKS,
  AVA_ASYNC_ASSERTS,
  PLAYWRIGHT_MODULES,
  RETRYING_MATCHERS,
} from "../../knowledge/facts/testing/async-assertions.ts";
import { ASSERTION_MODULES } from "../../knowledge/facts/testing/test-runners.ts";
import { CHECKS_IN_TEST } from "../../knowledge/words/waiting.ts";
import type { File } from "../../model/handlers/file.ts";
import { importOf } from "../../model/syntax/imports.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import {
  callOf,
  closest,
  consumerOf,
  descendants,
  dottedName,
  isFunction,
  lastName,
  memberOf,
  rootOf,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { alwaysFails, assertionsIn, isAssertion } from "../../model/testing/assertions.ts";
import { mayHoldTests, testAround } from "../../model/testing/find-tests.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import { droppedPromisesIn, startOfChain } from "./dropped-promises.ts";
import { ignoredCallbacksIn } from "./ignored-callbacks.ts";

const ASSERT_NAMES = [...ASYNC_ASSERTS, ...AVA_ASYNC_ASSERTS];
const EXPECT_NAMES = ["expect", "soft", "poll", "element"];

export const ASSERTION_CALLS = [...ASSERT_NAMES, ...EXPECT_NAMES];

/** The end of a chain of reads and calls, and the names along it. */
function chainFrom(start: Node): { end: Node; names: string[] } {
  const names: string[] = [];
  let end = start;
  for (let next: Node | undefined = start; next; next = memberOf(end) ?? callOf(end)) {
    end = next;
    if (end.type === "MemberExpression") names.push(lastName(end));
  }
  return { end, names };
}

function expectationsIn(file: File): Node[] {
  const isPlaywright = PLAYWRIGHT_MODULES.some((module) => file.modules.has(module));
  return callsNamed(file, EXPECT_NAMES).flatMap((call) => {
    if (
      lastName(rootOf(call)) !== "expect" ||
      (call.callee.type === "MemberExpression" && call.callee.object.type !== "Identifier")
    )
      return [];
    const { end, names } = chainFrom(call);
    const last = names.at(-1) ?? "";
    if (last === "" || last === "notify" || names.includes("then") || names.includes("catch")) return [];
    if ([lastName(call.callee), ...names].some((name) => ASYNC_LINKS.has(name))) return [end];
    const retries = isPlaywright && RETRYING_MATCHERS.has(last);
    return retries && PLAYWRIGHT_MODULES.includes(importOf(rootOf(call), file.sourceCode)?.module ?? "") ? [end] : [];
  });
}

/** The `rejects` of QUnit and tap make the test wait by themselves, so Node's has to be told by its import. */
function isAsyncAssert(call: TSESTree.CallExpression, { sourceCode, modules }: File): boolean {
  if (AVA_ASYNC_ASSERTS.has(lastName(call.callee))) return modules.has("ava");
  if (modules.has("node:test") && dottedName(call.callee).startsWith("t.assert.")) return true;
  return ASSERTION_MODULES.has(importOf(call.callee, sourceCode)?.module ?? "");
}

/** The calls, in tests, of async helpers that assert: by what they hold, or else by their name. */
function droppedChecksIn(file: File): Node[] {
  return droppedPromisesIn(file).flatMap(({ promise }) => {
    // A test that is not async ends in some other way, such as by a callback or a count of assertions.
    if (startOfChain(promise) !== promise || !closest(promise, isFunction)?.async || !testAround(promise)) return [];
    const name = lastName(promise.callee);
    const fn = name === "" ? undefined : functionCalledBy(promise, file);
    return CHECKS_IN_TEST.test(name) || (fn && asserts(fn.node, fn.file.sourceCode)) ? [promise] : [];
  });
}

const asserts = memoizeWeakly((code: Node, sourceCode: SourceCode) =>
  descendants(code, sourceCode, (node) => !isFunction(node)).some((node) => isAssertion(node, sourceCode)),
);

/** Whether a statement is followed by a `fail()` in a `try`, and so is expected to throw before it gives a promise. */
function isMeantToThrow(assertion: Node, { handlerGuarding, sourceCode }: File): boolean {
  const statement = consumerOf(assertion);
  const block = statement.parent;
  if (block?.type !== "BlockStatement" || !handlerGuarding.has(block) || block.body.at(-2) !== statement) return false;
  return assertionsIn(block.body.at(-1) ?? block, sourceCode).some(alwaysFails);
}

/** Assertions that give a promise, and are statements of their own. */
export function unawaitedAssertionsIn(file: File): Node[] {
  const calls = callsNamed(file, ASSERT_NAMES).filter((call) => isAsyncAssert(call, file));
  const checks = mayHoldTests(file) ? droppedChecksIn(file) : [];
  return [...calls, ...expectationsIn(file), ...checks].filter(
    (node) => consumerOf(node).type === "ExpressionStatement" && !isMeantToThrow(node, file),
  );
}

/** Where the last `await` or `return` of a test starts. */
const lastWaitIn = memoizeWeakly((test: FunctionNode, sourceCode: SourceCode) =>
  descendants(test.body, sourceCode, (node) => !isFunction(node))
    .filter(({ type }) => type === "AwaitExpression" || type === "ReturnStatement")
    .reduce((last, { range }) => Math.max(last, range[0]), -1),
);

/** Whether a promise holds assertions, and its test ends without waiting for anything after it. */
function outlivesItsTest(subject: Node, { sourceCode }: File): boolean {
  const test = testAround(subject);
  // A parameter may be `done`, or a context that counts assertions.
  if (!test || closest(subject, isFunction) !== test || test.params[0]?.type === "Identifier") return false;
  return lastWaitIn(test, sourceCode) < subject.range[1] && assertionsIn(subject, sourceCode).length > 0;
}

export function chainsOutlivingTests(file: File): Call[] {
  const promises = mayHoldTests(file) ? droppedPromisesIn(file).map(({ promise }) => promise) : [];
  return promises.filter((end) => startOfChain(end) !== end && !file.handlerAt.has(end) && outlivesItsTest(end, file));
}

/** The async callbacks of `forEach` and the like. */
export function loopsOutlivingTests(file: File): FunctionNode[] {
  const loops = mayHoldTests(file) ? ignoredCallbacksIn(file).filter(({ slot }) => slot === "loop") : [];
  return loops.flatMap(({ given }) => (isFunction(given) && outlivesItsTest(given, file) ? given : []));
}
