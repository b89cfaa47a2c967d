import { ENDS_RESPONSE, WRITES_RESPONSE } from "../../knowledge/facts/platform/statuses.ts";
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import { LOGS } from "../../knowledge/words/function-names.ts";
import {
  GIVEN_ON_FAILURE,
  NEXT_HANDLER,
  NOTICE_OF_SUCCESS,
  RESPONSE_NAME,
} from "../../knowledge/words/outcome-names.ts";
import { ERROR_NAME } from "../../knowledge/words/value-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { isRejection } from "../../model/raising/find-raises.ts";
import { statementOf } from "../../model/resources/statement-of-call.ts";
import { isReassigned, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  closest,
  contains,
  dottedName,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  parametersOf,
  rootOf,
  stepsOf,
  unwrap,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { showsNotice, signalsIn, type Signal } from "./failure-signals.ts";
import { firstReached, sequelOf, type Sequel } from "./what-runs-next.ts";

export interface Fallthrough extends Signal {
  /** The block or the statement that should end with a `return`. */
  readonly branch: Node;
  /** What the code goes on to. */
  readonly outcome: "missing" | "callsAgain" | "answersAgain" | "goesOn" | "resolves" | "announces";
  readonly reached: Node;
  /** A `return` would mend it: it would leave the right function, and skip nothing that tidies up. */
  readonly canReturn: boolean;
}

type Test = (node: Node) => boolean;
type Mistake = readonly [Fallthrough["outcome"], Test];

const tidies = ({ callee }: Call): boolean => TIDIES.test(lastName(callee));

/** The results of an error-first callback, where the branch is the one for its error. */
function resultsOf({ branch, known, decided }: Sequel, { sourceCode }: File): Variable[] {
  const fn = closest(branch, isFunction);
  const [error, ...results] = fn ? parametersOf(fn) : [];
  const name = error ? lastName(error) : "";
  if (!ERROR_NAME.test(name) || !decided.has(name) || known.get(name) === false) return [];
  return results.flatMap((result) => {
    const variable = variableOf(result, sourceCode);
    return variable && !isReassigned(variable) && !GIVEN_ON_FAILURE.has(variable.name) ? [variable] : [];
  });
}

function isUseOf(variable: Variable | undefined, node: Node, { sourceCode }: File): boolean {
  if (node.type !== "Identifier" || node.name !== variable?.name) return false;
  const { parent } = node;
  const isKey =
    parent.type === "MemberExpression"
      ? !parent.computed && parent.property === node
      : parent.type === "Property" && !parent.shorthand && parent.key === node;
  return !isKey && variableOf(node, sourceCode) === variable;
}

function answersRequest(node: Node, response?: string): boolean {
  if (!isCall(node) || !WRITES_RESPONSE.has(methodName(node))) return false;
  const root = lastName(rootOf(node));
  return response ? root === response : RESPONSE_NAME.test(root);
}

/** Whether a success too is answered before a call of `next`, as restify asks. That call then lets nothing through. */
function followsEveryAnswer(next: Node, response: string, file: File): boolean {
  const fn = closest(next, isFunction);
  return callsNamed(file, ENDS_RESPONSE).some((answer) => {
    const block = answersRequest(answer, response) ? statementOf(answer)?.parent : undefined;
    if (!block || answer.range[1] > next.range[0] || closest(answer, isFunction) !== fn) return false;
    const leaves = !contains(block, next) && /^(Return|Throw)/.test(stepsOf(block).at(-1)?.type ?? "");
    return !leaves && !signalsIn(file).some(({ call }) => call === answer);
  });
}

function afterResponse({ call }: Signal, sequel: Sequel, file: File): Mistake[] {
  const response = lastName(rootOf(call));
  // A test such as `res.headersSent` tells the failure from a success.
  sequel.decided.add(response);
  const callsNext: Test = (node) =>
    isCall(node) && dottedName(node.callee) === NEXT_HANDLER && node.arguments.length === 0;
  return [
    ["answersAgain", (node) => answersRequest(node, response)],
    ["goesOn", (node) => callsNext(node) && !followsEveryAnswer(node, response, file)],
  ];
}

function afterCallback({ call }: Signal, { branch }: Sequel, file: File): Mistake[] {
  const callback = variableOf(call.callee, file.sourceCode);
  if (!callback) return [];
  if (isReassigned(callback) && callback.references.some((use) => use.isWrite() && contains(branch, use.identifier)))
    return [];
  const callsAgain: Test = (node) => {
    if (!isUseOf(callback, node, file)) return false;
    const taker = callTaking(node);
    return taker ? !tidies(taker) : callOf(node) !== undefined;
  };
  const again: Mistake = ["callsAgain", callsAgain];
  return callback.name === NEXT_HANDLER ? [again, ["answersAgain", answersRequest]] : [again];
}

/** A promise settles once, so going on to `resolve` does no harm unless other work is done on the way. */
function afterReject({ call }: Signal, sequel: Sequel, isResult: Test, file: File): Mistake[] {
  const executor = variableOf(call.callee, file.sourceCode)?.defs[0]?.node;
  const first = isFunction(executor) ? parametersOf(executor)[0] : undefined;
  const resolve = first && variableOf(first, file.sourceCode);
  const resolves: Test = (node) => isUseOf(resolve, node, file);
  if (!firstReached(sequel, resolves, file)) return [];
  const isWork = (node: Node | undefined): boolean =>
    isCall(node) &&
    !resolves(unwrap(node.callee)) &&
    !tidies(node) &&
    !LOGS.test(lastName(node.callee)) &&
    !isRejection(node, file.sourceCode);
  return [
    ["goesOn", (node) => (isResult(node) ? isWork(callTaking(node)) : isWork(node) && statementOf(node) !== undefined)],
    ["resolves", resolves],
  ];
}

/** What it would be wrong to reach after a signal, worst first. */
function mistakesAfter(signal: Signal, sequel: Sequel, file: File): Mistake[] {
  const { kind } = signal;
  if (kind === "notice") return [["announces", (node) => isCall(node) && showsNotice(node, NOTICE_OF_SUCCESS, file)]];
  const results = resultsOf(sequel, file);
  for (const { name } of results) {
    sequel.known.set(name, false);
    // After `reject`, a test of the result is itself work that is done for nothing.
    if (kind !== "reject") sequel.decided.add(name);
  }
  const isResult: Test = (node) => results.some((result) => isUseOf(result, node, file));
  const isMissing: Test = (node) =>
    results.some(({ name }) => name === lastName(node)) ? isResult(node) : sequel.known.get(dottedName(node)) === false;
  const missing: Mistake = ["missing", (node) => memberOf(node)?.optional === false && isMissing(node)];
  if (kind === "response") return [missing, ...afterResponse(signal, sequel, file)];
  return [
    missing,
    ...(kind === "reject" ? afterReject(signal, sequel, isResult, file) : afterCallback(signal, sequel, file)),
  ];
}

function fallthroughAfter(signal: Signal, sequel: Sequel, file: File): Fallthrough | undefined {
  for (const [outcome, isMistake] of mistakesAfter(signal, sequel, file)) {
    const reached = firstReached(sequel, isMistake, file);
    if (!reached) continue;
    const isCleanup: Test = (node) =>
      isCall(node) && tidies(node) && !answersRequest(node) && lastName(node.callee) !== lastName(signal.call.callee);
    const tidiesLater = firstReached({ ...sequel, decided: new Set() }, isCleanup, file) !== undefined;
    const canReturn = !tidiesLater && contains(closest(sequel.branch, isFunction) ?? reached, reached);
    return { ...signal, branch: sequel.branch, outcome, reached, canReturn };
  }
  return undefined;
}

/** The places that pass a failure on and then go on as after a success; one for each branch. */
export function fallthroughsIn(file: File): Fallthrough[] {
  const byBranch = new Map<Node, Fallthrough>();
  for (const signal of signalsIn(file)) {
    const sequel = sequelOf(signal.statement, file);
    const found = sequel && !byBranch.has(sequel.branch) ? fallthroughAfter(signal, sequel, file) : undefined;
    if (found) byBranch.set(found.branch, found);
  }
  return [...byBranch.values()];
}
