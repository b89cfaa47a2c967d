/* eslint-disable @typescript-eslint/no-explicit-any -- users annotate with `any`, and JSON.parse returns it */
import { EventEmitter } from "node:events";
import { describe, expectTypeOf, test } from "vitest";
import {
  attempt,
  attemptAsync,
  only,
  withCatch,
  withCatchAsync,
  withFallback,
  withFallbackAsync,
  withOrigin,
  withOriginAsync,
  withResult,
  withResultAsync,
  withRethrow,
  withRethrowAsync,
  withRetry,
  type Result,
} from "../../src/runtime/index.ts";

declare const texts: string[];
declare function parse(text: string, radix?: number): number;
declare function load(id: string): Promise<Date>;
declare function fail(): never;
declare function log(...values: unknown[]): void;

describe("results", () => {
  test("are the union of the function's and the handler's", () => {
    expectTypeOf(
      attempt(
        () => parse(""),
        () => null,
      ),
    ).toEqualTypeOf<number | null>();
    expectTypeOf(withCatch(parse, String)).toEqualTypeOf<(text: string, radix?: number) => number | string>();
    expectTypeOf(withFallback(parse, undefined)).returns.toEqualTypeOf<number | undefined>();
    expectTypeOf(
      attemptAsync(
        () => load(""),
        async () => null,
      ),
    ).toEqualTypeOf<Promise<Date | null>>();
    expectTypeOf(withCatchAsync(load, () => null)).toEqualTypeOf<(id: string) => Promise<Date | null>>();
    expectTypeOf(withFallbackAsync(parse, null)).returns.toEqualTypeOf<Promise<number | null>>();
  });

  test("gain nothing from a handler that throws", () => {
    expectTypeOf(
      attempt(
        () => parse(""),
        (error) => {
          log();
          throw error;
        },
      ),
    ).toEqualTypeOf<number>();
    expectTypeOf(
      attemptAsync(
        () => load(""),
        async (error) => {
          log();
          throw error;
        },
      ),
    ).toEqualTypeOf<Promise<Date>>();
    expectTypeOf(withCatch(parse, fail)).returns.toEqualTypeOf<number>();
    expectTypeOf(withRethrow(parse, () => new Error())).toEqualTypeOf<typeof parse>();
    expectTypeOf(withRethrowAsync(load, async () => new Error())).toEqualTypeOf<typeof load>();
  });

  test("may be void, any, unknown or generic", () => {
    expectTypeOf(
      attempt(
        () => {
          log();
        },
        (error) => {
          log(error);
        },
      ),
    ).toEqualTypeOf<void>();
    expectTypeOf(
      attempt(
        () => JSON.parse(""),
        () => null,
      ),
    ).toBeAny();
    expectTypeOf(
      attempt(
        () => parse(""),
        (error) => error,
      ),
    ).toBeUnknown();
    const orElse = <Value, Other>(read: () => Value, other: Other): Value | Other => attempt(read, () => other);
    const later = <Value>(read: () => Promise<Value>): Promise<Value | null> => attemptAsync(read, () => null);
    expectTypeOf(later(async () => orElse(Date.now, null))).toEqualTypeOf<Promise<number | null>>();
  });

  test("accept an empty array and keep literals", () => {
    expectTypeOf(
      attempt(
        () => texts,
        () => [],
      ).map((text) => text),
    ).toEqualTypeOf<string[]>();
    expectTypeOf(withFallback(() => texts, [])().map((text) => text)).toEqualTypeOf<string[]>();
    const mode = () => "light" as "light" | "dark";
    const chosen = attempt(mode, () => "auto");
    expectTypeOf<typeof chosen>().toEqualTypeOf<"light" | "dark" | "auto">();
    log(chosen);
    expectTypeOf(withFallback(mode, "auto")()).toEqualTypeOf<"light" | "dark" | "auto">();
    expectTypeOf(attemptAsync(mode, () => "auto")).toEqualTypeOf<Promise<"light" | "dark" | "auto">>();
  });

  test("take their shape from where they go", () => {
    type Outcome = { kind: "parsed"; value: number } | { kind: "failed" };
    const one: Outcome = attempt(
      () => ({ kind: "parsed", value: parse("") }),
      () => ({ kind: "failed" }),
    );
    const many: Outcome[] = texts.map(
      withCatch(
        (text) => ({ kind: "parsed", value: parse(text) }),
        () => ({ kind: "failed" }),
      ),
    );
    const later: Promise<Outcome> = attemptAsync(
      async () => ({ kind: "parsed", value: 1 }),
      () => ({ kind: "failed" }),
    );
    const pair: [string, number] = attempt(
      () => ["a", parse("")],
      () => ["a", 0],
    );
    log(one, many, later, pair);
  });

  test("of the other wrappers", () => {
    expectTypeOf(withResult(parse)).returns.toEqualTypeOf<Result<number>>();
    expectTypeOf(withResultAsync(load)).toEqualTypeOf<(id: string) => Promise<Result<Date>>>();
    expectTypeOf(withOrigin(parse)).toEqualTypeOf<typeof parse>();
    expectTypeOf(withOriginAsync(load)).toEqualTypeOf<typeof load>();
    expectTypeOf(withRetry(load, { signal: AbortSignal.abort() })).toEqualTypeOf<typeof load>();
  });
});

