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

/** Gives `translated` the cause `error`, unless it has a cause, is frozen, or would close a cycle. */
export function linkCause(translated: unknown, error: unknown): unknown {
  // A primitive can hold no cause.
  if (!isObject(translated)) {
    const primitive = translated as string | number | undefined;
    return primitive ? new Error(String(primitive), { cause: error }) : error;
  }
  // A class that declares the field sets it to undefined.
  if (inspect(() => (translated as Error).cause) === undefined && !causes(error).includes(translated)) {
    // Not enumerable, like the one that `new Error(message, { cause })` makes.
    Reflect.defineProperty(translated, "cause", { value: error, writable: true, configurable: true });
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
