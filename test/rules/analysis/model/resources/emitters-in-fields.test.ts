import parser from "@typescript-eslint/parser";
import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const UNWATCHED = ["require-error-listener/unwatched"];
const holding = (members) => `import { createClient } from "redis"; export class Cache { ${members} }`;

test("a client whose `connect` is returned is still its field's to listen to", () => {
  const opening = (steps) => ({ "main.js": holding(`client = createClient(); open() { ${steps} }`) });
  expect(findingsIn(opening("return this.client.connect();"))).toEqual(UNWATCHED);
  expect(findingsIn(opening("this.client.on('error', report); return this.client.connect();"))).toEqual([]);
  expect(findingsIn(opening("this.client.connect().catch(report); return this.client;"))).toEqual([]);
});

test("another file's listener is not on a private field", () => {
  const withField = (access) => ({
    "main.ts": holding(`${access} client = createClient(); async open() { await this.client.connect(); }`),
    "boot.ts": 'export function watch(cache) { cache.client.on("error", report); }',
  });
  expect(findingsIn(withField("public"), { parser })).toEqual([]);
  expect(findingsIn(withField("private"), { parser })).toEqual(UNWATCHED);
});

test("a base class may listen to a field of its subclass", () => {
  const withBase = (steps) => ({
    "main.js": `import { createClient } from "redis"; import { Base } from "./base.js";
      export class Cache extends Base { client = createClient(); async open() { await this.client.connect(); } }`,
    "base.js": `export class Base { watch() { ${steps} } }`,
  });
  expect(findingsIn(withBase("this.client.on('error', report);"))).toEqual([]);
  expect(findingsIn(withBase("this.client.on('ready', report);"))).toEqual(UNWATCHED);
});