describe("a handler", () => {
  test("gets an unknown error, unless it says any", () => {
    attempt(fail, (error) => expectTypeOf(error).toBeUnknown());
    withCatch(parse, (error) => expectTypeOf(error).toBeUnknown());
    attempt(fail, (error: any) => error.message);
    withCatch(parse, (error: any) => error.message);
    // @ts-expect-error anything can be thrown
    withCatch(parse, (error: Error) => error.message);
  });

  test("may take fewer arguments, without changing the wrapper's", () => {
    expectTypeOf(withCatch(parse, () => 0)).parameters.toEqualTypeOf<Parameters<typeof parse>>();
    expectTypeOf(
      withCatch(
        (a: string, b: number) => a + b,
        (error, a) => log(error, a),
      ),
    ).parameters.toEqualTypeOf<[string, number]>();
    expectTypeOf(
      withCatch(
        (a?: string) => a,
        (error) => log(error),
      ),
    ).parameters.toEqualTypeOf<[a?: string]>();
    expectTypeOf(withCatch(parse, log)).parameters.toEqualTypeOf<Parameters<typeof parse>>();
    expectTypeOf(withCatch(parse, console.error)).parameters.toEqualTypeOf<Parameters<typeof parse>>();
    expectTypeOf(
      withCatch(
        parse,
        only(RangeError, () => 0),
      ),
    ).parameters.toEqualTypeOf<Parameters<typeof parse>>();
  });

  test("must agree with the function's arguments", () => {
    // @ts-expect-error the first argument is a string
    withCatch(parse, (error, text: Date) => log(error, text));
  });

  test("gets the arguments through only", () => {
    withCatch(
      load,
      only(RangeError, (error, id) => {
        expectTypeOf(error).toEqualTypeOf<RangeError>();
        expectTypeOf(id).toEqualTypeOf<string>();
      }),
    );
    const lengths = texts.map(
      withCatch(
        (text) => parse(text),
        only(RangeError, (_, text) => text.length),
      ),
    );
    expectTypeOf(lengths).toEqualTypeOf<number[]>();
  });
});

