import { expect, onTestFinished, test, vi } from "vitest";
import * as runtime from "../../src/runtime/index.ts";
import { listen, rejectionOf, thrower, thrownBy } from "./support.ts";

const { attempt, attemptAsync, observeErrors, only, withFallback, withRetry } = runtime;
const error = new Error("absorbed");
const fail = thrower(error);

test.each(["withCatch", "withFallback", "withResult", "attempt", "resultOf"].flatMap((name) => [name, `${name}Async`]))(
  "%s reports a failure once, and a success never",
  async (name) => {
    const heard = listen();
    for (const fn of [fail, () => 1]) {
      const made = runtime[name](fn, String);
      await (name.startsWith("with") ? made() : made);
    }
    expect(heard).toEqual([[error, name]]);
  },
);

test("an error that reaches the caller is not reported", async () => {
  const heard = listen();
  thrownBy(() => attempt(fail, fail));
  thrownBy(() => attempt(fail, only(RangeError, String)));
  thrownBy(runtime.withRethrow(fail, runtime.toError));
  thrownBy(runtime.withOrigin(fail));
  thrownBy(() => runtime.runAll([fail]));
  runtime.expectThrow(fail);
  await rejectionOf(attemptAsync(fail, async () => fail()));
  expect(heard).toEqual([]);
});

test("only the wrapper that finally absorbs an error reports it", () => {
  const heard = listen();
  withFallback(() => attempt(fail, only("ENOENT", String)), null)();
  expect(heard).toEqual([[error, "withFallback"]]);
});

test("each subscription ends on its own", () => {
  const listener = vi.fn();
  const [first, second] = [observeErrors(listener), observeErrors(listener)];
  attempt(fail, String);
  first();
  first();
  attempt(fail, String);
  second();
  attempt(fail, String);
  expect(listener).toHaveBeenCalledTimes(3);
});

test("a listener that subscribes another does not hand it the same error", () => {
  const late = vi.fn();
  onTestFinished(observeErrors(() => onTestFinished(observeErrors(late))));
  attempt(fail, String);
  expect(late).not.toHaveBeenCalled();
});

test("wrappers that a listener calls stay quiet, while other errors are still heard", async () => {
  const heard = listen();
  const sending = [];
  const failLater = async () => {
    await null;
    throw new Error("cannot send");
  };
  onTestFinished(
    observeErrors(() => {
      attempt(fail, String);
      // The limit ends the test if the listener does set itself off.
      if (sending.length < 10)
        sending.push(attemptAsync(failLater, String), rejectionOf(withRetry(failLater, { minTimeout: 0 })()));
    }),
  );
  attempt(fail, String);
  attempt(fail, String);
  await Promise.all(sending);
  expect(heard).toEqual([
    [error, "attempt"],
    [error, "attempt"],
  ]);
});

test("a listener must be a function", () => {
  expect(() => observeErrors()).toThrow(TypeError);
});
