import { describe, expect, test } from "vitest";
import { findingsIn, messagesIn } from "../../../plain-project.ts";

const BODY = "{ await fetch('/rows', { method: 'POST' }); }";
const FAILS = `export async function store() ${BODY}`;
const HOLDS = "export async function store() { return 1; }";

const dropping = (head, call = "store()") => `${head}\nexport async function run() { ${call}; }`;
const importing = (specifier) => dropping(`import { store } from "${specifier}";`);
const DROPPED = ["no-unhandled-rejection/dropped"];

/** The finding comes and goes with the body of the file that the specifier should lead to. */
function expectResolved(specifier, target, others = {}, linted = "main.js") {
  const files = { [linted]: importing(specifier), ...others };
  expect(findingsIn({ ...files, [target]: FAILS })).toEqual(DROPPED);
  expect(findingsIn({ ...files, [target]: HOLDS }, { preset: "strict" })).toEqual([]);
}

describe("a specifier", () => {
  test.each([
    ["./store.js", "store.js"],
    ["./store", "store.js"],
    ["./store", "store/index.ts"],
    ["./store.js", "store.ts"],
    ["./store.mjs", "store.mts"],
    ["@/store", "src/store.js"],
    ["~/store", "app/store.ts"],
    ["$lib/store", "src/lib/store.ts"],
    ["~~/server/store", "server/store.ts"],
  ])("%s leads to %s", (specifier, target) => expectResolved(specifier, target));

  const compilerOptions = { baseUrl: ".", paths: { "@data/*": ["lib/data/*"] } };
  test.each([
    [
      "a tsconfig's paths",
      "@data/store",
      { "tsconfig.json": { compilerOptions: { ...compilerOptions, allowJs: true } } },
    ],
    ["a jsconfig's paths", "@data/store", { "jsconfig.json": { compilerOptions } }],
    ["baseUrl", "lib/data/store", { "jsconfig.json": { compilerOptions: { baseUrl: "." } } }],
    [
      "a config that is extended",
      "@data/store",
      { "jsconfig.json": { extends: "./base.json" }, "base.json": { compilerOptions } },
    ],
    [
      "a config whose base is not installed",
      "@data/store",
      { "jsconfig.json": { extends: "@org/config", compilerOptions } },
    ],
    ["a manifest's imports", "#data/store", { "package.json": { imports: { "#data/*": "./lib/data/*.js" } } }],
    [
      "imports, beside a broken tsconfig",
      "#store",
      { "package.json": { imports: { "#store": "./lib/data/store.js" } }, "tsconfig.json": "{" },
    ],
    [
      "the package's own name",
      "shop/store",
      { "package.json": { name: "shop", exports: { "./store": "./lib/data/store.js" } } },
    ],
    ["a path, under a broken manifest", "./lib/data/store", { "package.json": "{" }],
  ])("follows %s", (_, specifier, others) => expectResolved(specifier, "lib/data/store.js", others));
});