describe("parameters are inferred", () => {
  test("in map and forEach", () => {
    expectTypeOf(texts.map(withFallback((text) => text.length, null))).toEqualTypeOf<(number | null)[]>();
    expectTypeOf(
      texts.map(
        withCatch(
          (text, index) => text.length + index,
          (_, text) => text,
        ),
      ),
    ).toEqualTypeOf<(number | string)[]>();
    expectTypeOf(
      texts.map(
        withCatchAsync(
          async (id) => await load(id),
          (_, id) => id,
        ),
      ),
    ).toEqualTypeOf<Promise<Date | string>[]>();
    expectTypeOf(texts.map(withResult((text) => text.length))).toEqualTypeOf<Result<number>[]>();
    expectTypeOf(texts.map(withRetry((id) => load(id)))).toEqualTypeOf<Promise<Date>[]>();
    texts.forEach(
      withCatch(
        (text) => {
          expectTypeOf(text).toEqualTypeOf<string>();
        },
        (error) => {
          log(error);
        },
      ),
    );
    texts.forEach(
      withRethrow(
        ({ length }) => {
          expectTypeOf(length).toEqualTypeOf<number>();
        },
        (_, { length }) => new Error(length.toFixed()),
      ),
    );
  });

  test("for a handler that takes more of them than the function", () => {
    expectTypeOf(
      texts.map(
        withCatch(
          (text) => text,
          (_, text, index) => text.length + index,
        ),
      ),
    ).toEqualTypeOf<(string | number)[]>();
    expectTypeOf(
      texts.map(
        withCatch(
          () => null,
          (_, text) => text,
        ),
      ),
    ).toEqualTypeOf<(string | null)[]>();
    expectTypeOf(texts.map(withCatchAsync(load, (_, id, index) => id.length + index))).toEqualTypeOf<
      Promise<Date | number>[]
    >();
  });

  test("in then", () => {
    expectTypeOf(
      load("").then(
        withCatch(
          (date) => date.getTime(),
          (_, date) => date,
        ),
      ),
    ).toEqualTypeOf<Promise<number | Date>>();
    expectTypeOf(load("").then(withFallbackAsync(async (date) => date.getTime(), null))).toEqualTypeOf<
      Promise<number | null>
    >();
  });

  test("in addEventListener, with this", () => {
    document.createElement("button").addEventListener(
      "keydown",
      withCatch(
        function (event) {
          expectTypeOf(event).toEqualTypeOf<KeyboardEvent>();
          expectTypeOf(this).toEqualTypeOf<HTMLButtonElement>();
        },
        function (_, event) {
          expectTypeOf(event).toEqualTypeOf<KeyboardEvent>();
          expectTypeOf(this).toEqualTypeOf<HTMLButtonElement>();
        },
      ),
    );
    window.addEventListener(
      "keyup",
      withCatchAsync(
        async (event) => {
          await load(event.key);
        },
        (error, event) => log(error, event.key),
      ),
    );
  });

  test("in new Promise", () => {
    const promise = new Promise<number>(
      withCatch(
        (resolve, reject) => {
          expectTypeOf(resolve).parameter(0).toEqualTypeOf<number | PromiseLike<number>>();
          reject();
        },
        (error, _, reject) => reject(error),
      ),
    );
    expectTypeOf(promise).resolves.toEqualTypeOf<number>();
    log(
      new Promise<number>(
        withCatch(
          (resolve) => resolve(1),
          (error, _, reject) => reject(error),
        ),
      ),
    );
  });

  test("in emitter.on", () => {
    new EventEmitter<{ row: [text: string, line: number] }>().on(
      "row",
      withCatch(
        (text, line) => expectTypeOf([text, line] as const).toEqualTypeOf<readonly [string, number]>(),
        (_, text) => expectTypeOf(text).toEqualTypeOf<string>(),
      ),
    );
    new EventEmitter().on(
      "row",
      withCatch(
        (a, b) => log(a.any, b.any),
        (_, a) => log(a.any),
      ),
    );
    process.on(
      "exit",
      withCatch(
        (code) => code.toFixed(),
        (_, code) => code.toFixed(),
      ),
    );
  });

  test("through several wrappers", () => {
    const dates = texts.map(withFallbackAsync(withRetry(withOrigin((id) => load(id))), null));
    expectTypeOf(dates).toEqualTypeOf<Promise<Date | null>[]>();
  });
});

describe("a wrapper", () => {
  test("keeps type parameters", () => {
    const first = withFallback(<Item>(items: Item[]) => items[0]!, null);
    expectTypeOf(first(texts)).toEqualTypeOf<string | null>();
    const same = withCatch(
      <Item>(item: Item) => item,
      () => null,
    );
    expectTypeOf(same(texts)).toEqualTypeOf<string[] | null>();
  });

  test("keeps a declared this", () => {
    const time = withFallback(function (this: Date) {
      return this.getTime();
    }, 0);
    expectTypeOf(time.call(new Date())).toEqualTypeOf<number>();
    // @ts-expect-error `this` must be a Date
    time();
  });

  test("keeps only the last overload, where attempt keeps them all", () => {
    const read = fail as { (path: string): Uint8Array; (path: string, encoding: "utf8"): string };
    expectTypeOf(withFallback(read, null)).toEqualTypeOf<(path: string, encoding: "utf8") => string | null>();
    expectTypeOf(
      attempt(
        () => read(""),
        () => null,
      ),
    ).toEqualTypeOf<Uint8Array | null>();
  });
});

