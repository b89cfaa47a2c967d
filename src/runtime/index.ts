// The CommonJS build is strict only if this says so. Without it, wrappers would replace a missing or primitive `this`.
"use strict";

// This order puts similar code together, which keeps the gzipped bundle under 3 KB.
export { wrapMethods } from "./wrap-methods.ts";
export { causes, findCause, toError } from "./causes.ts";
export { expectThrow, expectThrowAsync } from "./expect-throw.ts";
export { RetryError, withRetry, type FailedAttempt, type RetryOptions } from "./retry.ts";
export { only, type Matched, type Matcher } from "./match.ts";
export { observeErrors, type ErrorListener, type WrapperName } from "./observe.ts";
export { partition, resultOf, resultOfAsync, unwrap, withResult, withResultAsync, type Result } from "./result.ts";
export { withRethrow, withRethrowAsync } from "./rethrow.ts";
export { runAll, runAllAsync } from "./run-all.ts";
export { translateErrors, translateErrorsAsync } from "./translate-errors.ts";
export { withOrigin, withOriginAsync } from "./origin.ts";
export { attempt, attemptAsync, withCatch, withCatchAsync, withFallback, withFallbackAsync } from "./catch.ts";
