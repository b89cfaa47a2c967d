import { NEXT_HANDLER } from "../../knowledge/words/outcome-names.ts";
import { reportsSuccess } from "../../model/handlers/error-first-callbacks.ts";
import type { File } from "../../model/handlers/file.ts";
import { errorGuardOf, type Handler } from "../../model/handlers/handler.ts";
import { resolve, resolveFunction, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import {
  argumentOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
  isCall,
  isFunction,
  isLoop,
  lastName,
  methodName,
  stepsOf,
  unwrap,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { callsPassingOn, isErrorFirst } from "./failure-signals.ts";

/** A call of a callback that can be made although the callback has already been called. */
export interface Repeat {
  readonly shape: "inTry" | "perItem";
  readonly call: Call;
  readonly isHarmful: boolean;
}

const isBranch = ({ type }: Node): boolean => type === "IfStatement" || type === "SwitchStatement";

/** Whether a callback may have been made safe to call twice, as by `callback = once(callback)`. */
export function mayBeWrapped({ references }: Variable): boolean {
  return references.some(({ writeExpr, init }) => {
    const value = !init && writeExpr ? unwrap(writeExpr) : undefined;
    return isCall(value) || isFunction(value);
  });
}

/** The code that a handler guards, where that is written in place: a block, or the last step of a promise chain. */
function guardedBody({ kind, guarded }: Handler): Node | undefined {
  if (kind !== "promise") return isFunction(guarded) ? guarded.body : kind === "catch" ? guarded : undefined;
  const step = isCall(guarded) && methodName(guarded) === "then" ? argumentOf(guarded, 0) : undefined;
  return isFunction(step) ? step.body : undefined;
}

/** The callback that a handler calls. A shared handler has it from its factory, as in `forwardTo(callback)`. */
function callbackOf({ callee }: Call, handler: Handler, { sourceCode }: File): Variable | undefined {
  const given = handler.given && resolve(handler.given, sourceCode);
  const variable = variableOf(callee, sourceCode);
  const factory = isCall(given) ? resolveFunction(given.callee, sourceCode) : undefined;
  const index = factory?.params.findIndex((parameter) => parameter === variable?.identifiers[0]) ?? -1;
  const argument = isCall(given) ? given.arguments[index] : undefined;
  return argument ? variableOf(argument, sourceCode) : variable;
}

/** A success that is reported under the handler which reports the failure, so that the callback's own throw lands there. */
function successUnder(handler: Handler, failure: Call, file: File): Repeat | undefined {
  const { sourceCode } = file;
  const body = guardedBody(handler);
  const callback = body && callbackOf(failure, handler, file);
  if (!body || !callback || callback.name === NEXT_HANDLER || !isErrorFirst(callback)) return undefined;
  // A test on the way to the second call may be there to prevent it.
  const isTested = (node: Node): boolean => node.type === "IfStatement" && contains(node, failure);
  const leavesFirst = (node: Node): boolean =>
    /^(Return|Throw)Statement$/.test(node.type) && node.range[1] < failure.range[0];
  const inHandler = handler.body ? descendants(handler.body, sourceCode) : [];
  if (mayBeWrapped(callback) || inHandler.some((node) => isTested(node) || leavesFirst(node))) return undefined;
  const nodes = descendants(body, sourceCode, (node) => !isFunction(node) && !file.handlerGuarding.has(node));
  const call = nodes
    .filter(isCall)
    .find(
      (inner) =>
        lastName(inner.callee) === callback.name &&
        (reportsSuccess(inner) || inner.arguments.length === 0) &&
        variableOf(inner.callee, sourceCode) === callback,
    );
  if (!call) return undefined;
  // In async code the callback's throw would otherwise be an unhandled rejection, which few would prefer.
  const isAsync = handler.seesRejections || nodes.some(({ type }) => type === "AwaitExpression");
  // The plain case: the `try` is there to work out a result, and ends by handing it on.
  const isLast = contains(stepsOf(body).at(-1) ?? body, call) && closest(call, isBranch) === closest(body, isBranch);
  return { shape: "inTry", call, isHarmful: !isAsync && isLast && call.arguments.length > 1 };
}

function loopAround(node: Node): Node | undefined {
  const around = closest(node, (outer) => isLoop(outer) || isFunction(outer));
  const taker = isFunction(around) ? callTaking(around) : undefined;
  if (isFunction(around)) return taker && methodName(taker) === "forEach" ? taker : undefined;
  // A `return` ends the loop after one item.
  return consumerOf(node).type === "ReturnStatement" ? undefined : around;
}

/** A callback that runs once for each item, counts the successes, and passes on every failure. */
function failurePerItem(handler: Handler, failure: Call, file: File): Repeat | undefined {
  const [guard, { site, body }] = [errorGuardOf(handler), handler];
  const loop = guard && loopAround(site);
  if (!loop || !body) return undefined;
  const steps = stepsBesideLogs(body).slice(1);
  // Any other test or statement there may be what lets only the first failure through.
  const isPlain = stepsOf(guard.consequent).length <= 2;
  const { sourceCode } = file;
  const inGuard = descendants(guard.consequent, sourceCode);
  if (!isPlain || !inGuard.includes(failure)) return undefined;
  if (inGuard.some(({ type }) => /^(Assignment|Logical|Update)Expression$|^IfStatement$/.test(type))) return undefined;
  const callback = variableOf(failure.callee, sourceCode);
  const definition = callback?.defs[0];
  if (!callback || definition?.type !== "Parameter" || contains(loop, definition.name) || mayBeWrapped(callback))
    return undefined;
  const later = [...steps, guard.alternate].flatMap((step) => (step ? descendants(step, sourceCode) : []));
  const counts = later.some(({ type }) => type === "UpdateExpression");
  const finishes = later.some((node) => isCall(node) && variableOf(node.callee, sourceCode) === callback);
  return counts && finishes ? { shape: "perItem", call: failure, isHarmful: true } : undefined;
}

/** The callbacks that one operation can call twice, though each of its paths seems to call them once. */
export function repeatsIn(file: File): Repeat[] {
  // A named function may handle several sites, and is still one mistake.
  const repeats = new Map<Call, Repeat>();
  for (const handler of file.handlers) {
    const [failure] = handler.filtered ? [] : callsPassingOn(handler, file);
    const repeat = failure && (successUnder(handler, failure, file) ?? failurePerItem(handler, failure, file));
    if (repeat) repeats.set(repeat.call, repeat);
  }
  return [...repeats.values()];
}
