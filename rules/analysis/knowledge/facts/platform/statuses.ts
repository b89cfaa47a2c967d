// Calls that report a failure as a status, and the calls by which a server sends one.
import type { Api } from "./emitters.ts";
import { setOf } from "../set-of.ts";

export interface StatusApi extends Api {
  readonly kind: "fetch" | "request" | "syncChild" | "child";
  readonly source: string;
}

/** The module of what is global. */
export const GLOBAL = "";
export const GLOBAL_OBJECTS = setOf("globalThis window self global");

const FETCH = "https://fetch.spec.whatwg.org/#dom-response-ok";
const CHILD = "https://nodejs.org/api/child_process.html";

// Run against a 404 with undici 6.29, node-fetch 3.3, node-fetch-native 1.6, cross-fetch 4.1, isomorphic-fetch 3.0 and
// isomorphic-unfetch 4.0. Read in the source of unfetch 5.0 and expo 57. The tests run Node's own.
export const STATUS_APIS: readonly StatusApi[] = [
  { kind: "fetch", modules: [GLOBAL, "undici", "expo/fetch"], names: ["fetch"], source: FETCH },
  {
    kind: "fetch",
    modules: ["node-fetch", "node-fetch-native", "cross-fetch", "isomorphic-fetch", "isomorphic-unfetch", "unfetch"],
    names: ["", "fetch"],
    source: FETCH,
  },
  {
    kind: "request",
    modules: ["http", "https"],
    names: ["get", "request"],
    source: "https://nodejs.org/api/http.html",
  },
  { kind: "syncChild", modules: ["child_process"], names: ["spawnSync"], source: CHILD },
  { kind: "syncChild", modules: ["cross-spawn"], names: ["sync"], source: CHILD },
  { kind: "child", modules: ["child_process"], names: ["spawn", "fork"], source: CHILD },
  { kind: "child", modules: ["cross-spawn"], names: ["", "spawn"], source: CHILD },
];

/** The members of a Response that tell a success from a failure, and those that give its body. */
export const RESPONSE_STATUS = setOf("ok status statusText headers type redirected");
export const RESPONSE_BODY = setOf("json text blob arrayBuffer bytes formData buffer body");

/** The same for the IncomingMessage of node:http. */
export const MESSAGE_STATUS = setOf("statusCode statusMessage headers");

/** The same for what `spawnSync` returns, and for a child process. */
export const CHILD_STATUS = setOf("status signal error stderr exitCode signalCode");
export const CHILD_OUTPUT = setOf("stdout output");
export const EXIT_EVENTS = setOf("exit close");

export const WRITING_HTTP_METHODS = setOf("POST PUT PATCH DELETE");

/** URLs that no server answers, so that a fetch either succeeds or rejects. */
export const LOCAL_SCHEMES = ["data:", "blob:", "file:"];
export const LOOPBACK_URL = /^http:\/\/(localhost|127\.0\.0\.1):\d/;
export const MAKERS_OF_LOCAL_URLS = setOf("createObjectURL toDataURL");

// How node:http, Express and Fastify answer. Run with express 5.3 and fastify 5.12.
export const SETS_STATUS = setOf("status code writeHead sendStatus");
export const ENDS_RESPONSE = setOf("end send json jsonp sendStatus");
export const WRITES_RESPONSE = setOf("end send json jsonp sendStatus writeHead setHeader redirect render sendFile");
export const LOWEST_FAILURE_STATUS = 400;
export const SENDS_AS_JSON = setOf("json jsonp");
