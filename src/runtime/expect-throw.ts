import { requireFunction } from "./arguments.ts";
import { compileMatcher, type Matched, type Matcher } from "./match.ts";

/** Checks the arguments before `fn` runs, and returns the check for what it throws. */
function expectation(caller: string, fn: unknown, matcher: Matcher = () => true): (error: unknown) => unknown {
  requireFunction(caller, fn);
  const matches = compileMatcher(caller, matcher);
  return (error) => {
    if (matches(error)) return error;
    throw new Error(`${caller}: expected a matching error`, { cause: error });
  };
}

/** Returns what `fn` throws. Fails if it throws nothing, or something that does not match. */
export function expectThrow(fn: () => unknown): unknown;
export function expectThrow<const M extends Matcher>(fn: () => unknown, matcher: M): Matched<M>;
export function expectThrow(fn: () => unknown, matcher?: Matcher): unknown {
  const check = expectation("expectThrow", fn, matcher);
  try {
    fn();
  } catch (error) {
    return check(error);
  }
  throw new Error("expectThrow: expected an error");
}

/** Resolves to what `fn` throws or rejects with. Fails if it succeeds, or the error does not match. */
export function expectThrowAsync(fn: () => unknown): Promise<unknown>;
export function expectThrowAsync<const M extends Matcher>(fn: () => unknown, matcher: M): Promise<Matched<M>>;
export async function expectThrowAsync(fn: () => unknown, matcher?: Matcher): Promise<unknown> {
  const check = expectation("expectThrowAsync", fn, matcher);
  try {
    await fn();
  } catch (error) {
    return check(error);
  }
  throw new Error("expectThrowAsync: expected an error");
}
