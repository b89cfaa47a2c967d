// Source: the HTML, DOM, URL and Fetch standards, https://spec.whatwg.org/
import { setOf } from "../set-of.ts";

export const WEB_TIMERS = setOf("setTimeout setInterval queueMicrotask requestAnimationFrame requestIdleCallback");

/** The events by which a user asks for something. */
export const USER_ACTIONS = setOf("click dblclick submit");

/** Functions for which throwing is the usual way to answer "no". */
export const WEB_PROBES = setOf(
  "URL atob structuredClone Headers localStorage.getItem sessionStorage.getItem import.meta.resolve",
);

/** What makes an object whose `onerror` is given an Event, by its last name. */
export const EVENT_TARGET_MAKERS =
  setOf(`Audio EventSource FileReader Image SharedWorker WebSocket Worker XMLHttpRequest
  createElement getElementById querySelector`);

/** Handlers that only such an object has beside its `onerror`. */
export const SUCCESS_HANDLERS = /^on(load\w*|success|complete|canplay\w*|upgradeneeded)$/;
