import type { TSESTree } from "@typescript-eslint/utils";
import {
  isFunction,
  isNullish,
  lastName,
  parametersOf,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "./ast.ts";
import { importOf, resolve, resolveFunction } from "./bindings.ts";
import { errorFirstUses, fsCallsIn, LISTENER_METHODS, listensForErrors } from "./callbacks.ts";
import { allCalls, callsNamed, type Landmarks } from "./landmarks.ts";
import { isPromiseMethod } from "./schemas.ts";

/** An `event` is a DOM error listener, which is given an event rather than an error. */
export type HandlerKind = "catch" | "promise" | "listener" | "event" | "callback" | "wrapper";

export interface Handler {
  readonly kind: HandlerKind;
  /** The catch clause, or the call that installs the handler. */
  readonly site: TSESTree.CatchClause | TSESTree.CallExpression;
  /** The catch clause, or the argument that gives the handler. A bare `.catch()` has none. */
  readonly given?: Node;
  /** The catch clause or the function, where it is in this file. */
  readonly owner?: TSESTree.CatchClause | FunctionNode;
  readonly parameter?: Node;
  /** What runs on failure: a block, a concise arrow's expression, or the value of `withFallback`. */
  readonly body?: Node;
  /** What fails: the try block, the wrapped function, or the promise. */
  readonly guarded?: Node;
  /** The runtime export, without `Async`. */
  readonly wrapper?: string;
  /** It is given only the errors that match a filter, as with `only`. */
  readonly filtered: boolean;
  /** It sees rejections without an `await`. */
  readonly seesRejections: boolean;
}

/** Gives the name of the runtime export that a call calls. */
export type RuntimeLookup = (call: TSESTree.CallExpression) => string | undefined;

export function runtimeLookup(specifiers: readonly string[], sourceCode: SourceCode): RuntimeLookup | undefined {
  if (specifiers.length === 0) return undefined;
  return (call) => {
    const source = importOf(call.callee, sourceCode);
    return source && specifiers.includes(source.module) ? source.name : undefined;
  };
}

type Installation = Pick<Handler, "kind" | "site" | "given" | "guarded" | "wrapper"> & Partial<Handler>;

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
    const owner = given && resolveFunction(given, sourceCode);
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

  for (const site of fsCallsIn(landmarks, sourceCode)) {
    const given = site.arguments.at(-1);
    if (given && !isNullish(given)) add({ kind: "callback", site, given });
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

/** Whether the handler is a function that is declared elsewhere and passed by name. */
export function isPassedByName({ given, owner }: Handler): boolean {
  return isFunction(owner) && given !== undefined && unwrap(given) !== owner;
}

/** A short place to underline: a handler's head, or the argument that stands for it. */
export function headOf(handler: Handler, sourceCode: SourceCode): TSESTree.SourceLocation {
  const { site, given, owner } = handler;
  if (!given) {
    const callee = unwrap((site as TSESTree.CallExpression).callee) as TSESTree.MemberExpression;
    return { start: callee.property.loc.start, end: site.loc.end };
  }
  return !owner || isPassedByName(handler) ? given.loc : headOfCode(owner, sourceCode);
}

/** A function or a catch clause, up to its body. */
export function headOfCode(code: TSESTree.CatchClause | FunctionNode, sourceCode: SourceCode): TSESTree.SourceLocation {
  const last = sourceCode.getTokenBefore(code.body, (token) => token.value !== "(");
  return { start: code.loc.start, end: (last ?? code).loc.end };
}

const NOUNS: Readonly<Record<HandlerKind, string>> = {
  catch: "catch clause",
  promise: "rejection handler",
  listener: "error listener",
  event: "error listener",
  callback: "callback",
  wrapper: "handler",
};

/** What a message calls the handler. */
export function nounFor(handler: Handler): string {
  return handler.wrapper === "withFallback" ? "fallback" : NOUNS[handler.kind];
}
