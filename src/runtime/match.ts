/* eslint-disable @typescript-eslint/no-explicit-any -- constructors and predicates may declare any parameters */
import { refuse, requireFunction } from "./arguments.ts";
import type { AnyFunction, Anything } from "./types.ts";

/** Classes with private constructors, and ES5 constructors, fit only the widest type of function. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
type SingleMatcher = string | ((error: any) => unknown) | Function | { [Symbol.hasInstance](value: any): boolean };

/** An error class, a `code` such as `"ENOENT"`, a predicate or type guard, or an array of these. */
export type Matcher = SingleMatcher | readonly Matcher[];

/** What is known of an error that `M` has matched. */
export type Matched<M> = M extends string
  ? Error & { code: M }
  : M extends readonly (infer Each)[]
    ? Matcher extends Each
      ? unknown
      : Matched<Each>
    : M extends { [Symbol.hasInstance](value: any): value is infer Instance }
      ? Instance
      : M extends abstract new (...args: any) => infer Instance
        ? Instance
        : M extends (error: any) => error is infer Guarded
          ? Guarded
          : M extends (error: any) => unknown
            ? unknown
            : M extends { prototype: infer Instance }
              ? unknown extends Instance
                ? unknown
                : Instance
              : unknown;

type Test = (error: unknown) => unknown;

/** Whether `fn` shows any sign that it is meant for `instanceof`. docs/runtime.md lists the signs. */
function isClass(fn: AnyFunction, prototype: object | undefined): unknown {
  return (
    // Its `constructor` has the default `Symbol.hasInstance` of its own realm, which may not be ours.
    fn[Symbol.hasInstance] !== fn.constructor?.[Symbol.hasInstance] ||
    (prototype &&
      (!Reflect.getOwnPropertyDescriptor(fn, "prototype")?.writable ||
        prototype.constructor !== fn ||
        Reflect.ownKeys(prototype).length > 1 ||
        Reflect.getPrototypeOf(Reflect.getPrototypeOf(prototype) ?? prototype) ||
        /this\.\w+ ?=[^=]/.test(String(fn))))
  );
}

/** Checks a matcher and turns it into a test. */
export function compileMatcher(caller: string, matcher: Matcher): Test {
  if (typeof matcher === "string") return (error) => (error as { code?: unknown } | undefined)?.code === matcher;
  if (Array.isArray(matcher)) {
    const tests = matcher.map((each: Matcher) => compileMatcher(caller, each));
    return (error) => tests.some((test) => test(error));
  }
  const fn = matcher as AnyFunction;
  if (!fn?.[Symbol.hasInstance]) refuse(caller, "a matcher");
  const prototype = fn.prototype as object | undefined;
  if (isClass(fn, prototype)) return (error) => error instanceof fn;
  // A plain `function` may still be a constructor. If so, it gets a spare `this` to fill, and returns nothing.
  return (error) => (prototype && error instanceof fn) || fn.call(prototype && { __proto__: prototype }, error);
}

/** Makes a handler that gives matching errors to `handler`, and rethrows the rest untouched. */
export function only<const M extends Matcher, This, Args extends unknown[], Recovered extends Anything>(
  matcher: M,
  handler: (this: This, error: Matched<M>, ...args: Args) => Recovered,
): (this: This, error: unknown, ...args: Args) => Recovered;
export function only(matcher: Matcher, handler: AnyFunction): AnyFunction {
  const matches = compileMatcher("only", matcher);
  requireFunction("only", handler);
  return function (this: unknown, error: unknown, ...args: unknown[]) {
    if (!matches(error)) throw error;
    return handler.call(this, error, ...args);
  };
}
