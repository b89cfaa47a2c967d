/** Why a site is left alone, and what to do about it. docs/codemods.md lists the same names. */
export const ADVICE = {
  ignored: "An exception-hygiene-ignore comment keeps it.",
  generated: "The file is generated or minified. Run the codemod on its source.",
  "not-whole-body": "It is not the whole body of its callback. Run without --whole-body.",
  "not-shorter": "A wrapper would not make it shorter and plainer. Without --shorter it is rewritten.",
  "inside-wrapper": "Its function is already passed to a runtime wrapper. Keep the try/catch.",
  "expected-throw": "It is how a test expects an error. The expect-throw codemod is for that.",
  "classic-script": "The file may be a classic script, which cannot import. If it is a module, add `export {}`.",
  "sent-as-text": "The function may be sent elsewhere as text, where the runtime is not in scope. Keep the try/catch.",
  sandboxed: "The file may be an Electron preload script, whose sandbox cannot load the runtime. Keep the try/catch.",
  "hoisted-mock": "Mock factories run before the file's imports. Keep the try/catch.",
  finally: "It has a finally block, which no wrapper stands for. Keep the try/catch.",
  generator: "A generator cannot yield from an inner function. Keep the try/catch.",
  "dynamic-scope": "A direct eval or a with statement decides what its names mean. Keep the try/catch.",
  "react-hook": "It calls a React hook, which may not move into an inner function. Keep the try/catch.",
  "optional-module": "It loads a module that bundlers treat as optional only inside a try. Keep the try/catch.",
  directive: "A block starts with a string, which in a function would be a directive. Remove it if it does nothing.",
  "break-or-continue": "A break or continue leaves it, and cannot leave a function. Keep the try/catch.",
  "early-return": "It returns on some paths and goes on to later code on others. Keep the try/catch.",
  "hoisted-name": "A var or function declared in it outlives its block. Keep the try/catch.",
  "unawaited-return":
    "It returns what may be a promise without await, and a wrapper would wait for it. Write `return await` only if the catch should see its rejection.",
  "await-in-catch": "Only the catch awaits, so a wrapper would delay the path that succeeds. Keep the try/catch.",
  "conditional-await":
    "The try awaits only on some paths, so a wrapper would delay the code after it. Keep the try/catch.",
  "code-after-await":
    "The try awaits, and the code after it would run later and in another async context. Keep the try/catch.",
  "catch-timing": "A handler would run a microtask later than the catch, and here that could show. Keep the try/catch.",
  "compiled-await":
    "A compiler restores context after each await of this callback, but not of an inner function. Keep the try/catch.",
  "assigns-outer":
    "It assigns a variable that later code reads, and TypeScript does not see an assignment in an inner function. Keep the try/catch.",
  comment: "A comment stands where the rewrite has no place for it. Move it inside a block or above the try.",
  "may-change-types": "It may have other types inside a function. Run with type-checking to find out.",
  "type-error": "Every form adds a type error or changes an exported type. Keep the try/catch.",
  "deliberate-throw": "What ends the try may throw the error under test. If it does not, write fail() with no message.",
  "thrown-promise": "What it catches may be a promise, which an async assertion would wait for. Keep the try/catch.",
  "code-in-message": "The failure's message runs code, which may be what throws. Keep the try/catch.",
  "hidden-failure": "Its failure is reported to the runner, and a thrown one might be caught here. Keep the try/catch.",
  "name-clash": "The catch declares a name that means something else in the try. Rename one of them.",
  "counted-assertions": "The runner counts assertions, and the rewrite would change their number. Keep the try/catch.",
  "no-assertion": "The test's assertion library is not known to have an assertion for it. Run without --no-runtime.",
  "inexact-checks":
    "The library's own assertion cannot check the error as exactly and briefly as the test does. Run without --no-runtime.",
  "sync-throw": "The call may throw before it gives the promise that the assertion needs. Run without --no-runtime.",
} as const;

export type Reason = keyof typeof ADVICE;

export function explain(reason: Reason): string {
  return `${reason}: ${ADVICE[reason]}`;
}

/** The one reason whose sites are counted and not listed: they are many, and nothing is wrong with them. */
export const NOT_SHORTER = explain("not-shorter");
