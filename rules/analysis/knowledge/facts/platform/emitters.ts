// What emits `error`, which ends the process when nothing listens: https://nodejs.org/api/events.html#error-events
import { setOf } from "../set-of.ts";

/** Functions and classes, by the modules that export them. The empty name is a module's default export. */
export interface Api {
  readonly modules: readonly string[];
  readonly names: readonly string[];
}

export interface Emitter extends Api {
  /** What a message calls it. */
  readonly noun: string;
  readonly source: string;
  /**
   * - `task`: it does one job, so a script may as well crash when that fails.
   * - `connection`: it stays open, and the other side can make it fail at any time.
   * - `setup`: it seldom fails but at the start, where a crash is what most programs want.
   */
  readonly life: "task" | "connection" | "setup";
  /** It cannot fail until it is bound to a port. */
  readonly needsBinding?: boolean;
  /** The event by which a server hands out sockets that have no listener. */
  readonly accepts?: string;
}

const NODE = "https://nodejs.org/api";
const FS = ["fs", "graceful-fs", "fs-extra"];
const WS = "https://github.com/websockets/ws/blob/master/doc/ws.md";

function emitter(noun: string, life: Emitter["life"], modules: string[], names: string[], source: string): Emitter {
  return { noun, life, modules, names, source };
}

function bound(noun: string, modules: string[], names: string[], source: string, accepts?: string): Emitter {
  return { ...emitter(noun, "setup", modules, names, source), needsBinding: true, accepts };
}

export const EMITTERS: readonly Emitter[] = [
  emitter("child process", "task", ["child_process"], ["spawn"], `${NODE}/child_process.html#event-error`),
  emitter("child process", "setup", ["child_process"], ["fork"], `${NODE}/child_process.html#event-error`),
  emitter("child process", "task", ["cross-spawn"], ["", "spawn"], "https://github.com/moxystudio/node-cross-spawn"),
  emitter("worker", "setup", ["worker_threads"], ["Worker"], `${NODE}/worker_threads.html#event-error`),
  emitter("file stream", "task", FS, ["createReadStream", "createWriteStream"], `${NODE}/fs.html`),
  emitter(
    "decompressor",
    "task",
    ["zlib"],
    ["createGunzip", "createUnzip", "createInflate", "createInflateRaw", "createBrotliDecompress"],
    `${NODE}/zlib.html`,
  ),
  emitter(
    "request",
    "task",
    ["http", "https"],
    ["request", "get"],
    `${NODE}/http.html#httprequesturl-options-callback`,
  ),
  emitter("socket", "connection", ["net"], ["connect", "createConnection"], `${NODE}/net.html#event-error_1`),
  emitter("socket", "connection", ["tls"], ["connect"], `${NODE}/tls.html`),
  emitter("session", "connection", ["http2"], ["connect"], `${NODE}/http2.html#event-error`),
  bound("socket", ["dgram"], ["createSocket"], `${NODE}/dgram.html#event-error`),
  bound("server", ["http", "https", "http2"], ["createServer"], `${NODE}/net.html#event-error`),
  bound("server", ["net"], ["createServer", "Server"], `${NODE}/net.html#event-error`, "connection"),
  bound("server", ["ws"], ["WebSocketServer", "Server", "WebSocket.Server"], WS, "connection"),
  emitter("socket", "connection", ["ws"], ["", "WebSocket"], WS),
  emitter("database client", "connection", ["pg"], ["Client", "Pool"], "https://node-postgres.com/apis/pool#error"),
  emitter(
    "Redis client",
    "connection",
    ["redis", "@redis/client"],
    ["createClient", "createCluster"],
    "https://github.com/redis/node-redis#events",
  ),
  emitter(
    "proxy",
    "connection",
    ["http-proxy"],
    ["createProxyServer", "createProxy", "createServer"],
    "https://github.com/http-party/node-http-proxy#listening-for-proxy-events",
  ),
];

/** Methods that return the emitter itself. */
export const CHAINING_METHODS = setOf(`on once off addListener prependListener prependOnceListener removeListener
  setEncoding setTimeout setNoDelay setKeepAlive setMaxListeners pause resume ref unref listen connect end`);

/** Members by which a failure is received without a listener. */
export const FAILURE_RECEIVERS = setOf(
  "onerror toArray forEach reduce some every find map filter flatMap iterator compose",
);

/** The methods of a proxy whose last argument, if it is a function, gets the failure in place of a listener. */
export const PROXY_METHODS = setOf("web ws");

/** The methods by which a server starts to do what can fail. */
export const BINDING_METHODS = setOf("listen bind send");

export const NODE_ITSELF = setOf("node process.execPath");
export const OWN_FOLDER = setOf("__dirname");
