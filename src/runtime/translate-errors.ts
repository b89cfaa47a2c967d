import { refuse, requireFunction } from "./arguments.ts";
import { withRethrow, withRethrowAsync } from "./rethrow.ts";
import type { AnyFunction } from "./types.ts";

type AnyIterator = Partial<Record<"next" | "return", AnyFunction>>;
type Source = Iterable<unknown> & Partial<Record<symbol, () => AnyIterator>>;
type Translate = (error: unknown) => unknown;

async function* awaitEach(items: Iterable<unknown>): AsyncGenerator<unknown> {
  for (const item of items) yield await item;
}

/** Not a generator, since one that is closed before its first step would leave the source open. */
function translating(
  caller: string,
  source: Source,
  translate: Translate,
  protocol: symbol,
  rethrowing: (fn: AnyFunction, translate: Translate) => AnyFunction,
): object {
  if (!source?.[protocol] && !source?.[Symbol.iterator]) refuse(caller, "an iterable");
  requireFunction(caller, translate);
  let iterator: AnyIterator | undefined;
  const forward = (step: keyof AnyIterator): AnyFunction =>
    rethrowing(
      (value: unknown) => {
        // Like `for await`, the async twin also takes a sync source.
        iterator ??= source[protocol]?.() ?? (step === "next" ? awaitEach(source) : source[Symbol.iterator]());
        return iterator[step]?.(value) ?? { done: true, value };
      },
      (error) => translate(error),
    );
  const translated = { next: forward("next"), return: forward("return"), [protocol]: () => translated };
  return translated;
}

/** Iterates lazily over `iterable`. When that throws, throws `translate(error)` with the error as its `cause`. */
export function translateErrors<Item>(
  iterable: Iterable<Item>,
  translate: (error: unknown) => unknown,
): IterableIterator<Item>;
export function translateErrors(iterable: unknown, translate: Translate): object {
  return translating("translateErrors", iterable as Source, translate, Symbol.iterator, withRethrow);
}

/** Like `translateErrors`, for whatever `for await` takes. `translate` may be async. */
export function translateErrorsAsync<Item>(
  iterable: AsyncIterable<Item> | Iterable<Item | PromiseLike<Item>>,
  translate: (error: unknown) => unknown,
): AsyncIterableIterator<Item>;
export function translateErrorsAsync(iterable: unknown, translate: Translate): object {
  return translating("translateErrorsAsync", iterable as Source, translate, Symbol.asyncIterator, withRethrowAsync);
}
