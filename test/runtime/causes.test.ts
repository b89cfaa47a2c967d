import { describe, expect, test } from "vitest";
import {
  causes,
  findCause,
  toError,
  withOrigin,
  withOriginAsync,
  withRethrow,
  withRethrowAsync,
} from "../../src/runtime/index.ts";
import { oddValues, rejectionOf, thrower, thrownBy } from "./support.ts";

function revokedProxy() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

describe.each([
  ["withRethrow", async (error, translated) => thrownBy(withRethrow(thrower(error), () => translated))],
  ["withRethrowAsync", (error, translated) => rejectionOf(withRethrowAsync(thrower(error), async () => translated)())],
])("%s", (_name, rethrow) => {
  test("sets a cause like the one that the constructor makes", async () => {
    for (const cause of oddValues) {
      const descriptor = (error) => Object.getOwnPropertyDescriptor(error, "cause");
      expect(descriptor(await rethrow(cause, new Error()))).toEqual(descriptor(new Error("", { cause })));
    }
  });

  test("leaves an existing cause alone", async () => {
    class Inherited extends Error {
      get cause() {
        return "inherited";
      }
    }
    expect((await rethrow(new Error(), new Error("", { cause: "own" }))).cause).toBe("own");
    expect((await rethrow(new Error(), new Error("", { cause: 0 }))).cause).toBe(0);
    expect((await rethrow(new Error(), new Inherited())).cause).toBe("inherited");
  });

  test("closes no cycle", async () => {
    const inner = new Error();
    expect(await rethrow(inner, inner)).not.toHaveProperty("cause");
    expect(await rethrow(new Error("", { cause: inner }), inner)).not.toHaveProperty("cause");
  });

  test("fills a cause that the class only declares", async () => {
    class Declared extends Error {
      cause;
    }
    const error = new Error();
    expect((await rethrow(error, new Declared())).cause).toBe(error);
    expect(JSON.stringify(await rethrow({ secret: 1 }, new Declared()))).toBe("{}");
  });

  test("throws a frozen error as it is", async () => {
    const frozen = Object.freeze(new Error());
    expect(await rethrow(new Error(), frozen)).toBe(frozen);
  });

  test("throws a primitive as it is", async () => {
    for (const value of ["CANCELLED", "", 0, false, null, Symbol.iterator])
      expect(await rethrow(new Error(), value)).toBe(value);
  });

  test("throws the error again where the translator returns nothing", async () => {
    const error = new Error();
    expect(await rethrow(error, undefined)).toBe(error);
  });

  test("leaves a cause that was set to undefined on purpose", async () => {
    class Public extends Error {}
    const hiding = [
      new Error("", { cause: undefined }),
      new Public("", { cause: undefined }),
      Object.assign(new TypeError(), { cause: undefined }),
      { cause: undefined },
    ];
    for (const value of hiding) expect((await rethrow(new Error("secret"), value)).cause).toBeUndefined();
  });
});

describe("causes", () => {
  test("lists the error first, and keeps falsy causes", () => {
    const inner = new Error("inner", { cause: 0 });
    const outer = new Error("outer", { cause: inner });
    expect(causes(outer)).toEqual([outer, inner, 0]);
    for (const value of [...oddValues, revokedProxy()]) expect(causes(value).length).toBe(1);
  });

  test("ends a cycle, a long chain and an endless one", () => {
    const cyclic = new Error();
    cyclic.cause = new Error("", { cause: cyclic });
    expect(causes(cyclic)).toHaveLength(2);
    let long = {};
    for (let link = 1; link < 200_000; link++) long = { cause: long };
    expect(causes(long).length).toBe(200_000);
    class Endless {
      get cause() {
        return new Endless();
      }
    }
    expect(causes(new Endless()).length).toBe(1_000_000);
  });

  test("are searched from the outside in", () => {
    const inner = new RangeError("inner");
    const outer = new Error("outer", { cause: inner });
    expect(findCause(outer, Error)).toBe(outer);
    expect(findCause(outer, RangeError)).toBe(inner);
    expect(findCause(outer, "ENOENT")).toBeUndefined();
    expect(() => findCause(outer)).toThrow(TypeError);
  });
});

describe("toError", () => {
  test("returns an Error of any realm, and makes anything else the cause", () => {
    const cyclic = {};
    cyclic.self = cyclic;
    for (const value of oddValues) {
      if (value?.stack) expect(toError(value)).toBe(value);
      else expect(toError(value)).toHaveProperty("cause", value);
    }
    for (const value of [cyclic, revokedProxy()]) expect(toError(value).cause === value).toBe(true);
  });

  test.each([
    ["text", "text"],
    [undefined, "undefined"],
    [Symbol("s"), "Symbol(s)"],
    [{ message: "told" }, "told"],
    [{ status: 500 }, '{"status":500}'],
  ])("describes %o", (value, message) => {
    expect(toError(value)).toBeInstanceOf(Error);
    expect(toError(value).message).toBe(message);
  });

  test("describes what JSON refuses", () => {
    const job = { state: "stuck", bare: Object.create(null) };
    job.owner = { job };
    expect(toError(job).message).toBe('{"state":"stuck","owner":"[object Object]"}');
    expect(toError({ offset: 12n }).message).toBe('{"offset":"12"}');
    expect(toError(revokedProxy()).message).toBe("object");
  });
});

describe("withOrigin", () => {
  function makeCallback(wrapper, error) {
    return wrapper(thrower(error));
  }

  test("appends where the callback was made, once", async () => {
    const error = new Error("late");
    const before = error.stack;
    const callback = makeCallback(withOrigin, error);
    expect([thrownBy(callback), thrownBy(callback)].every((each) => each === error)).toBe(true);
    expect(error.stack.startsWith(`${before}\nCallback made:\n    at `)).toBe(true);
    expect(error.stack.match(/makeCallback/g)).toHaveLength(1);
    expect((await rejectionOf(makeCallback(withOriginAsync, new Error())())).stack).toContain("makeCallback");
  });

  test("gives no stack to a value that has none", () => {
    expect(thrownBy(makeCallback(withOrigin, { status: 404 }))).toStrictEqual({ status: 404 });
  });
});
