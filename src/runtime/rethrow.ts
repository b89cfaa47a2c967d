import { requireFunction } from "./arguments.ts";
import { linkCause } from "./causes.ts";
import { guard, guardAsync } from "./guard.ts";
import type { AnyFunction, Anything, Callback, Handler, Wrapper } from "./types.ts";

/** Wraps `fn` so that, when it throws, the call throws `translate(error, ...args)` with the error as its `cause`. */
export function withRethrow<This, Args extends unknown[], Value extends Anything, Given extends unknown[] = never>(
  fn: Callback<This, Args, Value>,
  translate: Handler<This, Args, Given, unknown>,
): Wrapper<This, Args, Given, Value>;
/** The same, for generic code: TypeScript will not drop parameters that it does not know yet. */
export function withRethrow<This, Args extends unknown[], Value extends Anything>(
  fn: Callback<This, Args, Value>,
  translate: Callback<This, [error: unknown], unknown>,
): Callback<This, Args, Value>;
export function withRethrow(fn: AnyFunction, translate: AnyFunction): AnyFunction {
  requireFunction("withRethrow", translate);
  return guard("withRethrow", fn, function (this: unknown, ...failure: unknown[]) {
    throw linkCause(translate.apply(this, failure), failure[0]);
  });
}

/** Like `withRethrow`, for rejections too. `translate` may be async. */
export function withRethrowAsync<This, Args extends unknown[], Value extends Anything, Given extends unknown[] = never>(
  fn: Callback<This, Args, Value>,
  translate: Handler<This, Args, Given, unknown>,
): Wrapper<This, Args, Given, Promise<Awaited<Value>>>;
/** The same, for generic code: TypeScript will not drop parameters that it does not know yet. */
export function withRethrowAsync<This, Args extends unknown[], Value extends Anything>(
  fn: Callback<This, Args, Value>,
  translate: Callback<This, [error: unknown], unknown>,
): Callback<This, Args, Promise<Awaited<Value>>>;
export function withRethrowAsync(fn: AnyFunction, translate: AnyFunction): AnyFunction {
  requireFunction("withRethrowAsync", translate);
  return guardAsync("withRethrowAsync", fn, async function (this: unknown, ...failure: unknown[]) {
    throw linkCause(await translate.apply(this, failure), failure[0]);
  });
}
