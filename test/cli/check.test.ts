import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import { describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";
import { check, CLEAN, EMPTY_CATCH, makeFolder, run, writeFiles } from "./support.ts";

const PROBE = "export function parse(text) { try { return JSON.parse(text); } catch { return null; } }\n";

describe("findings", () => {
  it("exits 0 and prints nothing for clean code", () => {
    expect(run(makeFolder({ "a.js": CLEAN }), "check")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  });

  it("exits 1 and shows the file, place and rule", () => {
    const { status, stdout } = run(makeFolder({ "a.js": EMPTY_CATCH }), "check");
    expect(status).toBe(1);
    expect(stdout).toMatch(/a\.js\n\s+1:\d+\s+error .* exception-hygiene\/no-empty-catch/);
  });

  it("prints the same JSON as ESLint", async () => {
    const cwd = makeFolder({ "a.js": EMPTY_CATCH, "b.js": CLEAN });
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: plugin.configs.recommended });
    const expected = await (await eslint.loadFormatter("json")).format(await eslint.lintFiles(["a.js", "b.js"]));
    expect(check(cwd).results).toEqual(JSON.parse(expected));
  });

  it("runs strict on request, in whichever order the presets come", () => {
    const root = makeFolder({ "a.js": PROBE });
    expect(check(root).findings).toEqual([]);
    expect(check(root, "--preset", "strict", "--preset", "recommended").findings).toEqual([
      "a.js:1 no-swallowed-error",
    ]);
  });

  it("checks files outside the current folder", () => {
    const root = makeFolder({ "here/a.js": CLEAN, "there é/[id]/a.ts": EMPTY_CATCH });
    expect(check(path.join(root, "here"), "../there é").findings).toEqual(["../there é/[id]/a.ts:1 no-empty-catch"]);
  });

  it("fails on warnings only above --max-warnings", () => {
    const root = makeFolder({ "a.js": `/* eslint exception-hygiene/no-empty-catch: "warn" */\n${EMPTY_CATCH}` });
    expect(check(root).status).toBe(0);
    expect(check(root, "--max-warnings", "1").status).toBe(0);
    expect(check(root, "--max-warnings", "0")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("too many"),
    });
  });

  it("finds the same in an input large enough for several threads", () => {
    const padding = `export const text = "${"x".repeat(160_000)}";\n`;
    const names = Array.from({ length: 20 }, (_, index) => `${index + 10}.${index % 2 ? "js" : "ts"}`);
    const root = makeFolder({ ...Object.fromEntries(names.map((name) => [name, padding + EMPTY_CATCH])), "z.js": "(" });
    const expected = [...names.map((name) => `${name}:2 no-empty-catch`), "z.js:1 fatal"];
    expect(check(root)).toMatchObject({ status: 2, findings: expected });
  });
});

describe("syntax", () => {
  it("reads every kind of source", () => {
    const sources = {
      "a.cjs": "if (!module.parent) return;",
      "a.cts": 'import fs = require("fs");',
      "a.jsx": "const a = <></>;",
      "a.mjs": "await import.meta.ready;",
      "a.mts": "const a = <number>b;",
      "a.ts": "enum A { B }",
      "a.tsx": "const a = <T,>(b: T) => <p>{b}</p>;",
      "attributes.js": 'import a from "./a.json" assert { type: "json" };',
      "decorators.js": "@sealed export class A { @observable accessor b = <p />; }",
      "jsx.js": "export const a = <p>it's</p>;",
      "shebang.js": "#!/usr/bin/env node",
      "sloppy.js": "with (a) { var package = 0755; } return;",
    };
    const files = Object.entries(sources).map(([name, line]) => [name, `${line}\n${EMPTY_CATCH}`]);
    const { findings } = check(makeFolder(Object.fromEntries(files)));
    expect(findings).toEqual(Object.keys(sources).map((name) => `${name}:2 no-empty-catch`));
  });

  it("names each file that it cannot read or parse, and goes on", () => {
    const root = makeFolder({
      "broken.js": "var mode = 0755;\n\nfunction (",
      "broken.ts": "\nconst a: = 1;",
      "deep.js": `${"[".repeat(50_000)}${"]".repeat(50_000)}`,
      "flow.js": "// @flow\nfunction f(a: ?string {}",
      "good.js": EMPTY_CATCH,
      "sjis.js": Buffer.from('a = "\x95\x5c";', "latin1"),
      "utf32.js": Buffer.from("fffe000061000000", "hex"),
    });
    const { status, findings, stderr } = check(root);
    expect(status).toBe(2);
    expect(findings).toEqual([
      "broken.js:3 fatal",
      "broken.ts:2 fatal",
      "deep.js:1 fatal",
      "flow.js:2 fatal",
      "good.js:1 no-empty-catch",
      "sjis.js:1 fatal",
      "utf32.js:1 fatal",
    ]);
    expect(stderr).toMatch(/flow\.js:2:.*\n.*sjis\.js.*not in UTF-8.*\n.*utf32\.js.*UTF-32/);
  });
});

