/* eslint-disable prefer-rest-params, @typescript-eslint/no-unused-vars --
   Parameters are declared only to set `length`, which is many times faster than defining it afterwards.
   Only `arguments` can then tell how many were passed. */
import { requireFunction } from "./arguments.ts";
import { isInsideListener, notify, type WrapperName } from "./observe.ts";
import type { AnyFunction } from "./types.ts";

/** The handlers of the extra wrappers here always throw, so observers never see their names. */
type Guarding = WrapperName | `${"withRethrow" | "withOrigin"}${"" | "Async"}`;

function setLength(fn: AnyFunction, length: number): AnyFunction {
  if (length) Reflect.defineProperty(fn, "length", { value: length });
  return fn;
}

/** Runs the handler. The error counts as absorbed only if the handler returns. */
export function absorb(
  name: Guarding,
  handler: AnyFunction,
  error: unknown,
  self: unknown,
  args: Iterable<unknown>,
): unknown {
  const value = handler.call(self, error, ...args);
  notify(error, name as WrapperName);
  return value;
}

/** Makes a function that calls `fn` in a try block. Each arity has its own try, to spare successes a second call. */
export function guard(name: Guarding, fn: AnyFunction, handler: AnyFunction, length?: number): AnyFunction {
  requireFunction(name, fn);
  requireFunction(name, handler);
  switch ((length ??= fn.length)) {
    case 1:
      return function (this: unknown, _a: unknown) {
        try {
          return fn.apply(this, arguments as never);
        } catch (error) {
          return absorb(name, handler, error, this, arguments);
        }
      };
    case 2:
      return function (this: unknown, _a: unknown, _b: unknown) {
        try {
          return fn.apply(this, arguments as never);
        } catch (error) {
          return absorb(name, handler, error, this, arguments);
        }
      };
    case 3:
      return function (this: unknown, _a: unknown, _b: unknown, _c: unknown) {
        try {
          return fn.apply(this, arguments as never);
        } catch (error) {
          return absorb(name, handler, error, this, arguments);
        }
      };
    default:
      return setLength(function (this: unknown) {
        try {
          return fn.apply(this, arguments as never);
        } catch (error) {
          return absorb(name, handler, error, this, arguments);
        }
      }, length);
  }
}

/** Gives an async function that takes only a rest parameter the given `length`. It stays a real async function. */
export function withAsyncLength(length: number, run: AnyFunction): AnyFunction {
  switch (length) {
    case 1:
      return async function (this: unknown, _a: unknown) {
        return await run.apply(this, arguments as never);
      };
    case 2:
      return async function (this: unknown, _a: unknown, _b: unknown) {
        return await run.apply(this, arguments as never);
      };
    case 3:
      return async function (this: unknown, _a: unknown, _b: unknown, _c: unknown) {
        return await run.apply(this, arguments as never);
      };
    default:
      return setLength(run, length);
  }
}

/** Like `guard`, but waits for `fn` and for the handler. */
export function guardAsync(name: Guarding, fn: AnyFunction, handler: AnyFunction, length?: number): AnyFunction {
  requireFunction(name, fn);
  requireFunction(name, handler);
  return withAsyncLength(length ?? fn.length, async function (this: unknown, ...args: unknown[]) {
    const muted = isInsideListener();
    try {
      return await fn.apply(this, args);
    } catch (error) {
      const value = await handler.call(this, error, ...args);
      if (!muted) notify(error, name as WrapperName);
      return value;
    }
  });
}
