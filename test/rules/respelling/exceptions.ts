// The twins whose verdict is not their example's. Each entry names a respelling, the rules, and what the twin holds.

/** Here the respelling says something else, so the verdict is right to change. */
export const OTHER_MEANINGS = [
  // It throws before there is a promise.
  ["`try` as `.catch()`", /no-swallowed-signal/, /headers\(\)\.catch/],
  // An array has no `catch`.
  ["`try` as `.catch()`", /no-ineffective-try/, /items\.map\(.*\)\.catch/],
  // A cast of the caught value is what this rule reports.
  ["a cast added", /no-unsafe-error-use/, /\be as any/],
  // Here `?.` is the remedy.
  ["`?.` added", /no-failing-handler/, /\b(link|client)\?\./],
  ["`?.` added", /no-unsafe-error-use/, /\.code\?\./],
  ["`?.` added", /require-status-check/, /\.stdout(\.toString\(\))?\?\./],
  // These rules ask whether a handler does anything else, or a function holds anything else.
  ["a log line added", /no-empty-catch|no-useless-catch|prefer-wrapper/, /console\.debug\("here"\)/],
  [
    "a log line added",
    /no-swallowed-error/,
    /(catch( \(\w+\))?|=>) \{\s+(const \{ code \} = e; )?console\.debug\("here"\)/,
  ],
  // Any file may call an exported function, so it is no longer known to be a step of a script.
  [
    "the callee in another file",
    /no-false-success|no-skipped-cleanup|require-error-listener/,
    /"\.\/other\.js"; (await )?\w+\(\);$/,
  ],
];

/** Here the rules fall short. */
export const MISSES = [
  // `return undefined` in a wrapper's handler is taken for a fallback, and `() => undefined` for nothing.
  ["an arrow as a `function`", /no-empty-catch/, /withCatchAsync\(.*return undefined/],
  // What runs after a handler is looked for only where that is written in place.
  ["a handler named", /no-error-fallthrough/, /attempt\(.*afterwards\)/],
  // A method that gives back its receiver, or a schema, is not followed through a name.
  [
    "a value through a `const`",
    /./,
    /const made = (res\.status|reply\.(code|resume)|input\.once|stream\.\w+|Name\.catch)\(/,
  ],
  // A call counts as a probe's input only inside its parentheses.
  ["a value through a `const`", /no-swallowed-error/, /const made = fill\(/],
  // A handler that another file makes is not read.
  ["the callee in another file", /no-swallowed-error/, /\.catch\(reset\(/],
];

export function isListed([name, rule, code], respelling, twin) {
  return name === respelling && rule.test(twin.example.rule) && code.test(twin.code);
}
