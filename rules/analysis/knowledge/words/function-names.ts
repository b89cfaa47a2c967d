// What a function's name suggests that it does.
import { setOf } from "../facts/set-of.ts";

export const LOOKS_UP = /^(resolve|lookup|readdir)$/;

export const CONVERTS = /^_?(get|to|format|pretty|prettify|highlight|convert|normali[sz]e|decode|unescape)([A-Z]|$)/;

export const MAY_GIVE_NOTHING =
  /^_?(try|safe|safely|maybe)[A-Z_]|[a-z](Safe|Safely|Maybe|Or(Null|Undefined)|If(Exists|Present|Possible|Available))(Sync|Async)?$/;

/** The project's own parsers and decoders, which are probes unless they are awaited. */
export const PARSER = /^(parse|decode|cast)(?!Async|Int$|Float$)[A-Z_]|[a-z\d](Parse|Decode)$/;

export const RUNS_COMMAND = /^(exec|spawn)/;

/** Calls that reach outside the program, whose failures are not a probe's answer. */
export const DOES_WORK =
  /Sync$|^_?(read|load|fetch|query|find|open|connect|request|save|write|send|exec|spawn|run|update|insert|delete|remove)/;

export const NORMALISER = /^(to|as|ensure|normali[sz]e|coerce(To)?|cast(To)?)(Error|Exception|Err)$/;

export const CONVERSION =
  /^(String|Boolean|Number|JSON\.stringify|(util\.)?(inspect|format)|findCause|causes|get\w*(Message|Code|Status))$/;

export const BUILDS_VALUE = /^((create|make|build|new|wrap)\w*(Error|Exception)|Error|to(String|JSON|[A-Z]\w*Case))$/;

export const LOGS = /^_?(log|warn|error|info|debug|trace|fatal|print|report|capture|emit)/i;

/** Functions whose callback is given an error as plain data, or is a handler of another kind. */
export const TAKES_ERROR_AS_DATA =
  /^(use[A-Z]?|on[A-Z]|off$|remove\w*Listener$|subscribe$|throws$|rejects$|mock|fn$|watch$|tap$|observeErrors$|only$|with[A-Z]|attempt|push$|add$|set[A-Z]\w*(Handler|Callback)$|catch|createSelector$|retry(When|If)$|satisf|sortBy$|\w*Error$)/;

/** Functions that fail with the error that they are given. */
export const ERROR_TAKERS = ["callback", "cb", "done", "next", "reject"];

/** Calls that record an error, or answer with it, and so do not throw it again. */
export const ONLY_RECORDS =
  /(^|\.)(log|warn|error|info|debug|trace|fatal|json|send|fail|stringify|String|alert|toast|(log|report|capture|print|show|set|track)[A-Z]\w*)$/;

export const FAILS_TEST =
  /^(fail(Test)?|reject|throw\w*)$|unreach|(should|must)(Not|nt|Have|Fail|Throw|Reject)|never|unexpected/i;

export const ASKS = /^_?(is|has|was|can|looksLike)([A-Z_]|$)/;

export const MAKES_ERROR = /^(create|make|build|new|wrap|[A-Z])\w*(Error|Exception)$|^Error$/;

export const ASKS_IF_ERROR = /^is(Native)?(Error|Object|ErrorLike)$/;

export const DOES_NOTHING = /^_?no_?op$/i;

/** Functions that do no more than work out a value. */
export const COMPUTES =
  /^(is|has|to|as|from|normali[sz]e|format|saniti[sz]e|validate|escape|encode|strip|trim)([A-Z]|$)/;

export const NOTES_DOWN = /^(push|add|set|log|warn|debug)$/;

export const MAKES_REQUIRE = /^(create|get|make)Require$/;

export const GIVES_DATA = /^_?(get|create|make|build)/;

export const FAILS = /^(fail|reject|throw([A-Z]\w*)?)$/;

export const CALLBACK_NAMES = ["callback", "cb", "done"];

export const CHECKS_OR_THROWS = /^(assert|invariant|ensure)/;

/** Changes data that somebody expects to find later, or to arrive. */
export const WRITES = new RegExp(
  `^_?(${[
    ...setOf(
      "save write insert update upsert store persist commit create post put patch send publish upload submit enqueue migrate charge pay",
    ),
  ]
    .map((verb) => `${verb}|(on|handle|do)${verb.replace(/./, (first) => first.toUpperCase())}`)
    .join("|")})(?![a-z])`,
);

/** Takes data away. Under an empty handler, that is done in case it is there. */
export const DELETES = /^_?(delete|remove)(?![a-z])/;

/** Lets go of something, which is done whether or not it works. */
export const CLEANS_UP =
  /(^_?|[a-z](?=[A-Z]))([Cc]lose|[Dd]estroy|[Dd]ispose|[Cc]ancel|[Aa]bort|[Kk]ill|[Ss]top|[Tt]erminate|[Dd]isconnect|[Dd]etach|[Rr]elease|[Uu]n(link|lock|subscribe|register|watch|mount)|[Cc]lean([Uu]p)?|[Tt]ear[Dd]own|[Ss]hut[Dd]own|[Rr]oll[Bb]ack|[Qq]uit|[Dd]rain|[Dd]isable)(?![a-z])|^(end|rm|rmdir|rimraf|return|dump|off|remove\w*Listeners?)(Sync)?$/;

/** Work that is a nicety, a read of what may be missing, or a step whose failure shows by itself, by its dotted name. */
export const IS_A_NICETY =
  /cache|clipboard|pre(fetch|load|warm)|warm|telemetry|analytics|metrics|ping|(session|local)Storage|(^|\.)(play|focus|read\w*|mkdir|symlink|chmod|chown|l?utimes|wait\w*|sleep|delay)(Sync)?$/i;

/** Reads something, which may be missing. */
export const READS = /^read(?![a-z])/;

/** A logger's method that people read in production. */
export const LOGS_ALOUD =
  /(^|\.)_?(console|\w*log(ger|ging)?|consola)\.(log|info|warn|warning|error|fatal)$|^(log|warn|log(Error|Warn(ing)?))$/i;

/** Puts a screen back as it was, as `setBusy(false)` does. */
export const SETS_STATE = /^set[A-Z]/;

/** Judges a value, and throws for a bad one. */
export const CHECKS_INPUT =
  /^_?(verify|validate|authenticate|authori[sz]e|check|assert|parse|decode|eval|cast(er)?)(?![a-z])/;

/** A logger's method at any level. */
export const LOG_LINE = /(^|\.)_?(console|log(ger)?)\.(trace|debug|log|info|warn|error)$/;

/** Looks up a text in the user's language, as in i18next, vue-i18n, react-intl and gettext. */
export const TRANSLATES = /^(\$?t|_+|translate|gettext|formatMessage)$/;