describe("a workspace", () => {
  const app = { "packages/app/package.json": { name: "app" } };
  const ofNpm = { "package.json": { workspaces: ["packages/*"] } };
  test.each([
    ["npm's list", "@shop/db", ofNpm, { main: "src/index.ts" }, "src/index.ts"],
    ["Yarn's", "@shop/db", { "package.json": { workspaces: { packages: ["packages/*"] } } }, {}, "index.js"],
    ["pnpm's", "@shop/db", { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" }, {}, "src/index.ts"],
    ["a subpath", "@shop/db/store", ofNpm, { exports: { "./store": { import: "./s.js" } } }, "s.js"],
    [
      "the source of a build",
      "@shop/db",
      { ...ofNpm, "packages/db/dist/main.js": HOLDS },
      { main: "dist/main.js" },
      "src/main.ts",
    ],
  ])("is found by %s", (_, specifier, root, manifest, target) => {
    const others = { ...root, ...app, "packages/db/package.json": { name: "@shop/db", ...manifest } };
    expectResolved(specifier, `packages/db/${target}`, others, "packages/app/main.js");
  });
});

describe("an export", () => {
  test.each([
    'export { store } from "./store.js";',
    'export * from "./other.js"; export * from "./store.js";',
    'import { store as put } from "./store.js"; export { put as store };',
    'module.exports = require("./store.js");',
    'exports.store = require("./store.js").store;',
  ])("is followed through %s", (barrel) =>
    expectResolved("./barrel.js", "store.js", { "barrel.js": barrel, "other.js": "export const other = 1;" }),
  );

  test.each([
    ['import store from "./store.js";', "store()", `export default async function () ${BODY}`],
    ['import * as db from "./store.js";', "db.store()", FAILS],
    ['import { db } from "./store.js";', "db.store()", `export const db = { async store() ${BODY} };`],
    [
      'import { Db } from "./store.js";',
      "new Db().store()",
      `class Base { async store() ${BODY} } export class Db extends Base {}`,
    ],
    [
      'const { store } = require("./store.js");',
      "store()",
      `async function store() ${BODY} module.exports = { store };`,
    ],
    ['const db = require("./store.js");', "db.store()", `exports.store = async () => ${BODY};`],
  ])("is reached by %s %s", (head, call, callee) => {
    const main = dropping(head, call);
    expect(findingsIn({ "main.js": main, "store.js": callee })).toEqual(DROPPED);
    expect(findingsIn({ "main.js": main, "store.js": callee.replace(BODY, "{}") }, { preset: "strict" })).toEqual([]);
  });

  test("is named in the message, with its file and no line", () => {
    const [{ message }] = messagesIn({ "main.js": importing("./lib/store.js"), "lib/store.js": FAILS });
    expect(message).toMatch(/`store`.*store\.js(?!:\d)/);
  });
});

describe("nothing is known of", () => {
  const DEEP = 100_000;
  test.each([
    ["a missing file", {}],
    ["a missing name", { "store.js": FAILS.replace("store", "other") }],
    ["a file that does not parse", { "store.js": `${FAILS} }` }],
    ["a huge file", { "store.js": `${FAILS}\n${"// padding\n".repeat(DEEP)}` }],
    ["a file that nests too deeply", { "store.js": `${FAILS} ${"[".repeat(DEEP)}${"]".repeat(DEEP)}` }],
    [
      "a circle of names",
      { "store.js": 'export { store } from "./b.js";', "b.js": 'export { store } from "./store.js";' },
    ],
    ["a circle of stars", { "store.js": 'export * from "./b.js";', "b.js": 'export * from "./store.js";' }],
    ["a circle of requires", { "store.js": 'module.exports = require("./store.js");' }],
    ["a folder in a file's place", { "store.js/notes.txt": FAILS }],
  ])("%s", (_, others) => {
    expect(findingsIn({ "main.js": importing("./store.js"), ...others }, { preset: "strict" })).toEqual([]);
  });

  test.each(["db", "./node_modules/db/index.js"])("what is installed, as %s", (specifier) => {
    expect(findingsIn({ "main.js": importing(specifier), "node_modules/db/index.js": FAILS })).toEqual([]);
  });
});

test("functions that call each other across files still fail", () => {
  const files = {
    "main.js": importing("./store.js"),
    "store.js": 'import { retry } from "./retry.js"; export async function store() { await retry(); }',
    "retry.js": `import { store } from "./store.js"; export async function retry() { await store(); ${BODY} }`,
  };
  expect(findingsIn(files)).toEqual(DROPPED);
});

test("a file is read, and never run", () => {
  expect(findingsIn({ "main.js": importing("./store.js"), "store.js": `globalThis.wasRun = true; ${FAILS}` })).toEqual(
    DROPPED,
  );
  expect(globalThis.wasRun).toBeUndefined();
});
