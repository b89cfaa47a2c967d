import { describe, expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const DROPPED = ["no-unhandled-rejection/dropped"];
const STORE = "export async function store() { await fetch('/rows', { method: 'POST' }); }";
const HEAD = 'import { store } from "./store.js";';

/** A project in which `main.js` drops `store()` once, beside a file for each of `steps`. */
function projectWith(steps, { head = HEAD, main = "store();" } = {}) {
  const others = steps.map((step, index) => [`use${index}.js`, `${head}\nexport async function use() {\n  ${step}\n}`]);
  return {
    "main.js": `${HEAD} export async function run() { ${main} }`,
    "store.js": STORE,
    ...Object.fromEntries(others),
  };
}

const times = (count, step) => Array.from({ length: count }, () => step);

describe("a function that is dropped in ten other places", () => {
  // So many waits that the drops are the exception, and only their number can excuse them.
  const waits = times(30, "await store();");

  test.each(["store();", "void store();", "if (changed) store();", "later(() => { store(); });"])(
    "by %s is left to strict",
    (drop) => {
      expect(findingsIn(projectWith([...times(9, drop), ...waits]))).toEqual(DROPPED);
      expect(findingsIn(projectWith([...times(10, drop), ...waits]))).toEqual([]);
      expect(findingsIn(projectWith([...times(10, drop), ...waits]), { preset: "strict" })).toEqual(DROPPED);
    },
  );

  test("is told from another of the same name", () => {
    const files = projectWith([...times(10, "store();"), ...waits], { head: "async function store() {}" });
    expect(findingsIn(files)).toEqual(DROPPED);
  });
});

test("fewer drops are a habit where hardly any place waits", () => {
  expect(findingsIn(projectWith(times(2, "store();")))).toEqual(DROPPED);
  expect(findingsIn(projectWith(times(5, "store();")))).toEqual([]);
  expect(findingsIn(projectWith([...times(5, "store();"), ...times(10, "await store();")]))).toEqual(DROPPED);
});

test("such a habit counts under a try too", () => {
  const main = "try { store(); } catch (error) { report(error); }";
  expect(findingsIn(projectWith([], { main }))).toEqual(["no-ineffective-try/unawaited"]);
  expect(findingsIn(projectWith(times(5, "store();"), { main }))).toEqual([]);
});

test("a function that is not async is told of a drop only if another place waits", () => {
  const inPlainFunction = (steps) => ({
    ...projectWith(steps),
    "main.js": `${HEAD} export function run() { store(); }`,
  });
  expect(findingsIn(inPlainFunction([]))).toEqual([]);
  expect(findingsIn(inPlainFunction(["await store();"]))).toEqual(DROPPED);
});
