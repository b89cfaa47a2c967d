// Options of `cases()`, apart from the harness so that reading them loads no compiler.
export const RUNTIME = `import { attempt, attemptAsync, only, toError, withCatch, withCatchAsync, withFallback, withFallbackAsync, withRethrow } from "exception-hygiene-runtime";\n`;

export const TYPESCRIPT = { languages: ["ts", "typed"] };
export const TYPED = { languages: ["typed"] };
