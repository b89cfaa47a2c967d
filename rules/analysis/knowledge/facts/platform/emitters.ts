// What emits `error`, which ends the process when nothing listens: https://nodejs.org/api/events.html#error-events
import { setOf } from "../set-of.ts";

/** Functions and classes, by the modules that export them. The empty name is a module's default export. */
export interface Api {
  readonly modules: readonly string[];
  readonly names: readonly string[];
}

/** What a message says of an emitter. */
export interface Subject {
  readonly noun: string;
  /** When it emits `error`, as in "if it cannot start". */
  readonly fails: string;
}

export interface Emitter extends Api, Subject {
  readonly source: string;
  /**
   * - `task`: it does one job, so a script may as well crash when that fails.
   * - `connection`: it stays open, and the other side can make it fail at any time.
   * - `setup`: it seldom fails but at the start, where a crash is what most programs want.
   */
  readonly life: "task" | "connection" | "setup";
  /** It cannot fail until it is bound to a port, or is used. The others set to work as they are made. */
  readonly waitsFor?: "binding" | "use";
  /** The event by which a server hands out sockets that have no listener. */
  readonly accepts?: string;
  /** It comes with a listener, though its `stdin` does not. */
  readonly isWatched?: boolean;
}

const NODE = "https://nodejs.org/api";
const FS = ["fs", "graceful-fs", "fs-extra"];
const WS = "https://github.com/websockets/ws/blob/master/doc/ws.md; run with ws 8.23";

export const SOCKET: Subject = { noun: "socket", fails: "its connection breaks" };
export const CHILD_INPUT: Subject = { noun: "`stdin`", fails: "the child exits before it has read it all" };

const CHILD = { noun: "child process", fails: "it cannot start", source: `${NODE}/child_process.html` } as const;
const FILE = { noun: "file stream", life: "task", modules: FS, source: `${NODE}/fs.html` } as const;
const REQUEST = { noun: "request", fails: "the network fails", life: "task" } as const;
const SERVER = { noun: "server", fails: "its port is taken", life: "setup", waitsFor: "binding" } as const;
const CLIENT = { fails: "its connection drops", life: "connection", waitsFor: "use" } as const;

// The tests run each entry that is Node's own. ioredis is not here: 6.2 only logs an error that nothing listens for.
export const EMITTERS: readonly Emitter[] = [
  { ...CHILD, life: "task", modules: ["child_process"], names: ["spawn"] },
  { ...CHILD, life: "setup", modules: ["child_process"], names: ["fork"] },
  { ...CHILD, life: "task", modules: ["child_process"], names: ["exec", "execFile"], isWatched: true },
  { ...CHILD, life: "task", modules: ["cross-spawn"], names: ["", "spawn"], source: "Run with cross-spawn 7.1" },
  {
    noun: "worker",
    fails: "it throws",
    life: "setup",
    modules: ["worker_threads"],
    names: ["Worker"],
    source: `${NODE}/worker_threads.html#event-error`,
  },
  { ...FILE, fails: "the file cannot be read", names: ["createReadStream"] },
  { ...FILE, fails: "the file cannot be written", names: ["createWriteStream"] },
  {
    noun: "decompressor",
    fails: "the data is corrupt",
    life: "task",
    waitsFor: "use",
    modules: ["zlib"],
    names: ["createGunzip", "createUnzip", "createInflate", "createInflateRaw", "createBrotliDecompress"],
    source: `${NODE}/zlib.html`,
  },
  { ...REQUEST, modules: ["http", "https"], names: ["request", "get"], source: `${NODE}/http.html` },
  { ...REQUEST, modules: ["http2"], names: ["connect().request"], source: `${NODE}/http2.html` },
  {
    ...REQUEST,
    waitsFor: "use",
    modules: ["electron", "electron/main"],
    names: ["net.request"],
    source: "https://www.electronjs.org/docs/latest/api/client-request#event-error; read in the types of electron 41.7",
  },
  {
    ...SOCKET,
    life: "connection",
    modules: ["net"],
    names: ["connect", "createConnection"],
    source: `${NODE}/net.html`,
  },
  { ...SOCKET, life: "connection", modules: ["tls"], names: ["connect"], source: `${NODE}/tls.html` },
  {
    ...SOCKET,
    noun: "session",
    life: "connection",
    modules: ["http2"],
    names: ["connect"],
    source: `${NODE}/http2.html`,
  },
  { ...SOCKET, life: "connection", modules: ["ws"], names: ["", "WebSocket"], source: WS },
  { ...SERVER, noun: "socket", modules: ["dgram"], names: ["createSocket"], source: `${NODE}/dgram.html` },
  { ...SERVER, modules: ["http", "https", "http2"], names: ["createServer"], source: `${NODE}/net.html` },
  { ...SERVER, modules: ["net"], names: ["createServer", "Server"], accepts: "connection", source: `${NODE}/net.html` },
  {
    ...SERVER,
    modules: ["ws"],
    names: ["WebSocketServer", "Server", "WebSocket.Server"],
    accepts: "connection",
    source: WS,
  },
  { ...CLIENT, noun: "database client", modules: ["pg"], names: ["Client"], source: "Run with pg 8.23" },
  {
    ...CLIENT,
    noun: "pool",
    fails: "an idle connection drops",
    modules: ["pg"],
    names: ["Pool"],
    source: "Run with pg 8.23",
  },
  {
    ...CLIENT,
    noun: "Redis client",
    modules: ["redis", "@redis/client"],
    names: ["createClient", "createCluster", "createClient().duplicate"],
    source: "https://github.com/redis/node-redis#events; `createClient` run with redis 6.4",
  },
  {
    ...CLIENT,
    noun: "proxy",
    fails: "its target is down",
    modules: ["http-proxy"],
    names: ["createProxyServer", "createProxy", "createServer"],
    source: "Run with http-proxy 1.18",
  },
];

export const isChild = ({ noun }: Subject): boolean => noun === CHILD.noun;
export const isRequest = ({ noun }: Subject): boolean => noun === REQUEST.noun;

/** The option of a `ws` server that gives it an HTTP server, whose errors it emits again. Run with ws 8.23. */
export const SHARED_SERVER = "server";

/** The method of a `ws` server that gives a new socket to its callback. Run with ws 8.23. */
export const HANDLES_UPGRADE = "handleUpgrade";

/** The events by which node:http gives up a socket, as the second argument, and takes its own listener off it. */
export const UPGRADE_EVENTS = setOf("upgrade connect");

/** What a response that is cut short fires. It fires `error` only if that has a listener, and never `end`. */
export const CUT_SHORT_EVENTS = setOf("error aborted close");

/** The methods by which code shows that a value is an emitter, and sets it to work. */
export const EMITTER_METHODS = setOf("on once pipe connect listen");
export const WRITING_METHODS = setOf("write end");

/** Calls after which no event comes. */
export const ENDS_PROGRAM = setOf("process.exit app.exit app.quit");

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