describe("generic code", () => {
  test("can wrap a function whose parameters it does not know", () => {
    const orNull = <Args extends unknown[], Value>(fn: (...args: Args) => Value) => withCatch(fn, () => null);
    const logged = <Args extends unknown[], Value>(fn: (...args: Args) => Value): ((...args: Args) => Value | void) =>
      withCatch(fn, (error) => log(error));
    const traced = <Args extends unknown[], Value>(fn: (...args: Args) => Value) =>
      withRethrow(fn, (error, ...args) => log(error, args));
    expectTypeOf(orNull(load)).toEqualTypeOf<(id: string) => Promise<Date> | null>();
    expectTypeOf(logged(load)).toEqualTypeOf<(id: string) => Promise<Date> | void>();
    expectTypeOf(traced(load)).toEqualTypeOf<typeof load>();
  });

  test("can map over items whose type it does not know", () => {
    const keep = <Item>(items: Item[]): (Item | number)[] =>
      items.map(
        withCatch(
          (item) => item,
          (_, item, index) => (item ? item : index),
        ),
      );
    expectTypeOf(keep(texts)).toEqualTypeOf<(string | number)[]>();
  });
});

test("a wrapper fits only where its function does", () => {
  // @ts-expect-error the items are strings
  texts.map(withCatch((date: Date) => date, log));
  // @ts-expect-error nothing will pass a second argument
  withCatch(load, (error, id, index: number) => log(error, id, index));
});

test("parameters of type any, in the function or where it goes, leave the rest inferred", () => {
  const rows = JSON.parse("[]") as any[];
  expectTypeOf(
    rows.map(
      withCatch(
        (row) => String(row.id),
        (error: any, row, index) => index + Number(row.id + error.code),
      ),
    ),
  ).toEqualTypeOf<(string | number)[]>();
  expectTypeOf(
    texts.map(
      withCatch(
        (text) => JSON.parse(text),
        (error: any, text) => error.code + text.length,
      ),
    ),
  ).toEqualTypeOf<any[]>();
  new EventEmitter().on(
    "row",
    withCatch(
      (row: Date) => log(row),
      (_, row) => expectTypeOf(row).toEqualTypeOf<Date>(),
    ),
  );
  expectTypeOf(
    load("").catch(
      withCatch(
        (reason) => String(reason.message),
        () => 0,
      ),
    ),
  ).toEqualTypeOf<Promise<Date | string | number>>();
  setTimeout(
    withCatch(
      () => log(),
      (error) => log(error),
    ),
    1,
  );
});

test("parameters are inferred for optional callbacks, properties and generic functions", () => {
  const listenTo = log as (options: { onKey?: ((event: KeyboardEvent, repeat: number) => void) | null }) => void;
  listenTo({
    onKey: withCatch(
      (event) => log(event.key),
      (error, event, repeat) => log(error, event.key, repeat.toFixed()),
    ),
  });
  const memo = <Fn extends (...args: any[]) => unknown>(fn: Fn): Fn => fn;
  expectTypeOf(
    memo(
      withCatchAsync(
        async (id: string) => await load(id),
        () => null,
      ),
    ),
  ).toEqualTypeOf<(id: string) => Promise<Date | null>>();
  expectTypeOf(
    texts.flatMap(
      withCatch(
        (text) => [text],
        () => [],
      ),
    ),
  ).toEqualTypeOf<string[]>();
  expectTypeOf(
    Array.from(
      texts,
      withCatch(
        (text) => text.length,
        (_, text) => text,
      ),
    ),
  ).toEqualTypeOf<(string | number)[]>();
  expectTypeOf(
    texts.sort(
      withCatch(
        (a, b) => a.localeCompare(b),
        () => 0,
      ),
    ),
  ).toEqualTypeOf<string[]>();
  expectTypeOf(
    texts.filter(
      withCatch(
        (text) => parse(text) > 0,
        () => false,
      ),
    ),
  ).toEqualTypeOf<string[]>();
});
