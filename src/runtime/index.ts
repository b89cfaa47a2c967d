// The CommonJS build is strict only if this says so. Without it, wrappers would replace a missing or primitive `this`.
"use strict";

export { attempt, attemptAsync, withCatch, withCatchAsync, withFallback, withFallbackAsync } from "./catch.ts";
export { causes, findCause } from "./causes.ts";
export { expectThrow, expectThrowAsync } from "./expect-throw.ts";
export { only, type Matched, type Matcher } from "./match.ts";
export { observeErrors, type ErrorListener, type WrapperName } from "./observe.ts";
export { withRethrow, withRethrowAsync } from "./rethrow.ts";
