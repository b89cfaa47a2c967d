import type { TSESTree } from "@typescript-eslint/utils";
import { LAST_RESORT_EVENTS, LISTENER_METHODS, TIMERS } from "../../knowledge/facts/platform/node.ts";
import { nodeCallbackCallsIn } from "../handlers/error-first-callbacks.ts";
import type { File } from "../handlers/file.ts";
import type { Handler } from "../handlers/handler.ts";
import { destinationOf } from "../handlers/where-a-throw-lands.ts";
import { MAX_ALIASES, resolve, resolveFunction, variableOf } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import { stepsBesideLogs } from "../syntax/log-lines.ts";
import {
  closest,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  operandOf,
  receiverOf,
  stepsOf,
  stringValue,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { isPromiseByType } from "../types/type-of-node.ts";
import { failureAwaiting } from "./how-it-fails.ts";
import { unhandledPromiseIn } from "./pending-promises.ts";

const TAKES_LATE_CALLBACK = [...TIMERS, ...LISTENER_METHODS, "forEach", "map"];

type Timing = "loop" | "timer" | "listener" | "io";

/** A callback that is written under a handler, but fails where that handler cannot see it. */
interface LateCallback {
  readonly call: TSESTree.CallExpression;
  readonly callback: Node;
  readonly timing: Timing;
  readonly handler: Handler;
}

export function timingOf(call: TSESTree.CallExpression): Timing | undefined {
  const name = lastName(call.callee);
  if (TIMERS.has(name)) return "timer";
  if (name === "forEach") return "loop";
  if (name === "map") {
    const result = consumerOf(call).type === "AwaitExpression" ? consumerOf(call) : call;
    return consumerOf(result).type === "ExpressionStatement" ? "loop" : undefined;
  }
  // A throw in these two listeners is the usual way to end the process.
  const event = stringValue(call.arguments[0]);
  return LISTENER_METHODS.has(name) && !LAST_RESORT_EVENTS.has(event ?? "") ? "listener" : undefined;
}

/** Whether the code shows that a value is an array, a Set or a Map. */
function isCollection(node: Node, sourceCode: SourceCode, depth = 0): boolean {
  const type = variableOf(node, sourceCode)?.identifiers[0]?.typeAnnotation?.typeAnnotation.type;
  const value = resolve(node, sourceCode);
  if (type === "TSArrayType" || value.type === "ArrayExpression") return true;
  if (!isCall(value)) return false;
  if (/^(Object\.(keys|values|entries)|Array\.from|Set|Map)$/.test(dottedName(value.callee))) return true;
  const receiver = receiverOf(value);
  if (!receiver || depth === MAX_ALIASES) return false;
  const name = lastName(value.callee);
  return (
    name === "split" || (/^(filter|map|slice|sort|concat)$/.test(name) && isCollection(receiver, sourceCode, depth + 1))
  );
}

/** Whether a loop may return a promise for its callbacks, as the `forEach` of a cursor or a stream does. */
export function mayWait(call: TSESTree.CallExpression, sourceCode: SourceCode): boolean {
  const byType = isPromiseByType(call, sourceCode);
  if (byType !== undefined) return byType;
  const receiver = receiverOf(call);
  const isUsed = memberOf(call) ?? /^(AwaitExpression|ReturnStatement|VariableDeclarator)$/.test(consumerOf(call).type);
  if (!isUsed || (receiver && isCollection(receiver, sourceCode))) return false;
  // A `map` that waits belongs to what a call returns, such as a Bluebird promise.
  return lastName(call.callee) === "forEach" || !receiver || isCall(resolve(receiver, sourceCode));
}

/** Whether a timer only throws an error that was already caught, which is how code gets one past every handler. */
function escapesOnPurpose(fn: FunctionNode): boolean {
  const [step] = stepsBesideLogs(fn.body);
  if (step?.type !== "ThrowStatement") return false;
  const around = closest(fn, (node) => isFunction(node) || node.type === "CatchClause");
  return operandOf(step.argument).type === "Identifier" || around?.type === "CatchClause";
}

/** Whether a function that is not async starts a promise, and returns or drops it. */
function startsPromise({ body }: FunctionNode, file: File): boolean {
  return stepsOf(body).some((step) => {
    const value =
      step.type === "ExpressionStatement"
        ? step.expression
        : step.type === "ReturnStatement"
          ? step.argument
          : step === body && step;
    return value && isCall(unwrap(value)) && unhandledPromiseIn(value, file);
  });
}

function failsLate(callback: Node, timing: Timing, file: File): boolean {
  const wrapper = file.handlerAt.get(callback);
  const fn = wrapper ? wrapper.owner : resolveFunction(callback, file.sourceCode);
  const isAsync = wrapper ? wrapper.seesRejections : isFunction(fn) && fn.async;
  if (!isFunction(fn) || (timing === "timer" && escapesOnPurpose(fn))) return false;
  if (timing === "loop" && !isAsync) return !wrapper && startsPromise(fn, file);
  const throws = descendants(fn, file.sourceCode).some(
    (node) => node.type === "ThrowStatement" && destinationOf(node, file).leaves === (wrapper?.site ?? fn),
  );
  // Nobody expects a `try` to cover all that a listener awaits.
  return throws || (isAsync && !wrapper && timing !== "listener" && !!failureAwaiting({ node: fn, file }));
}

function lateCallbackOf(
  call: TSESTree.CallExpression,
  timing: Timing | undefined,
  file: File,
): LateCallback | undefined {
  const given = timing && call.arguments.at(timing === "io" ? -1 : timing === "listener" ? 1 : 0);
  const handler = given && destinationOf(call, file).handler;
  if (!timing || !given || !handler?.guarded || handler.kind === "promise") return undefined;
  const callback = unwrap(given);
  // A listener that is declared elsewhere was not written with this `try` in mind.
  if (timing === "listener" && !isFunction(callback) && !file.handlerAt.has(callback)) return undefined;
  if (!failsLate(callback, timing, file) || (timing === "loop" && mayWait(call, file.sourceCode))) return undefined;
  // An event that is emitted inside the block calls its listeners there.
  const emits = (node: Node): boolean => isCall(node) && methodName(node) === "emit";
  if (timing === "listener" && descendants(handler.guarded, file.sourceCode).some(emits)) return undefined;
  return { call, callback, timing, handler };
}

export function lateCallbacksIn(file: File): LateCallback[] {
  if (file.handlerGuarding.size === 0) return [];
  return [
    ...callsNamed(file, TAKES_LATE_CALLBACK).map((call) => lateCallbackOf(call, timingOf(call), file)),
    ...nodeCallbackCallsIn(file, file.sourceCode).map((call) => lateCallbackOf(call, "io", file)),
  ].filter((found) => found !== undefined);
}
