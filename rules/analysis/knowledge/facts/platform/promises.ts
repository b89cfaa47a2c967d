// What gives a promise, and what becomes of one.
// Source: https://tc39.es/ecma262/, https://fetch.spec.whatwg.org/, https://html.spec.whatwg.org/ and https://nodejs.org/api/
import { setOf } from "../set-of.ts";

/** They reject for the promises that they are given. */
export const COMBINATORS = setOf("Promise.all Promise.any Promise.race");

/** Node's modules that have a twin, under `/promises` or `.promises`, whose functions can reject. */
export const PROMISE_MODULES = ["fs", "dns", "stream"];

/** The functions of those twins that give no promise. */
export const GIVE_NO_PROMISE = setOf("watch glob getServers setServers getDefaultResultOrder setDefaultResultOrder");

/** The methods that read the body of a `Response`. */
export const BODY_READERS = setOf("json text arrayBuffer blob bytes formData");

/** The names of promise types that run their work whether or not they are awaited. */
export const PROMISE_TYPE = /Promise(Like)?$|^Bluebird$/;

/** Hooks whose result is the function that they are given. Source: https://react.dev/reference/react/hooks */
export const RETURN_THEIR_CALLBACK = setOf("useCallback useEffectEvent");

/** Events that say that a request succeeded. A failure fires `error` instead. */
export const SUCCESS_EVENTS = setOf("load success open connect listening end finish");

/** Globals and elements that fire `load` whatever happens. */
export const ALWAYS_LOAD = setOf("window self globalThis document");

/** Built-ins that throw for bad data, which callbacks are often given. */
export const THROWS_ON_BAD_DATA = setOf("JSON.parse");

/** The runtime's functions that call their first argument at once, rather than wrap it. */
export const RUNTIME_RUNNERS = setOf("attempt attemptAsync resultOf resultOfAsync");

/** The runtime's functions that turn every rejection into a value. */
export const RUNTIME_ABSORBERS = setOf("withFallbackAsync withResultAsync resultOfAsync");

/** The runtime's functions that have no handler to judge, and an `Async` twin that alone sees a rejection. */
export const RUNTIME_SYNC_ONLY = ["resultOf", "withResult", "runAll"];
