import { describe, expectTypeOf, test } from "vitest";
import {
  causes,
  expectThrow,
  expectThrowAsync,
  findCause,
  observeErrors,
  only,
  partition,
  resultOf,
  resultOfAsync,
  RetryError,
  runAll,
  runAllAsync,
  toError,
  translateErrors,
  translateErrorsAsync,
  unwrap,
  withFallback,
  withFallbackAsync,
  withOrigin,
  withResult,
  withResultAsync,
  withRethrow,
  withRetry,
  wrapMethods,
  type Matcher,
  type Result,
  type WrapperName,
} from "../../src/runtime/index.ts";

declare class HttpError extends Error {
  status: number;
}
declare abstract class DomainError extends Error {
  domain: string;
}
declare class Sealed {
  private constructor();
  seal: string;
}
declare function isTimeout(error: unknown): error is { timeout: number };
declare function task(): void;
declare const caught: unknown;

describe("a matcher narrows", () => {
  test("by class", () => {
    only(HttpError, (error) => expectTypeOf(error).toEqualTypeOf<HttpError>());
    only(Error, (error) => expectTypeOf(error).toEqualTypeOf<Error>());
    only(DOMException, (error) => expectTypeOf(error).toEqualTypeOf<DOMException>());
    expectTypeOf(findCause(caught, DomainError)).toEqualTypeOf<DomainError | undefined>();
    expectTypeOf(expectThrow(task, Sealed)).toEqualTypeOf<Sealed>();
    expectTypeOf(expectThrowAsync(task, RetryError)).toEqualTypeOf<Promise<RetryError>>();
  });

  test("by guard, code and array", () => {
    expectTypeOf(expectThrow(task, isTimeout)).toEqualTypeOf<{ timeout: number }>();
    expectTypeOf(
      expectThrow(task, (error): error is HttpError => error instanceof HttpError),
    ).toEqualTypeOf<HttpError>();
    only(["ENOENT", "EPERM"], (error) => expectTypeOf(error.code).toEqualTypeOf<"ENOENT" | "EPERM">());
    only([HttpError, isTimeout], (error) => expectTypeOf(error).toEqualTypeOf<HttpError | { timeout: number }>());
  });

  test("not at all when it tells nothing", () => {
    expectTypeOf(expectThrow(task)).toBeUnknown();
    expectTypeOf(expectThrow(task, (error) => String(error) === "")).toBeUnknown();
    expectTypeOf(expectThrow(task, caught as Matcher)).toBeUnknown();
  });

  test("and nothing else is one", () => {
    // @ts-expect-error a number
    only(404, task);
    // @ts-expect-error a regular expression
    expectThrow(task, /oops/);
    // @ts-expect-error the handler wants more than the matcher shows
    only(Error, (error: HttpError) => error.status);
  });
});

test("a result narrows on ok", () => {
  const result = resultOf(Date.now);
  if (result.ok) expectTypeOf(result.value).toEqualTypeOf<number>();
  else expectTypeOf(result.error).toBeUnknown();
  expectTypeOf(unwrap(result)).toEqualTypeOf<number>();
  expectTypeOf(partition([result])).toEqualTypeOf<{ values: number[]; errors: unknown[] }>();
  expectTypeOf(resultOfAsync(async () => "")).toEqualTypeOf<Promise<Result<string>>>();
});

test("runAll keeps each task's type", () => {
  expectTypeOf(runAll([Date.now, () => String(1)])).toEqualTypeOf<[number, string]>();
  expectTypeOf(runAll(new Set([Date.now]))).toEqualTypeOf<number[]>();
  expectTypeOf(runAllAsync([Date.now, async () => String(1)])).toEqualTypeOf<Promise<[number, string]>>();
  expectTypeOf(runAllAsync([1].map((id) => async () => id))).toEqualTypeOf<Promise<number[]>>();
});

test("translated iteration keeps the item type", () => {
  expectTypeOf([...translateErrors(new Set([1]), toError)]).toEqualTypeOf<number[]>();
  expectTypeOf(translateErrorsAsync(caught as AsyncGenerator<Date>, toError)).toEqualTypeOf<
    AsyncIterableIterator<Date>
  >();
  expectTypeOf(translateErrorsAsync([Promise.resolve(1)], toError)).toEqualTypeOf<AsyncIterableIterator<number>>();
});

test("errors are unknown wherever they arrive", () => {
  expectTypeOf(causes(caught)).toEqualTypeOf<unknown[]>();
  observeErrors((error, { wrapper }) => {
    expectTypeOf(error).toBeUnknown();
    expectTypeOf(wrapper).toEqualTypeOf<WrapperName>();
  });
  withRetry(task, { onFailedAttempt: ({ error }) => expectTypeOf(error).toBeUnknown() });
});

describe("wrapMethods", () => {
  interface Store {
    size: number;
    count(prefix: string): number;
    load(id: number): Promise<string>;
    close?(): void;
  }
  const store = caught as Store;

  test("keeps the whole type when wrap changes no result", () => {
    expectTypeOf(wrapMethods(store, (method) => withRethrow(method, toError))).toEqualTypeOf<Store>();
    expectTypeOf(wrapMethods(new Map<string, Date>(), withOrigin)).toEqualTypeOf<Map<string, Date>>();
  });

  test("follows what wrap does to each result", () => {
    const lenient = wrapMethods(store, (method) => withFallback(method, null));
    expectTypeOf(lenient.size).toEqualTypeOf<number>();
    expectTypeOf(lenient.count).toEqualTypeOf<(prefix: string) => number | null>();
    expectTypeOf(lenient.close?.()).toEqualTypeOf<void | null | undefined>();
    expectTypeOf(wrapMethods(store, withResult).count("")).toEqualTypeOf<Result<number>>();
    expectTypeOf(wrapMethods(store, withResultAsync).load(1)).toEqualTypeOf<Promise<Result<string>>>();
    expectTypeOf(wrapMethods(store, withRetry).count("")).toEqualTypeOf<Promise<number>>();
    expectTypeOf(wrapMethods(store, (method) => withFallbackAsync(method, null)).load(1)).toEqualTypeOf<
      Promise<string | null>
    >();
  });
});
