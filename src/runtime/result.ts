import { refuse, requireFunction } from "./arguments.ts";
import { guard, guardAsync } from "./guard.ts";
import type { AnyFunction, Callback } from "./types.ts";

/** The outcome of a call. It narrows on `ok`. */
export type Result<Value> = { ok: true; value: Value } | { ok: false; error: unknown };

const failure = (error: unknown): Result<never> => ({ ok: false, error });

function capture(name: "withResult" | "resultOf", fn: AnyFunction): AnyFunction {
  requireFunction(name, fn);
  return guard(
    name,
    function (this: unknown, ...args: unknown[]) {
      return { ok: true, value: fn.apply(this, args) };
    },
    failure,
    fn.length,
  );
}

function captureAsync(name: "withResultAsync" | "resultOfAsync", fn: AnyFunction): AnyFunction {
  requireFunction(name, fn);
  return guardAsync(
    name,
    async function (this: unknown, ...args: unknown[]) {
      return { ok: true, value: await fn.apply(this, args) };
    },
    failure,
    fn.length,
  );
}

/** Wraps `fn` so that a call returns a `Result` and never throws. */
export function withResult<This, Args extends unknown[], Value>(
  fn: Callback<This, Args, Value>,
): Callback<This, Args, Result<Value>>;
export function withResult(fn: AnyFunction): AnyFunction {
  return capture("withResult", fn);
}

/** Wraps `fn` so that a call resolves to a `Result` and never rejects. */
export function withResultAsync<This, Args extends unknown[], Value>(
  fn: Callback<This, Args, Value>,
): Callback<This, Args, Promise<Result<Awaited<Value>>>>;
export function withResultAsync(fn: AnyFunction): AnyFunction {
  return captureAsync("withResultAsync", fn);
}

/** Calls `fn` now and returns its outcome. */
export function resultOf<Value>(fn: () => Value): Result<Value>;
export function resultOf(fn: AnyFunction): unknown {
  return capture("resultOf", fn)();
}

/** Calls `fn` now and resolves to its outcome. */
export function resultOfAsync<Value>(fn: () => Value): Promise<Result<Awaited<Value>>>;
export async function resultOfAsync(fn: AnyFunction): Promise<unknown> {
  return await captureAsync("resultOfAsync", fn)();
}

/** Without this check, a promise of a result would pass for a failure whose error is `undefined`. */
function isOk<Value>(caller: string, result: Result<Value>): result is { ok: true; value: Value } {
  return typeof result?.ok === "boolean" ? result.ok : refuse(caller, "a Result");
}

/** Returns the value of a success, or throws the error of a failure. */
export function unwrap<Value>(result: Result<Value>): Value {
  if (isOk("unwrap", result)) return result.value;
  throw result.error;
}

/** Splits results into their values and their errors, each in order. */
export function partition<Value>(results: Iterable<Result<Value>>): { values: Value[]; errors: unknown[] } {
  const values: Value[] = [];
  const errors: unknown[] = [];
  for (const result of results) {
    if (isOk("partition", result)) values.push(result.value);
    else errors.push(result.error);
  }
  return { values, errors };
}
