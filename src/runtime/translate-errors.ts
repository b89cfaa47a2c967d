/// <reference lib="es2018.asynciterable" preserve="true" />
import { refuse, requireFunction } from "./arguments.ts";
import { withRethrow, withRethrowAsync } from "./rethrow.ts";
import type { AnyFunction } from "./types.ts";

type Source = Partial<Record<symbol, () => Iterator<unknown, unknown, unknown>>>;
type Translate = (error: unknown) => unknown;

/** Not a generator, since one that is closed before its first step would leave the source open. */
function translating(
  caller: string,
  source: Source,
  translate: Translate,
  protocol: symbol,
  rethrowing: (fn: AnyFunction, translate: Translate) => AnyFunction,
): object {
  if (!source?.[protocol]) refuse(caller, "an iterable");
  requireFunction(caller, translate);
  let iterator: Iterator<unknown, unknown, unknown> | undefined;
  const forward = (step: "next" | "return"): AnyFunction =>
    rethrowing(
      (value: unknown) => (iterator ??= source[protocol]!())[step]?.(value) ?? { done: true, value },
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
export function translateErrors(iterable: object, translate: Translate): object {
  return translating("translateErrors", iterable, translate, Symbol.iterator, withRethrow);
}

/** Like `translateErrors`, for whatever `for await` takes. `translate` may be async. */
export function translateErrorsAsync<Item>(
  iterable: AsyncIterable<Item> | Iterable<Item | PromiseLike<Item>>,
  translate: (error: unknown) => unknown,
): AsyncIterableIterator<Item>;
export function translateErrorsAsync(iterable: object, translate: Translate): object {
  if (!(iterable as Source)?.[Symbol.asyncIterator] && (iterable as Source)?.[Symbol.iterator])
    iterable = awaitEach(iterable as Iterable<unknown>);
  return translating("translateErrorsAsync", iterable, translate, Symbol.asyncIterator, withRethrowAsync);
}

async function* awaitEach(items: Iterable<unknown>): AsyncIterable<unknown> {
  for (const item of items) yield await item;
}
