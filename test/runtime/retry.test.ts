import { getEventListeners } from "node:events";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { RetryError, withRetry } from "../../src/runtime/index.ts";
import { listen, oddValues, rejectionOf, thrower } from "./support.ts";

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => {
  const timers = vi.getTimerCount();
  vi.useRealTimers();
  vi.restoreAllMocks();
  expect(timers).toBe(0);
});

/** Retries a function that always fails with its call's number, to the end. */
async function exhaust(options) {
  const times = [];
  const outcome = rejectionOf(withRetry(async () => thrower(times.push(Date.now()))(), options)());
  await vi.runAllTimersAsync();
  return { times, error: await outcome };
}

test("passes this and the arguments to every call, and resolves with the first success", async () => {
  const fn = vi.fn().mockImplementationOnce(thrower(undefined)).mockResolvedValue("done");
  const { signal } = new AbortController();
  const promise = withRetry(fn, { signal }).call("self", 1, 2);
  expect(fn).toHaveBeenCalledOnce();
  await vi.runAllTimersAsync();
  expect(await promise).toBe("done");
  expect([fn.mock.contexts, fn.mock.calls]).toEqual([
    ["self", "self"],
    [
      [1, 2],
      [1, 2],
    ],
  ]);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("gives up with every error, and reports those that it retried", async () => {
  const heard = listen();
  const { error } = await exhaust();
  expect(error).toBeInstanceOf(RetryError);
  expect(error).toMatchObject({
    name: "RetryError",
    message: "4 of 4 attempts failed",
    cause: 4,
    errors: [1, 2, 3, 4],
  });
  expect(heard).toEqual([1, 2, 3].map((each) => [each, "withRetry"]));
});

test("keeps any thrown value, and each call has its own errors", async () => {
  const call = withRetry((value) => thrower(value)(), { retries: 0 });
  for (const value of oddValues) expect((await rejectionOf(call(value))).errors).toStrictEqual([value]);
});

test.each([
  [{}, [0, 100, 300, 700]],
  [{ retries: undefined, signal: undefined }, [0, 100, 300, 700]],
  [{ retries: 0 }, [0]],
  [{ minTimeout: 10, factor: 3 }, [0, 10, 40, 130]],
  [{ maxTimeout: 150 }, [0, 100, 250, 400]],
  [{ randomize: true }, [0, 150, 450, 1050]],
  [{ randomize: true, maxTimeout: 200 }, [0, 150, 350, 550]],
  [{ retries: Infinity, maxRetryTime: 500 }, [0, 100, 300, 500]],
  [{ retries: 1, minTimeout: 2 ** 40 }, [0, 2e9]],
])("with %o, calls at %o", async (options, times) => {
  vi.spyOn(Math, "random").mockReturnValue(0.5);
  expect((await exhaust(options)).times).toEqual(times);
});

test("awaits onFailedAttempt, then shouldRetry, after every failure", async () => {
  const events = [];
  await exhaust({
    retries: 1,
    onFailedAttempt: async (attempt) => events.push(await attempt),
    shouldRetry: ({ error }) => events.push(`asked about ${error}`) > 0,
  });
  expect(events).toEqual([
    { error: 1, attemptNumber: 1, retriesLeft: 1 },
    "asked about 1",
    { error: 2, attemptNumber: 2, retriesLeft: 0 },
    "asked about 2",
  ]);
});

test("rethrows a refused error as it is, even from the last call", async () => {
  expect((await exhaust({ shouldRetry: async ({ error }) => error < 2 })).error).toBe(2);
  expect((await exhaust({ shouldRetry: ({ error }) => error < 4 })).error).toBe(4);
});

test.each(["shouldRetry", "onFailedAttempt"])("what %s throws passes out", async (name) => {
  expect(await exhaust({ [name]: thrower("own") })).toEqual({ error: "own", times: [0] });
});

describe("an abort", () => {
  const never = () => new Promise(() => {});

  test("before the call keeps fn from running", async () => {
    expect(await exhaust({ signal: AbortSignal.abort("stop") })).toEqual({ error: "stop", times: [] });
  });

  test.each([
    ["a wait", thrower("failure"), {}],
    ["a call", never, {}],
    ["onFailedAttempt", thrower("failure"), { onFailedAttempt: never }],
  ])("during %s rejects at once", async (_name, fn, options) => {
    const controller = new AbortController();
    const outcome = rejectionOf(withRetry(fn, { ...options, signal: controller.signal })());
    await vi.advanceTimersByTimeAsync(50);
    controller.abort("stop");
    expect(await outcome).toBe("stop");
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });

  test("from a callback starts no wait", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onFailedAttempt: () => controller.abort("stop") };
    expect(await exhaust(options)).toEqual({ error: "stop", times: [0] });
    expect(Date.now()).toBe(0);
  });

  test.each([
    ["late", [["late", "withRetry"]]],
    ["stop", []],
  ])("then a failure with %s", async (failure, expected) => {
    const heard = listen();
    const controller = new AbortController();
    const fn = () => new Promise((resolve) => setTimeout(resolve, 10)).then(thrower(failure));
    const outcome = rejectionOf(withRetry(fn, { signal: controller.signal })());
    controller.abort("stop");
    await vi.runAllTimersAsync();
    expect([await outcome, heard]).toEqual(["stop", expected]);
  });
});

test.each([
  { retries: -1 },
  { retries: 1.5 },
  { retries: "3" },
  { minTimeout: Number.NaN },
  { maxTimeout: -1 },
  { factor: null },
  { maxRetryTime: -1 },
  { randomize: 1 },
  { signal: null },
  { signal: new AbortController() },
  { shouldRetry: true },
  { onFailedAttempt: {} },
  { retry: 3 },
])("refuses %o at once, by name", (options) => {
  expect(() => withRetry(String, options)).toThrow(
    new TypeError(`withRetry: expected a valid option: ${Object.keys(options)}`),
  );
});

test("refuses what is not a function, or not options", () => {
  for (const args of [[], [String, 3], [String, null], [String, String]])
    expect(() => withRetry(...args)).toThrow(TypeError);
});

test("counts attempts without a limit, and keeps every error where time is the only one", async () => {
  const attempts = [];
  const shouldRetry = ({ attemptNumber, retriesLeft }) => attempts.push([attemptNumber, retriesLeft]) < 3;
  expect((await exhaust({ retries: Infinity, shouldRetry })).error).toBe(3);
  expect(attempts).toEqual([1, 2, 3].map((number) => [number, Infinity]));
  expect((await exhaust({ retries: Infinity, maxRetryTime: 300 })).error.errors).toEqual([1, 2, 3]);
});
