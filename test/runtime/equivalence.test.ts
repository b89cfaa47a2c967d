// Each wrapper, beside the try/catch that it stands for.
import fc from "fast-check";
import { isAsyncFunction } from "node:util/types";
import { describe, expect, test } from "vitest";
import * as runtime from "../../src/runtime/index.ts";
import { listen, oddValues, rejectionOf, thrower, thrownBy } from "./support.ts";

const fallback = Symbol("fallback");

/** For each export: how to make a function with it, the plain code, and the plain code of its async twin. */
const models = {
  withCatch: {
    make: (wrapper, fn, handler) => wrapper(fn, handler),
    plain(fn, handler, args) {
      try {
        return fn.apply(this, args);
      } catch (error) {
        return handler.call(this, error, ...args);
      }
    },
    async awaiting(fn, handler, args) {
      try {
        return await fn.apply(this, args);
      } catch (error) {
        return handler.call(this, error, ...args);
      }
    },
  },
  withFallback: {
    make: (wrapper, fn) => wrapper(fn, fallback),
    plain(fn, _handler, args) {
      try {
        return fn.apply(this, args);
      } catch {
        // Dropping the error is what is being modelled.
        return fallback;
      }
    },
    async awaiting(fn, _handler, args) {
      try {
        return await fn.apply(this, args);
      } catch {
        // Dropping the error is what is being modelled.
        return fallback;
      }
    },
  },
  withRethrow: {
    make: (wrapper, fn, handler) => wrapper(fn, handler),
    // Where the translator returns nothing, the error is thrown again.
    holdsFor: ({ handler }) => /throw|reject/.test(handler.does) || handler.value !== undefined,
    plain(fn, handler, args) {
      try {
        return fn.apply(this, args);
      } catch (error) {
        throw handler.call(this, error, ...args);
      }
    },
    async awaiting(fn, handler, args) {
      try {
        return await fn.apply(this, args);
      } catch (error) {
        throw await handler.call(this, error, ...args);
      }
    },
  },
  withResult: {
    make: (wrapper, fn) => wrapper(fn),
    plain(fn, _handler, args) {
      try {
        return { ok: true, value: fn.apply(this, args) };
      } catch (error) {
        return { ok: false, error };
      }
    },
    async awaiting(fn, _handler, args) {
      try {
        return { ok: true, value: await fn.apply(this, args) };
      } catch (error) {
        return { ok: false, error };
      }
    },
  },
  withOrigin: {
    make: (wrapper, fn) => wrapper(fn),
    plain(fn, _handler, args) {
      return fn.apply(this, args);
    },
    async awaiting(fn, _handler, args) {
      return await fn.apply(this, args);
    },
  },
  attempt: {
    make: (wrapper, fn, handler) => () => wrapper(fn, handler),
    plain: (fn, handler) => models.withCatch.plain.call(undefined, fn, handler, []),
    awaiting: (fn, handler) => models.withCatch.awaiting.call(undefined, fn, handler, []),
  },
  resultOf: {
    make: (wrapper, fn) => () => wrapper(fn),
    plain: (fn) => models.withResult.plain.call(undefined, fn, undefined, []),
    awaiting: (fn) => models.withResult.awaiting.call(undefined, fn, undefined, []),
  },
};

const anyValue = fc.oneof(
  fc.constantFrom(...oddValues),
  fc.integer(),
  fc.string().map((message) => new Error(message)),
);
const behaviour = fc.record({ does: fc.constantFrom("return", "throw", "resolve", "reject"), value: anyValue });
const situation = fc.record({
  fn: behaviour,
  handler: behaviour,
  length: fc.nat(7),
  self: anyValue,
  args: fc.array(anyValue, { maxLength: 7 }),
});

/** Runs a call, and lists everything that could be observed. A rejected promise is seen only if someone awaits it. */
async function trace({ fn, handler, length, self, args }, isAsync, make) {
  const events = [];
  const act = (name, { does, value }) => {
    const thenable = {
      then: (resolve, reject) => (events.push(`${name} awaited`), (does === "reject" ? reject : resolve)(value)),
    };
    const actor = function (...given) {
      events.push(name, this, given.length, ...given);
      if (does === "throw") throw value;
      return does === "return" ? value : thenable;
    };
    return { actor: Object.defineProperty(actor, "length", { value: length }), thenable };
  };
  const [first, second] = [act("fn", fn), act("handler", handler)];
  const name = (value) =>
    value === first.thenable ? "fn's promise" : value === second.thenable ? "handler's promise" : value;
  const record = (how) => (value) =>
    events.push(how, ...(value?.ok === undefined ? [value] : Object.entries(value).flat()).map(name));
  const call = () => make(first.actor, second.actor).apply(self, args);
  if (isAsync) {
    const promise = call();
    events.push("call returned");
    await promise.then(record("resolved"), record("rejected"));
  } else {
    try {
      record("returned")(call());
    } catch (error) {
      record("threw")(error);
    }
  }
  return events;
}

const twins = Object.entries(models).flatMap(([name, { plain, awaiting, ...rest }]) => [
  { name, ...rest, model: plain, isAsync: false },
  { name: `${name}Async`, ...rest, model: awaiting, isAsync: true },
]);

describe.each(twins)("$name", ({ name, make, model, isAsync, holdsFor = () => true }) => {
  test("equals its try/catch", async () => {
    const property = fc.asyncProperty(situation.filter(holdsFor), async (given) => {
      const actual = await trace(given, isAsync, (fn, handler) => make(runtime[name], fn, handler));
      const expected = await trace(
        given,
        isAsync,
        (fn, handler) =>
          function (...args) {
            return model.call(this, fn, handler, args);
          },
      );
      expect(actual).toHaveLength(expected.length);
      // An async function's handler may run a few microtasks late, but `fn` is always called at once.
      const withoutTiming = (events) => events.filter((event) => event !== "call returned");
      withoutTiming(actual).forEach((event, index) => expect(event).toBe(withoutTiming(expected)[index]));
      expect(actual[0]).toBe("fn");
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("refuses what is not a function, and does not take that for a failure of fn", async () => {
    const heard = listen();
    const start = () => runtime[name]("fn", () => {});
    const error = isAsync && !name.startsWith("with") ? await rejectionOf(start()) : thrownBy(start);
    expect(error).toEqual(new TypeError(`${name}: expected a function`));
    expect(heard).toEqual([]);
  });
});

test.each([...twins.map(({ name }) => name).filter((name) => name.startsWith("with")), "withRetry"])(
  "%s keeps any length, and is async only if it should be",
  (name) => {
    for (let length = 0; length < 10; length++) {
      const fn = Object.defineProperty(() => {}, "length", { value: length });
      const wrapper = runtime[name](fn, name === "withRetry" ? {} : () => {});
      expect(wrapper).toHaveLength(length);
      expect(isAsyncFunction(wrapper)).toBe(/Async|Retry/.test(name));
    }
  },
);

test.each(["withCatch", "withCatchAsync", "withRethrow", "withRethrowAsync", "attempt"])(
  "%s refuses a missing handler",
  (name) => {
    expect(() => runtime[name](() => 1)).toThrow(TypeError);
  },
);

test("an async wrapper handles a sync throw before the call returns", async () => {
  const events = [];
  const promise = runtime.withCatchAsync(thrower(new Error()), (error) => events.push(error))();
  expect(events).toHaveLength(1);
  await promise;
});

test("a wrapper around a plain function can be called with new", () => {
  const Point = runtime.withCatch(
    function (x) {
      this.x = x;
    },
    (error) => error,
  );
  expect(new Point(1).x).toBe(1);
});
