// Each name was found in the source of ESLint 10.17, typescript-eslint 8.74, eslint-plugin-promise 7.3, -n 18.6 or
// -jest 29.18 (24.7 for `no-try-expect`), or in the schema of Biome 2.6.

const FLOATING = "no-floating-promises catch-or-return noFloatingPromises";
const UNREAD_CALLBACK_ERROR = "handle-callback-err";

/** For each of our rules, the rules of other tools that say the same, without their plugin's prefix. */
export const PEER_RULES: Readonly<Record<string, string | undefined>> = {
  "no-empty-catch": `no-empty no-empty-function noEmptyBlockStatements ${UNREAD_CALLBACK_ERROR}`,
  "no-error-fallthrough": "callback-return no-multiple-resolved",
  "no-hanging-promise": `no-async-promise-executor noAsyncPromiseExecutor no-misused-promises ${FLOATING}`,
  "no-ineffective-try": `return-await ${FLOATING}`,
  "no-swallowed-error": UNREAD_CALLBACK_ERROR,
  "no-unhandled-rejection": `no-misused-promises noMisusedPromises valid-expect valid-expect-in-promise ${FLOATING}`,
  "no-unsafe-error-use": "no-unsafe-member-access use-unknown-in-catch-callback-variable",
  "no-unsafe-finally": "no-unsafe-finally noUnsafeFinally no-return-in-finally",
  "no-untyped-throw": "no-throw-literal only-throw-error prefer-promise-reject-errors useThrowOnlyError",
  "no-useless-catch": "no-useless-catch noUselessCatch",
  "preserve-cause": "preserve-caught-error useErrorCause",
  "require-throw-assertion": "no-conditional-expect no-try-expect",
};
