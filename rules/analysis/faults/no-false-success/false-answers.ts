// Handlers that answer as a success does.
import { CLEANS_UP, WRITES } from "../../knowledge/words/function-names.ts";
import { caughtBy } from "../../model/caught-value/follow-value.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { nameFor } from "../../model/promises/function-uses.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import {
  closest,
  contains,
  descendants,
  expressionOf,
  isFunction,
  lastName,
  stepsOf,
  type Node,
} from "../../model/syntax/nodes.ts";
import type { Finding } from "./finding.ts";
import { awaitedCallsIn, effectOf, isCleanup, isLog, isLogger, stepsAfterHandler, workOf } from "./handler-steps.ts";
import { preparesArgument } from "../../model/syntax/relays.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";

export type AnswerShape = "answersSuccess" | "onlyCleansUp";
type Found = Finding<AnswerShape> | undefined;

/** Whether an answer is, or sends, an object such as `{ ok: true }`. */
function saysSuccess(answer: Node, file: File): boolean {
  const value = resolve(answer, file.sourceCode);
  if (value.type === "CallExpression") return value.arguments.some((item) => saysSuccess(item, file));
  if (value.type !== "ObjectExpression") return false;
  return value.properties.some((item) => {
    if (item.type !== "Property" || item.value.type !== "Literal") return false;
    const [key, { value: given }] = [lastName(item.key), item.value];
    return key === "status" ? given === "ok" || given === "success" : given === true && /^(ok|success)$/.test(key);
  });
}

/** `try { await save(); return { ok: true }; } catch { return { ok: true }; }`, or one such answer after both. */
function successAnswer(handler: Handler, file: File): Found {
  const { body, given, guarded, site } = handler;
  if (!guarded || !(body || (given && isLogger(given, file)))) return undefined;
  const steps = [...(body ? stepsOf(body) : []), ...stepsAfterHandler(handler, file)];
  const step = steps.find((item) => !isLog(item, file) && !preparesArgument(item));
  if (!step || !saysSuccess(effectOf(step), file)) return undefined;
  const write = workOf(handler, file).find(({ callee }) => WRITES.test(lastName(callee)));
  const fn = closest(site, isFunction);
  if (!write || !fn) return undefined;
  const { sourceCode } = file;
  const textOf = (node: Node): string => sourceCode.getText(node).replace(/[\s,]/g, "");
  const answer = effectOf(step);
  const isTwin = (node: Node): boolean =>
    node !== answer && node.type === answer.type && textOf(node) === textOf(answer);
  // Beside other work, what the handler guards may be an extra, and the answer true of the rest.
  const isAllTheWork = awaitedCallsIn(fn.body, file).every((call) => contains(guarded, call));
  const isFalse = body && contains(body, step) ? descendants(fn.body, sourceCode).some(isTwin) : isAllTheWork;
  return isFalse ? { shape: "answersSuccess", handler, subject: write.callee, isHarmful: true } : undefined;
}

/** `return connect().catch(() => this.destroy())`: the caller is given a promise that cannot reject. */
function cleanupAsAnswer(handler: Handler, file: File): Found {
  const { body, guarded, site } = handler;
  const steps = body ? stepsBesideLogs(body) : [];
  if (!guarded || steps.length === 0 || !steps.every(isCleanup)) return undefined;
  const fn = closest(site, isFunction);
  const last = fn && stepsOf(fn.body).at(-1);
  if (!fn || !last || nameFor(fn) === "" || CLEANS_UP.test(nameFor(fn))) return undefined;
  const result = site.type === "CatchClause" ? stepsOf(guarded).at(-1) : last;
  const isReturned =
    site.type === "CatchClause"
      ? last === site.parent && result?.type === "ReturnStatement" && expressionOf(result)?.type === "AwaitExpression"
      : last.type !== "ExpressionStatement" && effectOf(last) === site;
  if (!isReturned || caughtBy(handler, file.sourceCode).shares.size > 0) return undefined;
  if (workOf(handler, file).some(isCleanup)) return undefined;
  const cleanup = effectOf(steps[0] ?? site);
  return cleanup.type === "CallExpression"
    ? { shape: "onlyCleansUp", handler, subject: cleanup.callee, isHarmful: true }
    : undefined;
}

export function falseAnswersIn(file: File): Finding<AnswerShape>[] {
  const mayAnswer = /\b(ok|success)\b/.test(file.sourceCode.text);
  return file.handlers.flatMap((handler) => {
    if (handler.filtered || (handler.kind !== "catch" && handler.kind !== "promise")) return [];
    const answer = mayAnswer ? successAnswer(handler, file) : undefined;
    return answer ?? cleanupAsAnswer(handler, file) ?? [];
  });
}
