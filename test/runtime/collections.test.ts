import { Readable } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import {
  partition,
  resultOf,
  runAll,
  runAllAsync,
  translateErrors,
  translateErrorsAsync,
  unwrap,
} from "../../src/runtime/index.ts";
import { oddValues, rejectionOf, thrower, thrownBy } from "./support.ts";

describe("results", () => {
  test("give back any value or error", () => {
    for (const value of oddValues) {
      expect(unwrap(resultOf(() => value))).toBe(value);
      expect(thrownBy(() => unwrap(resultOf(thrower(value))))).toBe(value);
    }
  });

  test("are split in order", () => {
    const results = new Set([() => 1, thrower(undefined), () => undefined, thrower(2)].map((fn) => resultOf(fn)));
    expect(partition(results)).toStrictEqual({ values: [1, undefined], errors: [undefined, 2] });
  });

  test("that were not awaited are refused", () => {
    const promise = Promise.resolve({ ok: true, value: 1 });
    expect(() => unwrap(promise)).toThrow(TypeError);
    expect(() => partition([promise])).toThrow(TypeError);
  });
});

describe.each([
  ["runAll", async (tasks) => runAll(tasks)],
  ["runAllAsync", runAllAsync],
])("%s", (_name, run) => {
  test("returns the values of any iterable of tasks", async () => {
    expect(await run(new Set([() => 1, () => 2]))).toEqual([1, 2]);
    expect(await run([])).toEqual([]);
  });

  test("runs past failures, and throws them all", async () => {
    const last = vi.fn();
    const error = await rejectionOf(run([...oddValues.map(thrower), last]));
    expect(error).toBeInstanceOf(AggregateError);
    expect(error.errors).toStrictEqual(oddValues);
    expect(last).toHaveBeenCalledOnce();
  });

  test("runs nothing if a task is not a function", async () => {
    const first = vi.fn();
    await expect(run([first, Promise.resolve()])).rejects.toThrow(TypeError);
    await expect(run(first)).rejects.toThrow("expected an iterable");
    expect(first).not.toHaveBeenCalled();
  });
});

test("runAllAsync starts a task only when the one before has settled", async () => {
  const events = [];
  const task = (name) => async () => {
    events.push(`start ${name}`);
    await new Promise((resolve) => setTimeout(resolve));
    events.push(`end ${name}`);
    throw new Error(name);
  };
  expect((await rejectionOf(runAllAsync([task("a"), task("b")]))).errors).toEqual([new Error("a"), new Error("b")]);
  expect(events).toEqual(["start a", "end a", "start b", "end b"]);
});

describe.each([
  ["translateErrors", translateErrors, (source) => source],
  ["translateErrorsAsync on a sync source", translateErrorsAsync, (source) => source],
  [
    "translateErrorsAsync",
    translateErrorsAsync,
    (source) => ({
      [Symbol.asyncIterator]: () => {
        const iterator = source[Symbol.iterator]();
        return { next: async () => iterator.next(), return: async () => iterator.return() };
      },
    }),
  ],
])("%s", (_name, translating, adapt) => {
  const original = new Error("original");
  const translate = (...args) => new Error(`translated ${args.length}`);

  function* numbers(events, onClose = () => {}) {
    try {
      for (const number of [1, 2]) {
        events.push(number);
        yield number;
      }
      throw original;
    } finally {
      events.push("closed");
      onClose();
    }
  }

  test("reads only what is asked for, and closes its source", async () => {
    const events = [];
    const items = translating(adapt(numbers(events)), translate);
    expect(events).toEqual([]);
    for await (const item of items) if (item === 1) break;
    expect(events).toEqual([1, "closed"]);
  });

  test("closes a source that it has not read yet", async () => {
    const events = [];
    const source = numbers(events);
    source.next();
    await translating(adapt(source), translate).return();
    expect(events).toEqual([1, "closed"]);
  });

  test("translates a failure to open, read or close", async () => {
    const drain = async (source, limit) => {
      for await (const item of translating(adapt(source), translate)) if (item === limit) break;
    };
    const attempts = [
      () => drain({ [Symbol.iterator]: thrower(original) }),
      () => drain(numbers([])),
      () => drain(numbers([], thrower(original)), 1),
    ];
    for (const run of attempts)
      expect(await rejectionOf(run())).toMatchObject({ message: "translated 1", cause: original });
  });

  test("leaves an error of the loop's body alone", async () => {
    const loop = async () => {
      for await (const item of translating(adapt(numbers([])), translate)) throw new RangeError(item);
    };
    expect(await rejectionOf(loop())).toEqual(new RangeError("1"));
  });

  test("checks its arguments at once", () => {
    expect(() => translating(undefined, translate)).toThrow("expected an iterable");
    expect(() => translating(adapt([]))).toThrow("expected a function");
  });
});

test("translateErrors can be left early when its source has nothing to close", () => {
  const [first] = translateErrors([1, 2], String);
  expect(first).toBe(1);
});

test("translateErrorsAsync awaits promised items, and destroys a stream that is left early", async () => {
  const items = translateErrorsAsync(
    [Promise.resolve(1), { then: (_, reject) => reject("failure") }],
    () => new Error(),
  );
  expect(await items.next()).toEqual({ done: false, value: 1 });
  expect((await rejectionOf(items.next())).cause).toBe("failure");

  const stream = Readable.from([1, 2]);
  for await (const item of translateErrorsAsync(stream, String)) if (item === 1) break;
  expect(stream.destroyed).toBe(true);
});
