// Handlers whose way of recovering keeps the error from ever being seen.
import { WAITS } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { nameFor } from "../../model/promises/function-uses.ts";
import { failureOf } from "../../model/promises/how-it-fails.ts";
import { waysOutOf } from "../../model/promises/ways-out.ts";
import { readsOf, variablesIn } from "../../model/syntax/bindings.ts";
import {
  closest,
  consumerOf,
  contains,
  dottedName,
  isCall,
  isFunction,
  lastName,
  parametersOf,
  stepsOf,
  stringValue,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import type { Finding } from "../no-false-success/finding.ts";
import { effectOf, isJump, isLog, nodesRunBy } from "../no-false-success/handler-steps.ts";

export type RecoveryShape = "retriesForEver" | "waitsBeforeReport";
type Found = Finding<RecoveryShape> | undefined;

/** Whether a node counts, takes from a list or lets time pass, so that the next attempt may differ. */
function makesProgress(node: Node): boolean {
  if (node.type === "AssignmentExpression") return node.operator !== "=";
  if (!isCall(node)) return node.type === "UpdateExpression";
  return (
    WAITS.test(lastName(node.callee)) || /^(shift|pop|next|splice|Promise|question|prompt)$/.test(lastName(node.callee))
  );
}

/** `catch { return this.send(message); }` in `send(message)`. */
function endlessRetry(handler: Handler, file: File): Found {
  const steps = handler.body ? stepsOf(handler.body) : [];
  const call = effectOf(steps.at(-1) ?? handler.site);
  const fn = steps.length > 0 ? closest(handler.site, isFunction) : undefined;
  if (call.type !== "CallExpression" || !fn || lastName(call.callee) !== nameFor(fn)) return undefined;
  const names = parametersOf(fn).map(lastName);
  const isSame = call.arguments.length > 0 && call.arguments.every((item, index) => dottedName(item) === names[index]);
  const changesNothing = (step: Node): boolean =>
    isLog(step, file) || (step.type === "IfStatement" && !step.alternate && !nodesRunBy(step, file).some(isJump));
  if (!isSame || names.includes("") || !steps.slice(0, -1).every(changesNothing)) return undefined;
  if (functionCalledBy(call, file)?.node !== fn || nodesRunBy(fn.body, file).some(makesProgress)) return undefined;
  return { shape: "retriesForEver", handler, subject: call.callee, isHarmful: true };
}

function isLastResort({ kind, site }: Handler): boolean {
  if (kind === "listener") return isCall(site) && stringValue(site.arguments[0]) !== "error";
  return (
    kind === "promise" && consumerOf(site).type === "ExpressionStatement" && consumerOf(site).parent?.type === "Program"
  );
}

/** A function that catches the failures of what it waits for can still hang with it. */
function mayNotFinish(call: Call, file: File): boolean {
  const fn = functionCalledBy(call, file);
  return !!failureOf(call, file) || (!!fn && waysOutOf(fn.node, fn.file).catchesWaits);
}

/** `main().catch(async (error) => { await cleanUp(); console.error(error); })` */
function waitBeforeReport(handler: Handler, file: File): Found {
  const { owner, body, parameter } = handler;
  if (!isFunction(owner) || !owner.async || !body || !parameter || !isLastResort(handler)) return undefined;
  const [firstUse] = variablesIn(parameter, file.sourceCode).flatMap(readsOf);
  const steps = stepsOf(body);
  const report = steps.findIndex((step) => firstUse && contains(step, firstUse));
  for (const step of steps.slice(0, Math.max(report, 0))) {
    const wait = step.type === "ExpressionStatement" ? step.expression : undefined;
    const call = wait?.type === "AwaitExpression" ? effectOf(wait) : undefined;
    if (call?.type === "CallExpression" && mayNotFinish(call, file))
      return { shape: "waitsBeforeReport", node: call, subject: call.callee, isHarmful: true };
  }
  return undefined;
}

export function failedRecoveriesIn(file: File): Finding<RecoveryShape>[] {
  return file.handlers.flatMap((handler) => {
    const mayRetry = !handler.filtered && (handler.kind === "catch" || handler.kind === "promise");
    return (mayRetry ? endlessRetry(handler, file) : undefined) ?? waitBeforeReport(handler, file) ?? [];
  });
}
