// Which shapes `recommended` reports. A shape is one of a rule's message ids.

/**
 * - `recommended`: reported with `report: "harmful"`, where the rule can name a source and a consequence.
 * - `strict`: reported only with `report: "all"`.
 * - `option`: another option turns it on, and `strict` sets that.
 */
type Tier = "recommended" | "strict" | "option";

type Shapes = Readonly<Partial<Record<Tier, readonly string[]>>>;

// prettier-ignore
export const SHAPES: Readonly<Record<string, Shapes>> = {
  "no-empty-catch": { recommended: ["hidesAction", "missing"], strict: ["empty", "emptyDespiteReason"] },
  "no-error-fallthrough": {
    recommended: [
      "missing", "callsAgain", "answersAgain", "goesOn", "announces", "logged", "unraised", "inTry", "perItem",
      "calledAtOnce", "afterStart", "neverCalled", "thrownPastCallback", "thrownByMessage",
    ],
    strict: ["resolves"],
  },
  "no-failing-handler": {
    recommended: [
      "readsUnset", "leavesUnset", "losesThis", "callsMissing", "neverCalled", "retriesForEver", "waitsBeforeReport",
    ],
  },
  "no-false-success": {
    recommended: [
      "exitsWithZero", "endsWithZero", "overridesExitCode", "exitsInFinally", "keepsZero", "commits",
      "rollsBackQuietly", "answersSuccess", "onlyCleansUp", "resolvesEarly", "outwaitsFailure",
    ],
  },
  "no-hanging-promise": {
    recommended: ["thrown", "awaited", "call", "chain", "handler", "event", "logged", "cutShort"],
  },
  "no-ineffective-try": { recommended: ["unawaited", "handedOver", "cleanup", "asyncLoop", "later", "syncWrapper"] },
  "no-skipped-cleanup": { recommended: ["skipped", "transaction", "busy", "cached", "piped"] },
  "no-swallowed-error": {
    recommended: [
      "logsWithoutError", "dropsOtherKinds", "looksLikeSuccess", "silentWrite", "neverRead", "leavesCallerWaiting",
      "unreturnedRejection", "returnedToNobody", "onlySignals", "settled", "result",
    ],
    strict: ["unused", "somePath", "listen"],
  },
  "no-swallowed-signal": { recommended: ["assertion", "signal"] },
  "no-unhandled-rejection": {
    recommended: [
      "dropped", "chain", "branch", "rethrown", "bridge", "unanswered", "unreturned", "callback", "timer", "listener",
      "loop", "request", "value", "held", "assertion", "lateAssertion", "action",
    ],
  },
  "no-unsafe-error-use": {
    recommended: ["nested", "stringify", "sent", "spread", "scope"],
    option: ["read", "cast", "annotation"],
  },
  "no-unsafe-finally": { recommended: ["discards", "signal", "replaces"] },
  "no-untyped-throw": { recommended: ["notError", "noReason", "event"], option: ["unknown", "callback"] },
  "no-useless-catch": { recommended: ["useless"] },
  "preserve-cause": { recommended: ["lost", "dropped"] },
  "require-error-listener": { recommended: ["unwatched", "piped", "input", "upgraded", "late", "cutShort"] },
  "require-status-check": { recommended: ["body", "write", "message", "command", "output", "exit", "value", "batch"] },
  "require-throw-assertion": { recommended: ["unchecked"] },
};

/** Whether `report: "harmful"` holds a shape back. One that is not in the table is unproven. */
export function isForStrict(rule: string, shape: string): boolean {
  const { recommended = [], option = [] } = SHAPES[rule] ?? {};
  return !recommended.includes(shape) && !option.includes(shape);
}
