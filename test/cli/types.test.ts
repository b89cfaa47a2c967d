import { expect, it } from "vitest";
import { check, makeFolder } from "./support.ts";

// Only a type says that `save()` gives a promise, which the try does not wait for.
const caller = (head) =>
  `${head}\nasync function run() {\n  try {\n    save();\n  } catch (error) {\n    show(error);\n  }\n}\n`;
const finding = (name) => `${name}:4 no-ineffective-try`;

it("follows imports and requires in JavaScript that has no tsconfig", () => {
  const root = makeFolder({
    "store.js": "exports.save = [async () => { await write(); }][0];\n",
    "a.js": caller('const { save } = require("./store");'),
    "b.mjs": caller('import { save } from "./store.js";'),
  });
  expect(check(root, "a.js").findings).toEqual([]);
  expect(check(root, "--types")).toMatchObject({ stderr: "", findings: [finding("a.js"), finding("b.mjs")] });
});

it("knows Node's types, and does without missing configs, where nothing is installed", () => {
  const code = caller('import { rm } from "node:fs/promises"; declare const save: () => ReturnType<typeof rm>;');
  const root = makeFolder({
    "tsconfig.json": { extends: "@company/tsconfig", references: [{ path: ".generated" }], include: ["a.ts"] },
    "a.ts": code,
    "outside.ts": code,
  });
  const { findings, stderr } = check(root, "--types");
  expect(findings).toEqual([finding("a.ts"), finding("outside.ts")]);
  expect(stderr).toMatch(/^note: a base config is missing.* tsconfig\.json\n$/);
  expect(check(root, "--preset", "checked").status).toBe(2);
});

it("says that the checked rules skip a component", () => {
  const { status, stderr } = check(makeFolder({ "a.vue": "<script></script>" }), "--preset", "checked");
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("does not read a.vue") });
});

it("prefers the project's own types of Node", () => {
  const root = makeFolder({
    "node_modules/@types/node/index.d.ts": "declare function save(): Promise<void>;\n",
    "a.js": caller(""),
  });
  expect(check(root, "--types").findings).toEqual([finding("a.js")]);
});
