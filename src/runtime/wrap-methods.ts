/* eslint-disable @typescript-eslint/no-explicit-any -- `wrap` must accept methods with any parameters */
import { refuse, requireFunction } from "./arguments.ts";
import { isObject } from "./causes.ts";
import type { Result } from "./result.ts";
import type { AnyFunction } from "./types.ts";

/** Stands for what a method returns. Where it ends up in the result of `wrap` shows what `wrap` does to types. */
interface MethodValue {
  readonly "what the method returns": never;
}

/** `Shape`, with `Value` in the place of `MethodValue`. */
type Substitute<Shape, Value> = Shape extends MethodValue
  ? Value
  : Shape extends Promise<infer Inner>
    ? Promise<Substitute<Inner, Awaited<Value>>>
    : Shape extends Extract<Result<MethodValue>, { ok: true }>
      ? { ok: true; value: Value }
      : Shape;

/** A `wrap` that changes no types keeps `Target` whole, with its overloads and generic methods. */
type View<Target, Shape> = [Shape] extends [MethodValue]
  ? Target
  : {
      [Key in keyof Target]: Key extends symbol | keyof typeof Object.prototype
        ? Target[Key]
        : Wrapped<Target[Key], Shape>;
    };

type Wrapped<Member, Shape> = Member extends (...args: infer Args) => infer Value
  ? (...args: Args) => Substitute<Shape, Value>
  : Member;

/** Returns a live view of `object` whose methods are bound to it and passed through `wrap`. */
export function wrapMethods<Target extends object, Shape>(
  object: Target,
  wrap: (method: (...args: any[]) => MethodValue) => (...args: any[]) => Shape,
): View<Target, Shape>;
export function wrapMethods(object: object, wrap: AnyFunction): unknown {
  if (!isObject(object)) refuse("wrapMethods", "an object");
  requireFunction("wrapMethods", wrap);
  const wrapped = new Map<unknown, unknown>();

  // A proxy must return a frozen target's own methods, so the target is a stand-in, callable if the object is.
  return new Proxy(typeof object === "function" ? (object.bind(object) as object) : {}, {
    get(_, key) {
      const value = (object as Record<PropertyKey, unknown>)[key];
      if (typeof value !== "function" || key === "constructor" || /^class\b/.test(String(value))) return value;
      // The language calls these itself, as in `for…of` and `${view}`, and needs their results unchanged.
      if (typeof key === "symbol" || key in {}) return value.bind(object) as unknown;
      if (!wrapped.has(value)) wrapped.set(value, wrap(value.bind(object)));
      return wrapped.get(value);
    },
    set: (_, key, value) => Reflect.set(object, key, value),
    has: (_, key) => key in object,
    deleteProperty: (_, key) => Reflect.deleteProperty(object, key),
    ownKeys: () => Reflect.ownKeys(object),
    getPrototypeOf: () => Reflect.getPrototypeOf(object),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
}
