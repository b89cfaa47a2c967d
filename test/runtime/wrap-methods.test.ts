import { expect, test } from "vitest";
import { withResult, withRetry, wrapMethods } from "../../src/runtime/index.ts";

const ok = (value) => ({ ok: true, value });

class Counter {
  #count = 0;
  label = "counter";
  add(step) {
    return (this.#count += step);
  }
  get count() {
    return this.#count;
  }
  set count(value) {
    this.#count = value;
  }
}

test("works on private fields and inherited methods, and leaves the object as it was", () => {
  const counter = new (class extends Counter {})();
  const view = wrapMethods(counter, withResult);
  view.count = 10;
  const { add } = view;
  expect([add(1), view.count, counter.add(1), add.length]).toEqual([ok(11), 11, 12, 1]);
  expect(view).toBeInstanceOf(Counter);
  expect(view.constructor).toBe(counter.constructor);
});

test("works on built-ins, which can still be iterated and printed", () => {
  const view = wrapMethods(new Map([["a", 1]]), withResult);
  expect([view.get("a"), view.size, view.entries().ok, [...view], `${view}`]).toEqual([
    ok(1),
    1,
    true,
    [["a", 1]],
    "[object Map]",
  ]);
});

test("works on a frozen object and a module", async () => {
  const view = wrapMethods(Object.freeze({ one: () => 1, Counter }), withResult);
  expect({ ...view }.one()).toEqual(ok(1));
  expect(view.Counter).toBe(Counter);
  expect(wrapMethods(await import("node:path"), withResult).basename(1).ok).toBe(false);
});

test("leaves a callable object callable", () => {
  const view = wrapMethods(
    Object.assign(() => "called", { get: () => "got" }),
    withResult,
  );
  expect([view(), view.get()]).toEqual(["called", ok("got")]);
});

test("is live, and a method keeps its identity until it is replaced", () => {
  const object = { method: () => 1 };
  const view = wrapMethods(object, withResult);
  expect(view.method).toBe(view.method);
  object.method = () => 2;
  view.added = 3;
  expect([view.method(), object.added, "added" in view, Object.keys(view)]).toEqual([
    ok(2),
    3,
    true,
    ["method", "added"],
  ]);
  delete view.added;
  expect(object).not.toHaveProperty("added");
});

test("takes a wrapper whose second parameter is optional", async () => {
  expect(await wrapMethods(new Counter(), withRetry).add(2)).toBe(2);
});

test("checks its arguments at once", () => {
  expect(() => wrapMethods(null, withResult)).toThrow("expected an object");
  expect(() => wrapMethods({})).toThrow("expected a function");
});
