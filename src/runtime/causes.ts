import { compileMatcher, type Matched, type Matcher } from "./match.ts";

export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** Inspects a thrown value. A getter or proxy that throws must not replace the error being handled. */
export function inspect<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    // What cannot be read counts as absent.
    return undefined;
  }
}

/** The error, its `cause`, that one's `cause`, and so on. Each appears once, even in a cycle. */
export function causes(error: unknown): unknown[] {
  const chain = new Set([error]);
  // A Set's iterator also visits what is added on the way.
  for (const link of chain) {
    const cause = inspect(() => (link as Error).cause);
    // The limit ends a chain whose `cause` getter makes a new error every time.
    if (cause !== undefined && chain.size < 1e6) chain.add(cause);
  }
  return [...chain];
}

/** The first of `causes(error)` that matches. */
export function findCause<const M extends Matcher>(error: unknown, matcher: M): Matched<M> | undefined;
export function findCause(error: unknown, matcher: Matcher): unknown {
  return causes(error).find(compileMatcher("findCause", matcher));
}

/**
 * A class that declares the field `cause` makes it enumerable and undefined. That of `new Error(text, { cause })` is not
 * enumerable, and a built-in class declares none: there, `undefined` is the caller's choice.
 */
function lacksCause(value: object): boolean {
  if (!("cause" in value)) return true;
  const isField = {}.propertyIsEnumerable.call(value, "cause") && value.cause === undefined;
  return isField && !/\[native code]/.test(String(value.constructor ?? Object));
}

/** Gives `translated` the cause `error`, unless it has a cause, cannot take one, or would close a cycle. */
export function linkCause(translated: unknown, error: unknown): unknown {
  // A translator that only logs, or that forgets a case, must not lose the error.
  if (translated === undefined) return error;
  if (isObject(translated) && inspect(() => lacksCause(translated)) && !causes(error).includes(translated)) {
    // Like the one that `new Error(message, { cause })` makes, so that JSON does not show it.
    Reflect.defineProperty(translated, "cause", {
      value: error,
      writable: true,
      configurable: true,
      enumerable: false,
    });
  }
  return translated;
}

/** Returns an Error from any realm as it is, and any other value as the `cause` of a new one. */
export function toError(value: unknown): Error {
  if (inspect(() => value instanceof Error || /(Error|Exception)]/.test({}.toString.call(value))))
    return value as Error;
  const message =
    inspect(() => {
      if (!isObject(value)) return String(value);
      return typeof (value as Error).message === "string" ? (value as Error).message : JSON.stringify(value);
    }) ??
    // JSON refuses a cycle and a BigInt, but takes one level of text.
    inspect(() => JSON.stringify(value, (key, item) => (key ? inspect(() => String(item)) : value))) ??
    typeof value;
  return new Error(message, { cause: value });
}
