// Source: the HTML, DOM, URL and Fetch standards, https://spec.whatwg.org/
import { setOf } from "./set-of.ts";

export const WEB_TIMERS = setOf("setTimeout setInterval queueMicrotask requestAnimationFrame requestIdleCallback");

/** Functions for which throwing is the usual way to answer "no". */
export const WEB_PROBES = setOf(
  "URL atob structuredClone Headers localStorage.getItem sessionStorage.getItem import.meta.resolve",
);
