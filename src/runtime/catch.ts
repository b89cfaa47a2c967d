import { requireFunction } from "./arguments.ts";
import { absorb, guard, guardAsync } from "./guard.ts";
import type { AnyFunction, Anything, Callback, Handler, Wrapper } from "./types.ts";

/** Wraps `fn` so that, when it throws, the call returns `handler(error, ...args)`. */
export function withCatch<
  This,
  Args extends unknown[],
  Value extends Anything,
  Recovered extends Anything,
  Given extends unknown[] = never,
>(
  fn: Callback<This, Args, Value>,
  handler: Handler<This, Args, Given, Recovered>,
): Wrapper<This, Args, Given, Value | Recovered>;
/** The same, for generic code: TypeScript will not drop parameters that it does not know yet. */
export function withCatch<This, Args extends unknown[], Value extends Anything, Recovered extends Anything>(
  fn: Callback<This, Args, Value>,
  handler: Callback<This, [error: unknown], Recovered>,
): Callback<This, Args, Value | Recovered>;
export function withCatch(fn: AnyFunction, handler: AnyFunction): AnyFunction {
  return guard("withCatch", fn, handler);
}

/** Wraps `fn` so that, when it throws or rejects, the call resolves to `handler(error, ...args)`. */
export function withCatchAsync<
  This,
  Args extends unknown[],
  Value extends Anything,
  Recovered extends Anything,
  Given extends unknown[] = never,
>(
  fn: Callback<This, Args, Value>,
  handler: Handler<This, Args, Given, Recovered>,
): Wrapper<This, Args, Given, Promise<Awaited<Value> | Awaited<Recovered>>>;
/** The same, for generic code: TypeScript will not drop parameters that it does not know yet. */
export function withCatchAsync<This, Args extends unknown[], Value extends Anything, Recovered extends Anything>(
  fn: Callback<This, Args, Value>,
  handler: Callback<This, [error: unknown], Recovered>,
): Callback<This, Args, Promise<Awaited<Value> | Awaited<Recovered>>>;
export function withCatchAsync(fn: AnyFunction, handler: AnyFunction): AnyFunction {
  return guardAsync("withCatchAsync", fn, handler);
}

/** Wraps `fn` so that, when it throws, the call returns `value`. */
export function withFallback<This, Args extends unknown[], Value extends Anything, Fallback extends Anything>(
  fn: Callback<This, Args, Value>,
  value: Fallback,
): Callback<This, Args, Value | Fallback>;
export function withFallback(fn: AnyFunction, value: unknown): AnyFunction {
  return guard("withFallback", fn, () => value);
}

/** Wraps `fn` so that, when it throws or rejects, the call resolves to `value`. */
export function withFallbackAsync<This, Args extends unknown[], Value extends Anything, Fallback extends Anything>(
  fn: Callback<This, Args, Value>,
  value: Fallback,
): Callback<This, Args, Promise<Awaited<Value> | Awaited<Fallback>>>;
export function withFallbackAsync(fn: AnyFunction, value: unknown): AnyFunction {
  return guardAsync("withFallbackAsync", fn, () => value);
}

/** try/catch as an expression: returns `fn()` or, if that throws, `handler(error)`. */
export function attempt<Value extends Anything, Recovered extends Anything>(
  fn: () => Value,
  handler: (error: unknown) => Recovered,
): Value | Recovered;
export function attempt(fn: () => unknown, handler: AnyFunction): unknown {
  requireFunction("attempt", fn);
  requireFunction("attempt", handler);
  try {
    return fn();
  } catch (error) {
    return absorb("attempt", handler, error, undefined, []);
  }
}

/** Resolves to `fn()` or, if that throws or rejects, to `handler(error)`. */
export function attemptAsync<Value extends Anything, Recovered extends Anything>(
  fn: () => Value,
  handler: (error: unknown) => Recovered,
): Promise<Awaited<Value> | Awaited<Recovered>>;
export async function attemptAsync(fn: AnyFunction, handler: AnyFunction): Promise<unknown> {
  return await guardAsync("attemptAsync", fn, handler)();
}
