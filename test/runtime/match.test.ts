import { inherits, types } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { expectThrow, expectThrowAsync, only } from "../../src/runtime/index.ts";
import { oddValues, rejectionOf, thrower, thrownBy } from "./support.ts";

function matches(matcher, error) {
  try {
    return only(matcher, () => true)(error);
  } catch (rethrown) {
    expect(rethrown).toBe(error);
    return false;
  }
}

describe("a class matches exactly when instanceof does", () => {
  class Custom extends Error {}
  class Unrelated {}
  function Inherits() {
    return new Error("truthy");
  }
  inherits(Inherits, Error);
  function Created() {
    return new Error("truthy");
  }
  Created.prototype = Object.create(Error.prototype);
  function Shared() {
    return new Error("truthy");
  }
  Shared.prototype = Error.prototype;
  function Literal() {
    return {};
  }
  Literal.prototype = { toString: () => "" };
  function WithMember() {
    return {};
  }
  WithMember.prototype.name = "WithMember";
  function Bare(response = { body: {} }) {
    this.status = response.body.status;
  }
  function Empty() {}
  function NewIsOptional(fields) {
    if (!(this instanceof NewIsOptional)) return new NewIsOptional(fields);
    Object.assign(this, { fields });
  }
  class Branded {
    static [Symbol.hasInstance] = (value) => typeof value === "string";
  }
  class SubBranded extends Branded {}
  function BrandedFunction() {
    return {};
  }
  Object.defineProperty(BrandedFunction, Symbol.hasInstance, { value: (value) => value === null });
  const classes = {
    Error,
    TypeError,
    DOMException,
    Object,
    Custom,
    Unrelated,
    Inherits,
    Created,
    Shared,
    Literal,
    WithMember,
    Bare,
    Empty,
    NewIsOptional,
    Branded,
    SubBranded,
    BrandedFunction,
    Proxied: new Proxy(Unrelated, {}),
    ForeignError: runInNewContext("Error"),
    brandedObject: { [Symbol.hasInstance]: (value) => value === 0 },
  };
  const instances = Object.values(classes).flatMap((each) => (each.prototype ? [Object.create(each.prototype)] : []));

  test.each(Object.entries(classes))("%s", (_name, matcher) => {
    const errors = [...oddValues, ...instances];
    const expected = errors.map((error) => error instanceof matcher);
    expect(expected).toContain(true);
    expect(errors.map((error) => matches(matcher, error))).toEqual(expected);
  });
});

test.each(
  Object.entries({
    arrow: (error) => error.message === "yes",
    declaration: function isYes(error) {
      return error.message === "yes";
    },
    "minified to a capital": function A(error) {
      return error.message === "yes";
    },
    "returning an object": function (error) {
      return error.message.match(/yes/);
    },
    "with a comment": new Function("error", "// Checks this. Only this.\nreturn error.message === 'yes'"),
    method: {
      check(error) {
        return error.message === "yes";
      },
    }.check,
    bound: function (error) {
      return error.message === this.wanted;
    }.bind({ wanted: "yes" }),
    mock: vi.fn((error) => error.message === "yes"),
    "from another realm": runInNewContext("(function (error) { return error.message === 'yes' })"),
  }),
)("a predicate is called: %s", (_name, predicate) => {
  expect([matches(predicate, new Error("yes")), matches(predicate, new Error("no"))]).toEqual([true, false]);
});

test("a built-in function can be a predicate", () => {
  expect([matches(types.isNativeError, new Error()), matches(types.isNativeError, {})]).toEqual([true, false]);
});

test("a string matches the code, and an array any of its members", () => {
  expect(matches("ENOENT", { code: "ENOENT" })).toBe(true);
  expect(matches(["EPERM", [RangeError]], new RangeError())).toBe(true);
  for (const error of [...oddValues, "ENOENT", { code: "EEXIST" }])
    expect(matches(["ENOENT", RangeError], error)).toBe(false);
  expect(matches([], new Error())).toBe(false);
});

test("only passes on this and the arguments", () => {
  const [self, error] = [{}, new Error()];
  const handler = only(Error, function (...args) {
    return [this, ...args];
  });
  expect(handler.call(self, error, 1, undefined)).toStrictEqual([self, error, 1, undefined]);
});

test("only checks its arguments at once", () => {
  for (const matcher of [undefined, null, 404, {}, /oops/, [Error, undefined]]) {
    expect(() => only(matcher, () => {})).toThrow(new TypeError("only: expected a matcher"));
  }
  expect(() => only(Error)).toThrow(TypeError);
});

describe("expectThrow", () => {
  const error = new RangeError();

  test("returns whatever is thrown", async () => {
    for (const value of oddValues) {
      expect(expectThrow(thrower(value))).toBe(value);
      expect(await expectThrowAsync(async () => thrower(value)())).toBe(value);
    }
    expect(expectThrow(thrower(error), RangeError)).toBe(error);
    expect(await expectThrowAsync(thrower(error), RangeError)).toBe(error);
  });

  test("fails if nothing is thrown, even when any Error would do", async () => {
    expect(() => expectThrow(() => {}, Error)).toThrow("expected an error");
    await expect(expectThrowAsync(async () => {}, Error)).rejects.toThrow("expected an error");
  });

  test("fails with another error as the cause", async () => {
    expect(thrownBy(() => expectThrow(thrower(error), TypeError)).cause).toBe(error);
    expect((await rejectionOf(expectThrowAsync(thrower(error), "ENOENT"))).cause).toBe(error);
  });

  test("does not mistake a wrong argument for the expected error", async () => {
    expect(() => expectThrow(undefined, TypeError)).toThrow("expected a function");
    await expect(expectThrowAsync(Promise.resolve(), TypeError)).rejects.toThrow("expected a function");
  });
});
