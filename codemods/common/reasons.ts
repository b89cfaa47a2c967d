/** Why a site is left alone, and what to do about it. docs/codemods.md lists the same names. */
export const ADVICE = {
  ignored: "An exception-hygiene-ignore comment keeps it.",
  generated: "The file is generated or minified. Run the codemod on its source.",
  "not-whole-body": "It is not the whole body of its callback. Run without --whole-body.",
  "inside-wrapper": "Its function is already passed to a runtime wrapper. Move it into a function of its own.",
  "classic-script": "The file may be a classic script, which cannot import. Add an import or export, or a require.",
  "sent-as-text": "The function may be sent elsewhere as text, where the runtime is not in scope. Keep the try/catch.",
  "hoisted-mock": "Mock factories run before the file's imports. Keep the try/catch.",
  finally: "It has a finally block, which no wrapper stands for. Put the try/catch inside a try/finally.",
  generator: "A generator cannot yield from an inner function. Move the try/catch into a plain function.",
  "dynamic-scope": "A direct eval or a with statement decides what its names mean. Remove that first.",
  "react-hook": "It calls a React hook, which may not move into an inner function. Call the hook before the try.",
  "optional-module": "It loads a module that bundlers treat as optional only inside a try. Keep the try/catch.",
  directive: "A block starts with a string, which in a function would be a directive. Remove the string.",
  "break-or-continue": "A break or continue leaves it. Move the loop's body into a callback, and use return.",
  "early-return": "It returns on some paths and goes on to later code on others. Move that code into the try.",
  "hoisted-name": "A var or function declared in it outlives its block. Declare it before the try, or use let.",
  "unawaited-return":
    "It returns what may be a promise without await, and a wrapper would wait for it. Write `return await`.",
  "await-in-catch": "Only the catch awaits, so a wrapper would delay the path that succeeds. Keep the try/catch.",
  "conditional-await":
    "The try awaits only on some paths, so a wrapper would delay the code after it. Await on every path.",
  "compiled-await":
    "A compiler restores context after each await of this callback, but not of an inner function. Keep the try/catch.",
  comment: "A comment stands where the rewrite has no place for it. Move it inside a block or above the try.",
  "may-change-types": "It may have other types inside a function. Run with type-checking to find out.",
  "type-error":
    "Every form adds a type error or changes an exported type. Annotate its result, or keep narrowed values in constants.",
  "deliberate-throw": "The throw that ends the try may be the error under test. Write a fail() call if it is not.",
  "code-in-message": "The failure's message runs code, which may be what throws. Keep the try/catch.",
  "name-clash": "The catch declares a name that means something else in the try. Rename one of them.",
  "counted-assertions": "The runner counts assertions, and the rewrite would remove one. Keep the try/catch.",
} as const;

export type Reason = keyof typeof ADVICE;

export function explain(reason: Reason): string {
  return `${reason}: ${ADVICE[reason]}`;
}
