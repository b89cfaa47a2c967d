// What names suggest about making a handle and letting go of it.
import { setOf } from "../facts/set-of.ts";

/** Methods that let go of what they are called on, whatever made it. */
export const RELEASES = setOf("close closeSync release releaseLock unlock dispose disconnect terminate");

/** Methods that do so only for a connection: a record is destroyed too, and a timer ended. */
export const ENDS_CONNECTION = setOf("end destroy quit");
export const MAKES_CONNECTION = /(connect(ion)?|client|pool|socket|stream|agent|knex)$/i;

/** State that says that work is under way. Others, such as `dirty`, are meant to stay set after a failure. */
export const BUSY_FLAG =
  /(?<![mM]iss|[wW]arn|[sS]ett|[eE]dit|[sS]how|[sS]tr)ing(?![a-z])|[bB]usy|[pP]rogress|[iI]n_?[fF]light/;

export const COMMITS = "commit";
export const BEGINS_TRANSACTION = /transaction$/i;

export const LOCKS = setOf("acquire lock");
export const UNLOCKS = setOf("release unlock");

export const CLOSES_DESCRIPTOR = "closeSync";
const MAKES_TEMPORARY_FOLDER = setOf("mkdtemp mkdtempSync");

/** Functions that let go of their first argument, each with the functions that make it. */
export const RELEASED_BY_FUNCTION: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  [CLOSES_DESCRIPTOR, setOf("openSync")],
  ["clearInterval", setOf("setInterval")],
  ["rm", MAKES_TEMPORARY_FOLDER],
  ["rmSync", MAKES_TEMPORARY_FOLDER],
]);

/** Calls that tidy up, and so are meant for a failure as much as for a success. */
export const TIDIES =
  /^_?(close|release|unlock|dispose|disconnect|terminate|end|destroy|quit|rollback|abort|kill|stop|clean|clear|tear|remove|unlink|delete|off$|un(ref|subscribe|pipe)|rm|done$|finish|reset|restore)/;

/** Calls that give something which was there before, and which others may go on using. */
export const FINDS_EXISTING = /^_?(get|find|fetch|load|use|pop|shift|at|require|resolve|inject|current)([A-Z]|$)/;
export const LENDS = /(Connection|Client|Reader|Writer|Lock)$/;

/** Calls that make something to let go of, though they need not be awaited. */
export const OPENS = /^_?(create|make|open|connect|acquire|lock|start|begin|launch|spawn|watch|listen|new)|Sync$/;

/** Calls that make sure that a file or a command is there. */
export const CHECKS_PRESENCE = /exist|^l?stat|^access|^is_?file|^which|^spawnSync$/i;

/** Calls that only let time pass. */
export const WAITS = /^(sleep|delay|wait|pause|tick|nextTick|setTimeout|setImmediate|allSettled)$/;

/** Methods that put their argument in a collection, or look it up there. */
export const COLLECTS = setOf("push unshift add set has get delete indexOf includes");

export const ENTRY_POINT = /^main$/;

export const CLOSES = /^_?(close|dispose|disconnect)([A-Z]|$)/;

/** Folders of programs that a developer runs and watches, where a crash is as good a report as any. */
export const SCRIPT_FOLDER =
  /(^|\/)(_?scripts?|([\w-]+-)?examples?|samples?|demos?|bench(marks?)?|playgrounds?|seed(er)?s|\.(?!server|client)[a-z][\w-]*)\/|^(tools|tooling|build(tools)?|ci)\/|(^|\/)(seed|gulpfile|Gruntfile)\.[cm]?[jt]s$/;
