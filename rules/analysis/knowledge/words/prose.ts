// What the English of a comment or a message suggests.

/** "Hack for Safari" opens a sentence, while `HACK` and `hack:` are markers. */
export const REMINDER = /^\W*((todo|fixme|xxx|tbd|wip)\b|hack\s*([:(!]|$))|[([](todo|fixme|tbd)[)\]]\W*$/i;

/** Words that put up with a failure, or foresee one. The bare nouns are not enough: "Fetch the error logs". */
export const TOLERANCE = new RegExp(
  String.raw`\b(${[
    String.raw`ignor|swallow|suppress|silen[ct]|tolerat|harmless|crash|optional|unhandled|uncaught|non.?(fatal|critical)`,
    String.raw`best.effort|fire.and.forget|fall(s|ing)?.?back|(don'?t|do not|doesn'?t|does not) (care|matter)`,
    String.raw`(fails|failures?|failing|throws|throwing|thrown|rejects|rejections?|exceptions?|catch|caught|handled)\b`,
    String.raw`(may|might|can|could|will|would|should|must|not|never|to|\w+n'?t) (\w+ )?(fail|throw|reject|error)\b`,
    String.raw`(if|when|unless|case|on|any|no) (\w+ ){0,3}(fail(ed)?|err(or)?s?|missing)\b`,
    String.raw`(an|this|that|these|those|such) errors?\b|errors? (is|are|was|were|here|from|will|would|means?|when|if|handl)`,
    String.raw`(is|are|be) missing|(may|might) (not|already)|if (it )?(exists|possible|available)`,
  ].join("|")})`,
  "i",
);

/** A function's comment is about all of it, so it has to say what becomes of a failure. */
export const PROMISES_TOLERANCE = new RegExp(
  [
    String.raw`\b(null|undefined|false|empty|nothing|defaults?|fall(s|ing)?.?back)\b[^.]{0,60}\b(if|when|on|in case)\b[^.]{0,60}\b(can(no|')t|could(n't| not)|fail(s|ed|ure)?|errors?|throws|invalid|malformed|un\w+able)\b`,
    String.raw`\b(ignor|swallow|suppress)\w* (\w+ ){0,2}(error|failure|exception)|(error|failure|exception)s are (\w+ )?(ignored|swallowed|suppressed)`,
    String.raw`best.effort|fire.and.forget|(never|not|n't) (throw|reject)s?(\.|,|$)|fails? silently|silently fail`,
  ].join("|"),
  "i",
);

/** A comment below a handler is about what comes next, unless it looks back at the failure. */
export const LOOKS_BACK =
  /\b(if|when) (\w+ ){1,3}(failed|threw)\b|\bif (that|the above) fails|^(otherwise,? )?fall(ing)? ?back\b/i;

/** A log message that says why the work goes on. */
export const SAYS_WHY = /\b(ignor(ing|ed)|skipping|falling back|(may|might) not)\b/i;

export const SAYS_UNREACHABLE =
  /\b(?:unreachable code|invariant|(?:should|can) ?(?:never|not|n't|'t) (?:happen|be reached|get here))\b|["'`]unreachable\W*["'`]/i;

/** A command line that only shows whether a program is there. */
export const ASKS_IF_INSTALLED = /^(which|where|command -v) \S+$|^\S+ (--version|version|-v)$/;

/** A message that says only that something failed, and so names no cause. */
export const SAYS_FAILED = /\b(fail(s|ed|ure)?|errors?|could(n['’]t| not)|can(no|['’])t|unable|not able|went wrong)\b/i;

/** A message that tells a person what is wrong with their input. */
export const SAYS_INVALID = /\b(invalid\w*|malformed|not (a |an )?valid|must|expected|(unable|failed) to parse)\b/i;
