// What the code under a handler does, as far as that says whether its failure hurts.
import { PROMISE_METHODS } from "../../../knowledge/facts/platform/language.ts";
import { CLEANS_UP, IS_A_NICETY, READS, WRITES } from "../../../knowledge/words/function-names.ts";
import type { File } from "../../../model/handlers/file.ts";
import { guardedCode, type Handler } from "../../../model/handlers/handler.ts";
import { optionIn } from "../../../model/resources/option-values.ts";
import { nameOf } from "../../../model/syntax/function-declarations.ts";
import { isLogLine } from "../../../model/syntax/log-lines.ts";
import {
  callTaking,
  closest,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  stringValue,
  type Call,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { isProbe } from "../excuses/probes.ts";
import { cannotFail, isWrite } from "./what-work-does.ts";

/** One call of the guarded code. */
export interface Step {
  readonly call?: Call;
  readonly callee: Node;
  readonly isAwaited: boolean;
  /** Nothing takes its result, so it is there for its effect. */
  readonly acts: boolean;
}

export function isUnused(node: Node): boolean {
  const consumer = consumerOf(node);
  return /^(Await|Unary)Expression$/.test(consumer.type) ? isUnused(consumer) : consumer.type === "ExpressionStatement";
}

function stepsIn(code: Node, { seesRejections, site }: Handler, sourceCode: SourceCode): Step[] {
  return descendants(code, sourceCode, (node) => !isFunction(node))
    .filter((node) => node.type === "CallExpression")
    .filter((call) => !isLogLine(call))
    .map((call) => {
      const { type } = consumerOf(call);
      // An async wrapper awaits what its function returns.
      const isResult = seesRejections && (call === code || type === "ReturnStatement");
      return {
        call,
        callee: call.callee,
        isAwaited: type === "AwaitExpression" || isResult,
        acts: isUnused(isResult ? site : call),
      };
    });
}

/** The call that a chain of `then` starts with. */
function startOf(promise: Node): Node {
  const receiver = isCall(promise) && PROMISE_METHODS.has(methodName(promise)) ? receiverOf(promise) : undefined;
  return receiver ? startOf(receiver) : promise;
}

function allSteps(handler: Handler, sourceCode: SourceCode): Step[] {
  const { kind, site, guarded, seesRejections } = handler;
  if (kind === "callback" && isCall(site)) return [{ call: site, callee: site.callee, isAwaited: true, acts: true }];
  if (kind === "promise" && guarded) {
    const call = startOf(guarded);
    // A handler on a promise that nobody waits for is how code says "fire and forget".
    const acts = call === guarded && consumerOf(site).type === "AwaitExpression" && isUnused(site);
    return isCall(call) ? [{ call, callee: call.callee, isAwaited: true, acts }] : [];
  }
  const code = guardedCode(handler, sourceCode);
  if (code && kind === "wrapper" && code === guarded) return [{ callee: code, isAwaited: seesRejections, acts: false }];
  return code ? stepsIn(code, handler, sourceCode) : [];
}

/** Whether a step can fail with nobody the worse: a probe, clean-up, a file that may be missing, or a nicety. */
function isDispensable({ call, callee }: Step, sourceCode: SourceCode): boolean {
  const name = lastName(callee);
  if (CLEANS_UP.test(name) || dottedName(callee).startsWith("Promise.") || IS_A_NICETY.test(dottedName(callee) || name))
    return true;
  // A child process that shares the terminal has said what went wrong.
  if (call?.arguments.slice(1).some((item) => stringValue(optionIn(item, "stdio", sourceCode)) === "inherit"))
    return true;
  return isProbe(callee, [], sourceCode) || (call?.type === "CallExpression" && call.optional);
}

/** The steps under a handler whose failure may hurt. */
export function workUnder(handler: Handler, file: File): Step[] {
  const { sourceCode } = file;
  const isSure = ({ call, isAwaited }: Step): boolean =>
    handler.kind !== "callback" && isAwaited && call !== undefined && cannotFail(call, file);
  return allSteps(handler, sourceCode).filter((step) => !isDispensable(step, sourceCode) && !isSure(step));
}

/** The awaited reads under a handler, which `workUnder` leaves out since what they read may be missing. */
export function readsUnder(handler: Handler, file: File): Step[] {
  return allSteps(handler, file.sourceCode).filter(
    ({ call, callee, isAwaited }) => isAwaited && READS.test(lastName(callee)) && !(call && cannotFail(call, file)),
  );
}

export function writes({ call, callee, isAwaited, acts }: Step, file: File): boolean {
  const name = lastName(callee);
  // Unless it is awaited, a `create…` or `update…` as likely only builds a value or redraws.
  if (!isAwaited && !acts) return false;
  if (!call) return WRITES.test(name);
  // A function that is asked for a value may write on its way, as one that renews a token does.
  return (WRITES.test(name) || name === "fetch" || (isAwaited && acts)) && isWrite(call, file);
}

/** Whether code runs after a failure or whatever the outcome, when a further failure must not hide the first. */
export function isInRecovery(node: Node): boolean {
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (outer.type === "CatchClause" || (outer.type === "TryStatement" && outer.finalizer === inner)) return true;
    if (isFunction(outer) && nameOf(outer)) return false;
    if (isFunction(outer) && /^(catch|finally)$/.test(lastName(callTaking(outer)?.callee ?? outer))) return true;
  }
  return false;
}

/** Whether code runs while its program lets go of things, and so goes on whatever fails. */
export function isInTeardown(node: Node): boolean {
  const fn = closest(node, (outer) => isFunction(outer) && nameOf(outer) !== "");
  return isInRecovery(node) || (isFunction(fn) && CLEANS_UP.test(nameOf(fn)));
}
