import type { TSESTree } from "@typescript-eslint/utils";
import { RXJS_MODULES } from "../../knowledge/facts/libraries/packages.ts";
import { LAST_RESORT_EVENTS, LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { resolve, resolveFunction } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import { allCalls, callsNamed, type Landmarks } from "../syntax/landmarks.ts";
import {
  isFunction,
  isNullish,
  lastName,
  methodName,
  parametersOf,
  receiverOf,
  returnedValues,
  stringValue,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { assignedMethod } from "./assigned-methods.ts";
import { errorFirstUses, nodeCallbackCallsIn, typedCallbackCallsIn } from "./error-first-callbacks.ts";
import type { Handler } from "./handler.ts";
import { isPromiseMethod } from "./is-promise-method.ts";
import type { RuntimeLookup } from "./runtime-imports.ts";

type Installation = Pick<Handler, "kind" | "site" | "given" | "guarded" | "wrapper"> & Partial<Handler>;

/** The function that handles the error. It may be one that a shared factory, such as `replyWithError(callback)`, makes. */
function resolveHandler(given: Node, sourceCode: SourceCode): FunctionNode | undefined {
  const fn = resolveFunction(given, sourceCode) ?? assignedMethod(given, sourceCode);
  const made = fn ? undefined : resolve(given, sourceCode);
  const factory = made?.type === "CallExpression" ? resolveFunction(made.callee, sourceCode) : undefined;
  if (!factory || factory.async || factory.generator) return fn;
  const [result, other] = returnedValues(factory, sourceCode).map(unwrap);
  return isFunction(result) && !other ? result : undefined;
}

/** Finds every handler in a file. */
export function findHandlers(landmarks: Landmarks, sourceCode: SourceCode, runtimeName?: RuntimeLookup): Handler[] {
  const handlers = new Map<Node, Handler>();

  function add(installation: Installation): void {
    let { given, filtered = false } = installation;
    const filter = given && resolve(given, sourceCode);
    if (filter?.type === "CallExpression" && runtimeName?.(filter) === "only" && filter.arguments[1]) {
      // Nearly everything is an Error, so that class singles nothing out.
      filtered = lastName(filter.arguments[0] ?? filter) !== "Error";
      given = filter.arguments[1];
    }
    const owner = given && resolveHandler(given, sourceCode);
    const { kind, site, guarded, wrapper, seesRejections = kind === "promise" } = installation;
    const parameter = owner && parametersOf(owner)[0];
    handlers.set(site, {
      kind,
      site,
      given,
      owner,
      parameter,
      body: owner?.body,
      guarded,
      wrapper,
      filtered,
      seesRejections,
    });
  }

  function addWrapper(site: TSESTree.CallExpression, name: string): void {
    const [fn, given] = site.arguments;
    const wrapper = name.replace(/Async$/, "");
    if (!fn || !given) return;
    const common = {
      kind: "wrapper",
      site,
      given,
      wrapper,
      guarded: unwrap(fn),
      seesRejections: wrapper !== name,
    } as const;
    if (wrapper === "withFallback") handlers.set(site, { ...common, body: given, filtered: false });
    else if (wrapper === "withCatch" || wrapper === "withRethrow" || wrapper === "attempt") add(common);
  }

  function addPromise(site: TSESTree.CallExpression, method: string): void {
    const guarded = receiverOf(site);
    const given = site.arguments.at(-1);
    if (!guarded || given?.type === "SpreadElement") return;
    if (method === "then" && (!given || site.arguments.length !== 2 || isNullish(given))) return;
    // Bluebird takes filters before the handler.
    const filtered = method === "catch" && site.arguments.length > 1;
    if (isPromiseMethod(site, guarded, sourceCode)) add({ kind: "promise", site, given, guarded, filtered });
  }

  for (const { block, handler: site } of landmarks.tries) {
    if (!site) continue;
    const parts = { given: site, owner: site, parameter: site.param ?? undefined, body: site.body, guarded: block };
    handlers.set(site, { kind: "catch", site, ...parts, filtered: false, seesRejections: false });
  }

  for (const site of callsNamed(landmarks, ["catch", "then"])) addPromise(site, lastName(site.callee));

  for (const site of callsNamed(landmarks, LISTENER_METHODS)) {
    const given = site.arguments[1];
    const kind = lastName(site.callee) === "addEventListener" ? "event" : "listener";
    if (given && listensForErrors(site)) add({ kind, site, given });
  }

  for (const site of [...nodeCallbackCallsIn(landmarks, sourceCode), ...typedCallbackCallsIn(landmarks, sourceCode)]) {
    const given = site.arguments.at(-1);
    if (given && !isNullish(given)) add({ kind: "callback", site, given });
  }

  for (const site of callsNamed(landmarks, ["catchError"])) {
    const [given] = site.arguments;
    if (given && RXJS_MODULES.includes(importOf(site.callee, sourceCode)?.module ?? ""))
      add({ kind: "operator", site, given });
  }

  for (const site of runtimeName ? allCalls(landmarks) : []) {
    const exported = runtimeName?.(site);
    if (exported) addWrapper(site, exported);
  }

  for (const fn of landmarks.errorFirstFunctions) {
    for (const [site, given] of errorFirstUses(fn, sourceCode)) {
      if (!handlers.has(site) && !runtimeName?.(site)) add({ kind: "callback", site, given });
    }
  }
  return [...handlers.values()].sort((a, b) => a.site.range[1] - b.site.range[1]);
}

/** Whether a call registers a listener for errors. */
function listensForErrors(call: TSESTree.CallExpression): boolean {
  const event = stringValue(call.arguments[0]);
  if (LAST_RESORT_EVENTS.has(event ?? "")) return true;
  return event === "error" && (methodName(call) !== "" || lastName(call.callee) === "addEventListener");
}
