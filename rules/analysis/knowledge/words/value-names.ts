// What the name of a variable, a property or a class suggests that it holds.
import { setOf } from "../facts/set-of.ts";

export const COUNTER = /^(i|idx|index|key|attempts?|retries|\w*(Index|Count))$/;

export const ERROR_NAME =
  /^(err?|error)\d?$|^(?!(on|is|has|handle|with|throw|set|should|ignore)[A-Z])\w*[a-z]Err(or)?$/;

/** The properties that tell the whole story of a failure: its stack trace, or what a child process printed. */
export const FULL_ACCOUNT = /^(stack|stderr|std(err)?Buffer)$/;

/** Words for state that makes a failure moot: the work was called off, has ended, or is told what to do on failure. */
export const MOOT_WORDS =
  setOf(`aborted canceled cancelled cancellation destroyed closed closing disposed settled ended finished done
  terminated stopped shutdown mounted unmounted alive stale sent ignore ignored expected silent quiet suppress optional
  reported throw throws rethrow bail error errors attempt attempts retry retries tries force forced loose lenient tolerant`);

export const ERROR_CLASS = /(Error|Exception|Fault|Failure)$/;

export const SCHEMA_NAME = /schema$/i;

export const TEXT_PROPERTY = /^(message|stack|statusText)$/;

/** An error class that is plainly not a framework's signal. */
export const NO_SIGNAL_CLASS = /^(?!Http|Redirect|NotFound|Abort)\w+Error$/;

export const SIGNAL_CODE = /next|redirect|not.?found|abort|http/i;

export const LOGGER_METHOD = /^(console|log(ger)?)\./;

export const TABLE_IN_MEMORY = /(params|headers|cache|map)$/i;

export const LOOP_COUNT = /^(i|n|left|\w*count|remaining)$/i;

export const OPTIONS_NAME = /^_?(options|opts)$/;

export const HOLDS_ERROR_FACTORIES = /^[A-Z]\w*Error$|^Boom$/;

export const HOLDS_CAUGHT_VALUE = /^(reason|cause|error)$/;

/** State that shows a failure to the user, as `setError` and `this.failed` do. */
export const SHOWS_FAILURE = /err|fail|invalid|problem|message|alert|status|success|\bok\b/i;

/** A class of errors that are an answer to the caller's input, as HTTP's 4xx are. */
export const BLAMES_CALLER = /^(Bad(Request|Param|Input)|Unauthori[sz]ed|Unauthenticated|Forbidden|UserInput)/;
