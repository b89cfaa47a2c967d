import { inspect } from "./causes.ts";
import { guard, guardAsync } from "./guard.ts";
import type { AnyFunction, Callback } from "./types.ts";

function rethrowFrom(origin: Error): AnyFunction {
  return (error: Error) => {
    // A frozen error, or a value without a stack, passes as it is.
    inspect(() => {
      // Only some engines begin a stack with the error's name.
      const frames = `\nCallback made:\n${origin.stack!.replace(/^Error.*\n/, "")}`;
      if (!error.stack!.includes(frames)) error.stack += frames;
    });
    throw error;
  };
}

/** Wraps `fn` so that the stack of an error that it throws also shows where `withOrigin` was called. */
export function withOrigin<This, Args extends unknown[], Value>(
  fn: Callback<This, Args, Value>,
): Callback<This, Args, Value>;
export function withOrigin(fn: AnyFunction): AnyFunction {
  return guard("withOrigin", fn, rethrowFrom(new Error()));
}

/** Like `withOrigin`, for rejections too. */
export function withOriginAsync<This, Args extends unknown[], Value>(
  fn: Callback<This, Args, Value>,
): Callback<This, Args, Promise<Awaited<Value>>>;
export function withOriginAsync(fn: AnyFunction): AnyFunction {
  return guardAsync("withOriginAsync", fn, rethrowFrom(new Error()));
}
