// Source: https://nodejs.org/api/events.html, https://nodejs.org/api/net.html and https://nodejs.org/api/fs.html
import { setOf } from "../set-of.ts";

/** Events that say that an emitter has started. It can still emit `error` after one. */
export const START_EVENTS = setOf("open ready connect secureConnect listening");

export const LISTENER_REMOVERS = setOf("off removeListener removeAllListeners");