describe("the project's own ESLint", () => {
  it("does not read its config", () => {
    const root = makeFolder({ "eslint.config.js": 'throw new Error("loaded");', "a.js": EMPTY_CATCH });
    expect(check(root).findings).toEqual(["a.js:1 no-empty-catch"]);
  });

  it("neither minds nor obeys comments meant for it", () => {
    const source = `/* eslint-env node */
/* eslint no-var: "error", prefer-const: 2, react/jsx-key: ["error", { a: 1 }], quotes: ["error", "nonsense"] */
/* eslint max-len: [2, { */
/* eslint-disable import/order, no-console */
// eslint-disable-next-line @typescript-eslint/no-explicit-any, exception-hygiene/no-empty-catch
var a = 1;
`;
    const root = makeFolder({ "a.js": source, "a.ts": source });
    expect(check(root, "--fix")).toMatchObject({ status: 0, findings: [], stderr: "" });
    expect(fs.readFileSync(path.join(root, "a.js"), "utf8")).toBe(source);
  });

  it("obeys a comment that sets a rule, beside a file that has none", () => {
    const code = `try { await save(); } catch (error: unknown) { throw new Error("Not saved"); }\n`;
    const root = makeFolder({ "a.ts": code, "b.ts": `/* eslint exception-hygiene/preserve-cause: 0 */\n${code}` });
    expect(check(root).findings).toEqual(["a.ts:1 preserve-cause"]);
  });

  it("obeys comments for this plugin's rules, and reports a misspelt one", () => {
    const disabled = (rule) => `// eslint-disable-next-line react/x, exception-hygiene/${rule}\n${EMPTY_CATCH}`;
    const root = makeFolder({ "a.js": disabled("no-empty-catch"), "b.js": disabled("no-emty-catch") });
    expect(check(root).findings).toEqual(["b.js:1 no-emty-catch", "b.js:2 no-empty-catch"]);
  });
});

describe("--cache", () => {
  const cacheFile = (root) => path.join(root, "node_modules/.cache/exception-hygiene/recommended.json");

  it("serves an unchanged file from the cache", () => {
    const root = makeFolder({ "a.js": EMPTY_CATCH });
    const first = check(root, "--cache");
    expect(check(root, "--cache")).toEqual(first);
    fs.writeFileSync(cacheFile(root), fs.readFileSync(cacheFile(root), "utf8").replace("no-empty-catch", "cached"));
    expect(check(root, "--cache").findings).toEqual(["a.js:1 cached"]);
    expect(check(root)).toEqual(first);
  });

  it("sees a change of content or preset", () => {
    const root = makeFolder({ "a.js": EMPTY_CATCH });
    check(root, "--cache");
    writeFiles(root, { "a.js": PROBE });
    expect(check(root, "--cache").findings).toEqual([]);
    expect(check(root, "--cache", "--preset", "strict").findings).toEqual(["a.js:1 no-swallowed-error"]);
  });

  it("works with a cache that is damaged, or cannot be written", () => {
    const damaged = makeFolder({ "a.js": EMPTY_CATCH, "node_modules/.cache/exception-hygiene/recommended.json": "{" });
    expect(check(damaged, "--cache")).toMatchObject({ status: 1, stderr: "" });
    const blocked = makeFolder({ "a.js": EMPTY_CATCH, "node_modules/.cache": "" });
    expect(check(blocked, "--cache")).toMatchObject({ status: 1, stderr: expect.stringContaining("cannot save") });
  });
});
