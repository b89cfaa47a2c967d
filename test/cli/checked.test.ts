import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { check, EMPTY_CATCH, LOAD, makeFolder, run, timer, writeFiles } from "./support.ts";

const TSCONFIG = { compilerOptions: { strict: true, module: "preserve", composite: true, outDir: "out" } };
const CHECKED = ["--preset", "checked"];

it("finds each file's tsconfig, and follows references that are not built", () => {
  const root = makeFolder({
    "tsconfig.json": { files: [], references: [{ path: "app" }, { path: "core" }] },
    "app/tsconfig.json": { ...TSCONFIG, references: [{ path: "../core" }] },
    "app/timer.ts": timer("../core/load"),
    "core/tsconfig.json": TSCONFIG,
    "core/load.ts": LOAD,
  });
  const findings = ["app/timer.ts:2 no-unhandled-in-callback", "core/load.ts:1 declare-throws"];
  expect(check(root, ...CHECKED)).toMatchObject({ status: 1, findings, stderr: "" });
  expect(check(path.join(root, "app"), ...CHECKED).findings).toEqual(["timer.ts:2 no-unhandled-in-callback"]);
});

it("says once that there is no tsconfig", () => {
  const { status, stdout, stderr } = run(makeFolder({ "a.ts": LOAD, "b.ts": LOAD }), "check", ...CHECKED);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^error: .*no tsconfig\.json covers a\.ts, b\.ts\. Add .*\n$/);
});

it("names the files that have none, and gives them the other presets", () => {
  const root = makeFolder({ "tsconfig.json": TSCONFIG, "a.ts": LOAD + EMPTY_CATCH, "b.js": EMPTY_CATCH });
  const { status, findings, stderr } = check(root, ...CHECKED, "--preset", "recommended");
  expect(findings).toEqual(["a.ts:1 declare-throws", "a.ts:4 no-empty-catch", "b.js:1 no-empty-catch"]);
  expect(stderr).toMatch(/^note: .*no tsconfig\.json covers b\.js.*\n$/);
  expect(status).toBe(1);
});

it("reports a broken tsconfig once, and goes on with the other projects", () => {
  const root = makeFolder({
    "bad/tsconfig.json": "{ oops",
    "bad/a.ts": LOAD,
    "bad/b.ts": LOAD,
    "good/tsconfig.json": TSCONFIG,
    "good/a.ts": LOAD,
  });
  const { status, findings, stderr } = check(root, ...CHECKED);
  expect({ status, findings }).toEqual({ status: 2, findings: ["bad/a.ts:1 fatal", "good/a.ts:1 declare-throws"] });
  expect(stderr).toMatch(/^error: .*bad\/tsconfig\.json:1: .*\n$/);
});

it("is not started by a comment in a run without types", () => {
  const root = makeFolder({ "a.ts": `/* eslint exception-hygiene/declare-throws: "error" */\n${LOAD}` });
  expect(check(root)).toMatchObject({ status: 0, findings: [] });
});

it("sees a change in another file despite --cache", () => {
  const root = makeFolder({ "tsconfig.json": TSCONFIG, "load.ts": LOAD, "timer.ts": timer("./load") });
  const findings = () => check(root, "timer.ts", "--cache", "--preset", "recommended", ...CHECKED).findings;
  expect(findings()).toEqual(["timer.ts:2 no-unhandled-in-callback"]);
  writeFiles(root, { "load.ts": "export function load(): void {}\n" });
  expect(findings()).toEqual([]);
});

it("settles several projects in one --fix, in any encoding", () => {
  const comment = "/** Runs. */\n";
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const root = makeFolder({
    "app/tsconfig.json": { ...TSCONFIG, references: [{ path: "../core" }] },
    "app/main.ts": 'import { load } from "../core/load";\nexport function main(): void {\n  load();\n}\n',
    "core/tsconfig.json": TSCONFIG,
    "core/load.ts": Buffer.from(`// café\n${comment}${LOAD}`, "latin1"),
    "core/wide.ts": utf16(LOAD),
  });
  expect(check(root, ...CHECKED, "--fix")).toMatchObject({ status: 0, findings: [] });
  expect(check(root, ...CHECKED).findings).toEqual([]);
  const read = (name, encoding) => fs.readFileSync(path.join(root, name), encoding);
  expect(read("app/main.ts", "utf8")).toContain("@throws {RangeError}");
  expect(read("core/load.ts", "latin1")).toMatch(/^\/\/ café\n.*@throws \{RangeError\}/s);
  expect(read("core/wide.ts", "utf16le")).toMatch(/^\uFEFF\/\*\*.*@throws \{RangeError\}/s);
});
