// Source: Node's API documentation, https://nodejs.org/api/
import { setOf } from "./set-of.ts";
import { WEB_TIMERS } from "./web.ts";

/** Functions that call their first argument later: the web's, and Node's own. */
export const TIMERS: ReadonlySet<string> = new Set([...WEB_TIMERS, "setImmediate", "nextTick"]);

/** The methods of an EventEmitter or an EventTarget that take an event's name and then a listener. */
export const LISTENER_METHODS = setOf("on once addListener prependListener prependOnceListener addEventListener");

/** The events of `process` that are given what nothing else caught. */
export const LAST_RESORT_EVENTS = setOf("uncaughtException unhandledRejection");

/** The events by which a stream or a child process says that a wait is over. */
export const COMPLETION_EVENTS = setOf("close end finish open exit");

/** node:fs, and the packages that have all of its functions. */
export const FS_MODULES = ["fs", "node:fs", "graceful-fs", "fs-extra"];

/** Functions of node:fs whose last argument is an error-first callback. */
export const FS_FUNCTIONS = setOf(`access appendFile chmod chown close copyFile cp fchmod fchown fdatasync fstat fsync
  ftruncate futimes link lstat mkdir mkdtemp open opendir read readFile readdir readlink realpath rename rm rmdir stat
  symlink truncate unlink utimes write writeFile`);

/** Functions for which throwing is the usual way to answer "no". */
export const NODE_PROBES = setOf(`fileURLToPath require require.resolve createRequire statSync lstatSync accessSync
  realpathSync readlinkSync stat lstat access realpath readlink assert.deepEqual assert.deepStrictEqual process.kill
  process.cwd`);

/** Functions of node:path and `process`, by their last name, that only work out a path. */
export const PATH_COMPUTATIONS = setOf("resolve relative dirname basename extname cwd");
