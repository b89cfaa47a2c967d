import fs from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";
import { expect, it } from "vitest";
import {
  check,
  CLEAN,
  EMPTY_CATCH,
  makeFolder,
  makeRepository,
  readText,
  run,
  WARNING,
  writeFiles,
} from "./support.ts";

const CONFIG = "exception-hygiene.json";
const RECORD = "exception-hygiene-suppressions.json";

it("accepts old findings, and fails on a new one that is a warning elsewhere", () => {
  const root = makeRepository({ "src/a.js": EMPTY_CATCH + WARNING });
  const { status, stdout } = run(root, "init");
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringMatching(/2 findings[^]*npx exception-hygiene check/),
  });
  expect(fs.readdirSync(root).sort()).toEqual([".git", RECORD, CONFIG, "src"]);
  expect(JSON.parse(readText(root, CONFIG))).toEqual({ presets: ["recommended-error"], suppressions: RECORD });
  for (const cwd of [root, path.join(root, "src")]) expect(check(cwd)).toMatchObject({ status: 0, findings: [] });
  writeFiles(root, { "src/b.js": WARNING });
  expect(check(root)).toMatchObject({ status: 1, findings: ["src/b.js:1 no-unhandled-rejection"] });
});

it("keeps what a config holds, and changes nothing the second time", () => {
  const lines = [
    "\uFEFF{",
    "\t// Ours.",
    '\t"presets": ["strict"],',
    '\t"rules": { "preserve-cause": "warn" }, // For now.',
    "}",
  ];
  const root = makeFolder({
    [CONFIG]: lines.join("\r\n"),
    "src/a.js": CLEAN,
    "b.js": `function f(a) { try { a(); } catch {} }\n${WARNING}`,
  });
  const { status, stderr } = run(path.join(root, "src"), "init");
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('preserve-cause to "warn"') });
  const text = readText(root, CONFIG);
  expect(parse(text.slice(1))).toEqual({
    presets: ["strict", "recommended-error"],
    rules: { "preserve-cause": "warn" },
    suppressions: RECORD,
  });
  expect(text).toMatch(/^\uFEFF\{\r\n/);
  expect(text).toContain(`${lines[3]}\r\n`);
  expect(text).toMatch(/\t\/\/ Ours.\r\n\t"presets"/);
  expect(Object.keys(JSON.parse(readText(root, RECORD))["b.js"])).toHaveLength(2);
  expect(run(root, "init").stdout).toMatch(/^Kept/);
  expect(readText(root, CONFIG)).toBe(text);
});

it("ignores a committed file that does not parse, and fails on one that is being edited", () => {
  const root = makeRepository({ "templates/[name].js": "<%= code %>", "a.js": CLEAN });
  expect(run(root, "init")).toMatchObject({ status: 0, stderr: expect.stringContaining("templates/[name].js") });
  expect(check(root).status).toBe(0);
  writeFiles(root, { "a.js": "(" });
  expect(run(root, "init")).toMatchObject({ status: 2, stderr: expect.stringContaining("a.js:1") });
  expect(JSON.parse(readText(root, CONFIG)).ignore).toEqual(["./templates/[name].js"]);
});

it("works in an empty folder, and writes nothing beside a damaged config", () => {
  const empty = makeFolder();
  expect(run(empty, "init").status).toBe(0);
  expect(JSON.parse(readText(empty, RECORD))).toEqual({});
  const root = makeFolder({ [CONFIG]: "{", "a.js": EMPTY_CATCH });
  expect(run(root, "init").status).toBe(2);
  expect(fs.readdirSync(root).sort()).toEqual(["a.js", CONFIG]);
});

it("serves a monorepo from its root and from its packages", () => {
  const root = makeRepository({ "one/a.js": WARNING, "two/a.js": EMPTY_CATCH, [`two/${CONFIG}`]: {} });
  run(path.join(root, "one"), "init");
  expect(check(root).findings).toEqual(["two/a.js:1 no-empty-catch"]);
  expect(run(root, "init").stderr).toContain(`passes under two/${CONFIG}`);
  for (const folder of [".", "one", "two"]) expect(check(path.join(root, folder)).findings).toEqual([]);
});
