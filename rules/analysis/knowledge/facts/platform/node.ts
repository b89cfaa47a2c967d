// Source: Node's API documentation, https://nodejs.org/api/
import { setOf } from "../set-of.ts";
import { WEB_TIMERS } from "./web.ts";

/** Functions that call their first argument later: the web's, and Node's own. */
export const TIMERS: ReadonlySet<string> = new Set([...WEB_TIMERS, "setImmediate", "nextTick"]);

/** The methods of an EventEmitter or an EventTarget that take an event's name and then a listener. */
export const LISTENER_METHODS = setOf("on once addListener prependListener prependOnceListener addEventListener");

/** The events of `process` that are given what nothing else caught. */
export const LAST_RESORT_EVENTS = setOf("uncaughtException unhandledRejection");

/** The events by which a stream or a child process says that a wait is over. */
export const COMPLETION_EVENTS = setOf("close end finish open exit");

/** Functions of node:fs whose last argument is an error-first callback. */
export const FS_FUNCTIONS =
  setOf(`access appendFile chmod chown close copyFile cp fchmod fchown fdatasync fstat fsync ftruncate
  futimes glob lchmod lchown link lstat lutimes mkdir mkdtemp open opendir read readFile readdir readlink readv realpath
  rename rm rmdir stat statfs symlink truncate unlink utimes write writeFile writev`);

/** The functions whose last argument is an error-first callback, by module. Loaded, fs-extra 11.4 and graceful-fs 4.2 repeat node:fs. */
export const CALLBACK_FUNCTIONS: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ["fs", FS_FUNCTIONS],
  ["fs-extra", FS_FUNCTIONS],
  ["graceful-fs", FS_FUNCTIONS],
  ["child_process", setOf("exec execFile")],
  ["crypto", setOf("generateKey generateKeyPair hkdf pbkdf2 randomBytes randomFill scrypt")],
  ["dns", setOf("lookup lookupService resolve resolve4 resolve6 resolveCname resolveMx resolveSrv resolveTxt reverse")],
  ["stream", setOf("pipeline")],
  ["zlib", setOf("brotliCompress brotliDecompress deflate deflateRaw gunzip gzip inflate inflateRaw unzip")],
]);

/** Functions for which throwing is the usual way to answer "no". */
export const NODE_PROBES = setOf(`fileURLToPath require require.resolve createRequire statSync lstatSync accessSync
  realpathSync readlinkSync stat lstat access realpath readlink assert.deepEqual assert.deepStrictEqual process.kill
  process.cwd`);

/** Functions of node:path and `process`, by their last name, that only work out a path. */
export const PATH_COMPUTATIONS = setOf("resolve relative dirname basename extname cwd");
