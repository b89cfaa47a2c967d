// Handlers whose shape shows that failure is an expected answer, though what they guard is no known probe.
import { COMPLETION_EVENTS } from "../../../knowledge/facts/platform/node.ts";
import { CONVERTS, DOES_WORK, LOOKS_UP, MAY_GIVE_NOTHING } from "../../../knowledge/words/function-names.ts";
import { SAYS_WHY } from "../../../knowledge/words/prose.ts";
import { caughtBy } from "../../../model/caught-value/follow-value.ts";
import { guardedCode, type Handler } from "../../../model/handlers/handler.ts";
import { readsOf, resolveFunction, variablesIn } from "../../../model/syntax/bindings.ts";
import { nameOf } from "../../../model/syntax/function-declarations.ts";
import { isLogLine, stepsBesideLogs } from "../../../model/syntax/log-lines.ts";
import {
  closest,
  consumerOf,
  descendants,
  dottedName,
  expressionOf,
  isCall,
  isFunction,
  isNullish,
  lastName,
  receiverOf,
  stepsOf,
  stringValue,
  unwrap,
  valueGivenBy,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { functionServedBy } from "./function-served.ts";

/** The whole condition that an expression is a part of. */
function conditionAround(node: Node): Node {
  const outer = consumerOf(node);
  const isPart = /^(Logical|Unary|Binary|Member|Call)Expression$/.test(outer.type);
  return isPart ? conditionAround(outer) : node;
}

/** Whether a lookup's callback takes a failure for one more way to get no result, as in `if (error || !entries)`. */
function looksUp(handler: Handler, sourceCode: SourceCode): boolean {
  const { site, owner } = handler;
  const result =
    isCall(site) && LOOKS_UP.test(lastName(site.callee)) && isFunction(owner) ? owner.params[1] : undefined;
  const { shares, uses } = caughtBy(handler, sourceCode);
  if (!result || uses.size > 0) return false;
  const conditions = variablesIn(result, sourceCode).flatMap(readsOf).map(conditionAround);
  return conditions.some((test) => test.type === "LogicalExpression" && shares.has(test));
}

/** Whether a value that cannot be converted stays as it is, as in `try { return pretty(text) } catch { return text }`. */
function keepsInput(handler: Handler, body: Node, sourceCode: SourceCode): boolean {
  const [step, next] = stepsBesideLogs(body);
  const fallback = step && !next && handler.kind !== "promise" ? valueGivenBy(step) : undefined;
  const input = fallback && dottedName(fallback);
  const code = input && input !== "undefined" ? guardedCode(handler, sourceCode) : undefined;
  if (!code) return false;
  const nodes = descendants(code, sourceCode);
  const calls = nodes.filter(isCall);
  if (nodes.some(({ type }) => type === "AwaitExpression")) return false;
  if (calls.some(({ callee }) => DOES_WORK.test(lastName(callee)))) return false;
  return calls.some(
    (call) => CONVERTS.test(lastName(call.callee)) && call.arguments.some((item) => dottedName(item) === input),
  );
}

/** Whether a listener is one of several that do the same however the emitter ends. */
function awaitsAnyEnd({ kind, site, given }: Handler, sourceCode: SourceCode): boolean {
  const emitter = kind === "listener" && site.type === "CallExpression" ? receiverOf(site) : undefined;
  const block = consumerOf(site).parent;
  if (!emitter || !given || block?.type !== "BlockStatement") return false;
  // A function that takes one step is known by what that calls, however it is written.
  const keyOf = (node: Node): string => {
    const [step, next] = stepsOf(resolveFunction(node, sourceCode)?.body ?? node);
    const value = step && !next ? expressionOf(step) : undefined;
    const parts = isCall(value) ? [value.callee, ...value.arguments] : [node];
    return parts.map((part) => sourceCode.getText(unwrap(part))).join();
  };
  const same = (a: Node | undefined, b: Node): boolean => !!a && keyOf(a) === keyOf(b);
  return block.body.some((step) => {
    const call = step.type === "ExpressionStatement" ? unwrap(step.expression) : undefined;
    if (!isCall(call) || !COMPLETION_EVENTS.has(stringValue(call.arguments[0]) ?? "")) return false;
    return same(call.arguments[1], given) && same(receiverOf(call), emitter);
  });
}

/** Whether a handler gives the "nothing" that its function's name foretells, as in `tryRead` or `readOrNull`. */
function keepsToName(handler: Handler, body: Node, sourceCode: SourceCode): boolean {
  const [step, next] = stepsBesideLogs(body);
  const value = step && valueGivenBy(step);
  if (next || !(value ? isNullish(value) : step?.type === "ReturnStatement")) return false;
  const fn = functionServedBy(handler, sourceCode);
  return fn !== undefined && MAY_GIVE_NOTHING.test(nameOf(fn));
}

/** Whether the guarded code only reads the body of a response that is known to be a failure, for its details. */
function readsFailedResponse(handler: Handler, sourceCode: SourceCode): boolean {
  const code = guardedCode(handler, sourceCode);
  const [call, other] = code
    ? descendants(code, sourceCode)
        .filter(isCall)
        .filter((one) => !isLogLine(one))
    : [];
  const response = call && !other && /^(json|text)$/.test(lastName(call.callee)) ? receiverOf(call) : undefined;
  if (!response) return false;
  const isFailureBranch = (node: Node): boolean => {
    if (node.parent?.type !== "IfStatement") return false;
    const { test, consequent } = node.parent;
    const isNegated = test.type === "UnaryExpression" && test.operator === "!";
    const subject = isNegated ? test.argument : test;
    return dottedName(subject) === `${dottedName(response)}.ok` && isNegated === (node === consequent);
  };
  return closest(response, isFailureBranch) !== undefined;
}

/** Whether a node refuses a request's credentials, or logs why the work goes on. */
function explains(node: Node): boolean {
  if (node.type === "TemplateElement") return SAYS_WHY.test(node.value.raw);
  if (node.type !== "Literal") return false;
  return typeof node.value === "string" ? SAYS_WHY.test(node.value) : node.value === 401;
}

/** Whether a handler plainly expects the failure that it drops. */
export function expectsFailure(handler: Handler, sourceCode: SourceCode): boolean {
  const { body, kind } = handler;
  if (!body) return false;
  if (kind === "callback") return looksUp(handler, sourceCode);
  if (keepsInput(handler, body, sourceCode) || awaitsAnyEnd(handler, sourceCode)) return true;
  if (keepsToName(handler, body, sourceCode) || readsFailedResponse(handler, sourceCode)) return true;
  // In a branch, the words would be about that branch alone.
  const isBranch = ({ type }: Node): boolean => /^(If|Switch)Statement$|^ConditionalExpression$/.test(type);
  return descendants(body, sourceCode, (node) => !isBranch(node)).some(explains);
}
