// Checks the tables against the engine and the Node that run the tests.
import { EventEmitter } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { NEVER_THROWING } from "../../../../../rules/analysis/knowledge/facts/platform/built-in-failures.ts";
import {
  BUILT_IN_ERRORS,
  ITERATION_METHODS,
  ON_EVERY_ERROR,
  PROMISE_METHODS,
} from "../../../../../rules/analysis/knowledge/facts/platform/language.ts";
import {
  CALLBACK_FUNCTIONS,
  LISTENER_METHODS,
  PATH_COMPUTATIONS,
} from "../../../../../rules/analysis/knowledge/facts/platform/node.ts";

const require = createRequire(import.meta.url);
const lacking = (names, ...owners) => [...names].filter((name) => !owners.some((owner) => name in owner));

// Later versions of Node and of the language added these.
const NEWER = ["glob", "groupBy"];

it("the language has what its tables name", () => {
  expect([...BUILT_IN_ERRORS].filter((name) => !(new globalThis[name]([]) instanceof Error))).toEqual([]);
  expect(lacking(ON_EVERY_ERROR, new Error())).toEqual([]);
  expect(lacking(PROMISE_METHODS, Promise.prototype)).toEqual([]);
  expect(NEWER).toEqual(expect.arrayContaining(lacking(ITERATION_METHODS, [], Array, Object, String.prototype)));
});

it("Node has what its tables name", () => {
  expect(lacking(LISTENER_METHODS, EventEmitter.prototype, EventTarget.prototype)).toEqual([]);
  expect(lacking(PATH_COMPUTATIONS, path, process)).toEqual([]);
  for (const [module, names] of CALLBACK_FUNCTIONS) {
    if (names !== CALLBACK_FUNCTIONS.get("fs") || module === "fs")
      expect(NEWER, module).toEqual(expect.arrayContaining(lacking(names, require(`node:${module}`))));
  }
});

it("the table has every function of node:fs that has a synchronous twin and an error-first callback", () => {
  const twins = Object.keys(fs).filter((name) => `${name}Sync` in fs && name !== "exists");
  expect(twins.filter((name) => !CALLBACK_FUNCTIONS.get("fs").has(name))).toEqual([]);
});

describe("what is said never to throw", () => {
  const number = fc.oneof(fc.double(), fc.constantFrom(-1, 2 ** 32, NaN, Infinity));
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("(", "\ud800", "%"));
  const receivers = {
    Array: [1, 2],
    Date: new Date(NaN),
    Map: new Map(),
    RegExp: /a/y,
    Set: new Set(),
    String: "text",
  };
  const takesCallback = (name) => ITERATION_METHODS.has(name);

  it.each([...Object.keys(receivers), "Math", "Number"])("%s does not, for any number or text", (owner) => {
    const property = fc.property(fc.array(fc.oneof(number, text), { maxLength: 3 }), (values) => {
      for (const name of NEVER_THROWING[owner]) {
        const receiver = receivers[owner]?.[name] ? receivers[owner] : globalThis[owner];
        expect(() => receiver[name](...(takesCallback(name) ? [() => true] : values)), name).not.toThrow();
      }
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
