import type { TSESTree } from "@typescript-eslint/utils";
import {
  ASYNC_ASSERTS,
  ASYNC_EXPECTS,
  ASYNC_LINKS,
  AVA_ASYNC_ASSERTS,
  CHAI_ASYNC_ASSERTS,
} from "../../knowledge/facts/testing/async-assertions.ts";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { ASSERTION_MODULES } from "../../knowledge/facts/testing/test-runners.ts";
import { CHECKS_IN_TEST } from "../../knowledge/words/waiting.ts";
import type { File } from "../../model/handlers/file.ts";
import { readsOf, variableOf } from "../../model/syntax/bindings.ts";
import { importOf } from "../../model/syntax/imports.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
  dottedName,
  isFunction,
  lastName,
  receiverOf,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { alwaysFails, assertionsIn, isAssertion, lastLinkOf, namesIn } from "../../model/testing/assertions.ts";
import { mayHoldTests, testAround } from "../../model/testing/find-tests.ts";
import { plannersIn } from "../../model/testing/which-runner.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import { droppedPromisesWhere, startOfChain } from "./dropped-promises.ts";
import { retryingMatchersIn } from "./playwright-steps.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import { slotOf } from "./who-ignores-result.ts";

const ASSERT_NAMES = [...ASYNC_ASSERTS, ...CHAI_ASYNC_ASSERTS];
const EXPECT_NAMES = ["expect", "expectAsync", "soft", "poll", "element"];

function isAsyncExpectation(chain: Node): boolean {
  const names = namesIn(chain);
  if (names.some((name) => name === "notify" || PROMISE_METHODS.has(name))) return false;
  const [first = "", second] = names;
  if (second !== undefined && (ASYNC_EXPECTS.has(first) || ASYNC_EXPECTS.has(`${first}.${second}`))) return true;
  const start = names.findIndex((name) => name === "expect" || name === "should");
  if (start < 0) return first === "assert" && second === "eventually";
  return names.slice(start).some((name) => ASYNC_LINKS.has(name));
}

/** Each asynchronous chain has one of these, and most tests have none. */
const ASYNC_WORD = new RegExp([...ASYNC_LINKS, ...ASYNC_EXPECTS].map((name) => name.split(".").at(-1)).join("|"));

function expectationsIn(file: File): Node[] {
  const calls = [...callsNamed(file, EXPECT_NAMES), ...(mayHoldTests(file) ? file.anyCalls : [])];
  if (calls.length === 0 || !ASYNC_WORD.test(file.sourceCode.text)) return [];
  return [...new Set(calls.map(lastLinkOf))].filter(isAsyncExpectation);
}

/** The `rejects` of QUnit and tap make the test wait by themselves, so Node's has to be told by its import. */
function isAsyncAssert(call: TSESTree.CallExpression, { sourceCode, modules }: File): boolean {
  if (CHAI_ASYNC_ASSERTS.has(lastName(call.callee))) return lastName(receiverOf(call) ?? call) === "assert";
  if (modules.has("node:test") && dottedName(call.callee).startsWith("t.assert.")) return true;
  return ASSERTION_MODULES.has(importOf(call.callee, sourceCode)?.module ?? "");
}

/** The calls, in tests, of async helpers that assert: by what they hold, or else by their name. */
function droppedChecksIn(file: File): Node[] {
  // A test that is not async ends in some other way, such as by a callback or a count of assertions.
  const isStep = (call: Call): boolean => !!closest(call, isFunction)?.async && startOfChain(call) === call;
  return droppedPromisesWhere(isStep, file).flatMap(({ promise }) => {
    if (!testAround(promise)) return [];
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
  const [own, next] = block && handlerGuarding.has(block) ? stepsBesideLogs(block).slice(-2) : [];
  return own === statement && !!next && assertionsIn(next, sourceCode).some(alwaysFails);
}

/** What is left as a statement: an assertion itself, or the `Promise.all` that gathers it with others. */
function statementGathering(assertion: Node): Node | undefined {
  const consumer = consumerOf(assertion);
  if (consumer.type === "ExpressionStatement") return assertion;
  const mapper = consumer.type === "ArrowFunctionExpression" ? callTaking(consumer) : undefined;
  const list = mapper && lastName(mapper.callee) === "map" ? mapper : consumer;
  const gatherer = list === mapper || list.type === "ArrayExpression" ? callTaking(list) : undefined;
  return gatherer && dottedName(gatherer.callee) === "Promise.all" ? statementGathering(gatherer) : undefined;
}

function leftAlone(assertions: readonly Node[], file: File): Node[] {
  return assertions.flatMap((node) => statementGathering(node) ?? []).filter((node) => !isMeantToThrow(node, file));
}

/** The assertions of `expect` and of AVA that give a promise which nothing takes. Some runners track these. */
export function unawaitedExpectationsIn(file: File): Node[] {
  const ofAva = file.modules.has("ava") ? callsNamed(file, AVA_ASYNC_ASSERTS) : [];
  return leftAlone([...expectationsIn(file), ...ofAva], file);
}

/** The same for other libraries and for helpers. */
export function unawaitedAssertionsIn(file: File): Node[] {
  const calls = callsNamed(file, ASSERT_NAMES).filter((call) => isAsyncAssert(call, file));
  return leftAlone([...calls, ...retryingMatchersIn(file), ...(mayHoldTests(file) ? droppedChecksIn(file) : [])], file);
}

/** The `await` and `return` of a test itself. */
const waitsIn = memoizeWeakly((test: FunctionNode, sourceCode: SourceCode) =>
  descendants(test.body, sourceCode, (node) => !isFunction(node)).filter(
    ({ type }) => type === "AwaitExpression" || type === "ReturnStatement",
  ),
);

/** Whether a promise holds assertions, and its test then waits for nothing but, at most, what it branches from. */
function outlivesItsTest(subject: Node, file: File): boolean {
  const { sourceCode } = file;
  const test = testAround(subject);
  // A parameter may be `done`, or a context that counts assertions.
  if (!test || closest(subject, isFunction) !== test || test.params[0]?.type === "Identifier") return false;
  if (assertionsIn(subject, sourceCode).length === 0 || plannersIn(file)(test).length > 0) return false;
  const source = variableOf(startOfChain(subject), sourceCode);
  const reads = source ? readsOf(source) : [];
  return waitsIn(test, sourceCode).every(
    (wait) => wait.range[0] < subject.range[1] || reads.some((read) => contains(wait, read)),
  );
}

export function chainsOutlivingTests(file: File): Call[] {
  const chains = mayHoldTests(file) ? droppedPromisesWhere((end) => startOfChain(end) !== end, file) : [];
  return chains.map(({ promise }) => promise).filter((end) => !file.handlerAt.has(end) && outlivesItsTest(end, file));
}

/** The async callbacks of `forEach` and the like. */
export function loopsOutlivingTests(file: File): FunctionNode[] {
  const isInLoop = (fn: FunctionNode): boolean => !fn.generator && slotOf(fn, file) === "loop";
  return mayHoldTests(file) ? file.asyncFunctions.filter((fn) => isInLoop(fn) && outlivesItsTest(fn, file)) : [];
}
