import { compileMatcher, type Matched, type Matcher } from "./match.ts";

/** Ends a chain whose `cause` getter makes a new error every time. */
const longestChain = 1e6;

export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** Reads a property of a thrown value. A getter or proxy that throws must not replace the error being handled. */
export function peek(value: unknown, key: string): unknown {
  try {
    return (value as Record<string, unknown> | undefined)?.[key];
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
    const cause = peek(link, "cause");
    if (cause !== undefined && chain.size < longestChain) chain.add(cause);
  }
  return [...chain];
}

/** The first of `causes(error)` that matches. */
export function findCause<const M extends Matcher>(error: unknown, matcher: M): Matched<M> | undefined;
export function findCause(error: unknown, matcher: Matcher): unknown {
  const matches = compileMatcher("findCause", matcher);
  return causes(error).find((link) => matches(link));
}

/** Gives `translated` the cause `error`, unless it has a cause, cannot take one, or would close a cycle. */
export function linkCause(translated: unknown, error: unknown): unknown {
  if (isObject(translated) && !("cause" in translated) && !causes(error).includes(translated)) {
    // Not enumerable, like the one that `new Error(message, { cause })` makes.
    Reflect.defineProperty(translated, "cause", { value: error, writable: true, configurable: true });
  }
  return translated;
}
