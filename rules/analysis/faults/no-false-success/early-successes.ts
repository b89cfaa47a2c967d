// Promises that are fulfilled whatever becomes of their work.
import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../model/handlers/file.ts";
import { failureOf } from "../../model/promises/how-it-fails.ts";
import { executorOf } from "../../model/promises/is-promise.ts";
import { readsOf, resolve, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  closest,
  contains,
  descendants,
  dottedName,
  isFunction,
  receiverOf,
  rootOf,
  withCasts,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";
import type { Finding } from "./finding.ts";
import { libraryNameOf } from "./handler-steps.ts";

export type EarlyShape = "resolvesEarly" | "outwaitsFailure";
type Found = Finding<EarlyShape> | undefined;

/** Whether a condition around a node asks the work how it went, as a test of a child's `pid` does. */
function isBehindCheck(node: Node, executor: FunctionNode, work: Node, { sourceCode }: File): boolean {
  const asksWork = (name: Node): boolean => {
    const definition = name.type === "Identifier" ? variableOf(name, sourceCode)?.defs[0] : undefined;
    return (!!definition && contains(executor, definition.name)) || dottedName(name) === dottedName(rootOf(work));
  };
  const isCheck = (outer: Node): boolean =>
    outer.type === "IfStatement" && contains(executor, outer) && descendants(outer.test, sourceCode).some(asksWork);
  return closest(node, isCheck) !== undefined;
}

/** `new Promise((resolve, reject) => { child.on("error", reject); resolve(); })` */
function earlyResolve(promise: Node, file: File): Found {
  const executor = executorOf(promise);
  if (!executor || executor.async || executor.params.length < 2) return undefined;
  const handlers = file.handlers.filter(({ site, kind }) => kind !== "catch" && contains(executor, site));
  if (handlers.length === 0) return undefined;
  const [resolves = [], rejects = []] = executor.params.map((parameter) => {
    const variable = variableOf(parameter, file.sourceCode);
    return variable ? readsOf(variable) : [];
  });
  const runsAtOnce = (node: Node): boolean => closest(node, isFunction) === executor;
  const [only, other] = resolves;
  const call = only && !other && runsAtOnce(only) ? callOf(only) : undefined;
  // What it is given may be a promise, or something on which the caller listens.
  if (!call || call.arguments.some(({ type }) => type !== "Literal")) return undefined;
  const late = handlers.find(
    ({ site, given, body }) =>
      runsAtOnce(site) &&
      site.range[1] < call.range[0] &&
      rejects.some((read) => withCasts(read) === withCasts(given ?? site) || (!!body && contains(body, read))),
  )?.site;
  if (late?.type !== "CallExpression" || isBehindCheck(call, executor, late, file)) return undefined;
  const branch = closest(late, ({ type }) => type === "BlockStatement");
  if (!branch || !contains(branch, call)) return undefined;
  const subject = (file.handlerAt.get(late)?.kind === "callback" ? undefined : receiverOf(late)) ?? late.callee;
  return { shape: "resolvesEarly", node: call, subject, isHarmful: true };
}

/** Whether a promise only marks a moment, such as a signal or the end of a delay, and has no way to reject. */
function onlyWaits(element: Node, file: File): boolean {
  if (libraryNameOf(element, file) === "timers/promises.setTimeout()") return true;
  const value = valueOf(element, file);
  const executor = value?.kind === "library" && value.made ? executorOf(value.made.node) : undefined;
  return executor?.params.length === 1;
}

/** `Promise.any([serve(), shutdown])` */
function anyWithWait(call: TSESTree.CallExpression, file: File): Found {
  const [given] = dottedName(call.callee) === "Promise.any" ? call.arguments : [];
  const list = given && resolve(given, file.sourceCode);
  const elements = list?.type === "ArrayExpression" ? list.elements.filter((element) => element !== null) : [];
  const subject = elements.find((element) => onlyWaits(element, file));
  const [work, more] = elements.filter((element) => !onlyWaits(element, file));
  // With several to choose from, passing over a failure is the point.
  if (!subject || !work || more || work.type === "SpreadElement" || !failureOf(work, file)) return undefined;
  return { shape: "outwaitsFailure", node: call.callee, subject, isHarmful: true };
}

export function earlySuccessesIn(file: File): Finding<EarlyShape>[] {
  return [
    ...file.promises.map((promise) => earlyResolve(promise, file)),
    ...callsNamed(file, ["any"]).map((call) => anyWithWait(call, file)),
  ].filter((finding) => finding !== undefined);
}
