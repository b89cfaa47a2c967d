import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { expectThrow } from "../../codemods/expect-throw/codemod.ts";
import { wrapCallbacks } from "../../codemods/wrap-callbacks/codemod.ts";
import { makeFolder } from "../cli/support.ts";
import { rewrite } from "./helpers.ts";

const SITE = "run(() => { try { return f(); } catch { return g(); } });";
const DONE = "run(() => attempt(() => f(), () => g()));";
const IMPORT = 'import { attempt } from "rt";';
const REQUIRE = 'const { attempt } = require("rt");';

describe.each([
  ["wrap-callbacks", wrapCallbacks],
  ["expect-throw", expectThrow],
])("the fixtures of %s", (name, codemod) => {
  const folder = path.join(import.meta.dirname, "fixtures", name);

  it.each(fs.readdirSync(folder).filter((file) => file.includes(".input.")))("%s", async (file) => {
    const input = fs.readFileSync(path.join(folder, file), "utf8");
    const options = { path: `/nowhere/${file}`, codemod, runtime: "exception-hygiene-runtime" };
    const { output } = rewrite(input, options);
    await expect(output).toMatchFileSnapshot(path.join(folder, file.replace(".input.", ".output.")));
    expect(rewrite(output, options).output).toBe(output);

    const asOnWindows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    const withTabs = (text) => text.replace(/^( {2})+/gm, (indent) => "\t".repeat(indent.length / 2));
    for (const saved of [asOnWindows, withTabs]) expect(rewrite(saved(input), options).output).toBe(saved(output));
  });
});

describe("the import", () => {
  it.each([
    ["a shebang", "#!/usr/bin/env node\n"],
    ["a BOM and a shebang", "\uFEFF#!/usr/bin/env node\n"],
    ["directives", '"use client"; // why\n"use strict";\n\n'],
    ["a licence", "/** @license MIT */\n"],
    ["a directive for the file", "// biome-ignore-all lint: old code\n"],
    ["a header", "// What this file is.\n"],
    ["pragmas", '/// <reference types="node" />\n// @ts-nocheck\n'],
  ])("goes below %s", (_name, header) => expect(rewrite(header + SITE).output).toBe(`${header}${IMPORT}\n\n${DONE}`));

  it.each([
    "/** Does a thing. */\nfunction a() {}\n",
    "/** Checks the license key. */\nfunction a() {}\n",
    "// Does a thing.\nexport function a() {}\n",
    "// eslint-disable-next-line\na();\n",
  ])("goes above the comment in %j", (start) => {
    expect(rewrite(start + SITE).output).toBe(`${IMPORT}\n\n${start}${DONE}`);
  });

  it.each([
    '// @ts-expect-error: untyped,\n// and its licence is odd.\nimport a from "a";\n',
    '// @ts-ignore\n\nimport a from "a";\n',
    '// @deno-types="./a.d.ts"\nimport a from "./a.js";\n',
    '/* c8 ignore next */\n// Slow.\nimport a from "a";\n',
  ])("leaves the directive with its line in %j", (start) => {
    expect(rewrite(`// Header.\n\n${start}${SITE}`).output).toBe(`// Header.\n\n${IMPORT}\n${start}${DONE}`);
  });

  it.each([
    ['import fs from "node:fs";\n', 'import a from "./a.js";\n'],
    ['import fs from "fs";\n\n', '// @ts-ignore\nimport z from "z";\n'],
    ['import fs from "fs"; // Why.\n', "\n"],
    ['import fs from "fs";\n\n', '\nimport a from "./a.js";\n', 'import a from "./a.js";\n'],
  ])("goes below the built-in module in %j", (above, below, was = below) => {
    expect(rewrite(above + was + SITE).output).toBe(`${above}${IMPORT}\n${below}${DONE}`);
  });

  it.each([
    ["a.js", 'import a from "a";', IMPORT],
    ["a.js", 'const a = require("a");', REQUIRE],
    ["a.js", "exports.a = 1;", `${REQUIRE}\n`],
    ["a.js", "import.meta.a;", `${IMPORT}\n`],
    ["a.cts", 'const a = require("a");', 'const { attempt }: typeof import("rt") = require("rt");'],
    ["a.js", "const {a} = require('a');", "const {attempt} = require('rt');"],
  ])("suits %s with %s", (file, first, added) => {
    expect(rewrite(`${first}\n${SITE}`, { path: `/nowhere/${file}` }).output).toBe(`${added}\n${first}\n${DONE}`);
  });

  it.each([
    ['import a from "zod";\n', 'import b from "./b";\nimport c from "chalk";\n'],
    ["", 'import a from "zod";\nimport b from "./b";\n'],
  ])("goes between %j and %j: by the alphabet only where the file keeps an order", (above, below) => {
    const path = `${makeFolder({ "package.json": { dependencies: { zod: "*", chalk: "*" } } })}/a.mjs`;
    expect(rewrite(above + below + SITE, { path }).output).toBe(`${above}${IMPORT}\n${below}${DONE}`);
  });

  it("is an import-equals beside others", () => {
    const { output } = rewrite(`import a = require("a");\n${SITE}`, { path: "/nowhere/a.ts" });
    expect(output).toMatch(/^import runtime = require\("rt"\);\n.*runtime\.attempt\(/s);
  });

  it.each([
    ['import { only } from "rt";', 'import { only, attempt } from "rt";'],
    ['import {\n  only,\n} from "rt";', 'import {\n  only,\n  attempt,\n} from "rt";'],
    ['const { only } = require("rt");', 'const { only, attempt } = require("rt");'],
    [IMPORT, IMPORT],
  ])("joins %s", (before, after) => {
    expect(rewrite(`${before}\n${SITE}`, { path: "/nowhere/a.js" }).output).toBe(`${after}\n${DONE}`);
  });

  it("does not use a require that has not run yet", () => {
    const { output } = rewrite(`${SITE}\n${REQUIRE}`, { path: "/nowhere/a.cjs" });
    expect(output).toMatch(/^const \{ attempt: attempt2 \} = require/);
  });

  it("takes another name where its own is used or shadowed", () => {
    expect(rewrite(`attempt(); ${SITE}`).output).toContain("{ attempt as attempt2 }");
    expect(rewrite(`${IMPORT} (attempt) => { ${SITE} };`).output).toContain("{ attempt, attempt as attempt2 }");
    expect(rewrite(`a.attempt({ attempt: 1 }); ${SITE}`).output).toContain("{ attempt }");
  });
});

describe("the files nearby", () => {
  function inProject(files, file, source, options) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "codemod-"));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    }
    return rewrite(source, { path: path.join(folder, file), ...options });
  }

  it("choose the runtime", () => {
    const listed = { "package.json": '\uFEFF{ "dependencies": { "exception-hygiene-runtime": "1" } }' };
    expect(inProject(listed, "a.mjs", SITE, { runtime: undefined }).output).toContain('"exception-hygiene-runtime"');
    expect(inProject({}, "a.mjs", SITE, { runtime: undefined }).output).toContain('hygiene/runtime"');
  });

  it("make a file with no imports a module, unless it is for a page", () => {
    const files = { "package.json": '{ "type": "module" }' };
    expect(inProject(files, "a.js", SITE).output).toContain(IMPORT);
    expect(inProject(files, "a.js", `document.a; ${SITE}`).reasons).toEqual(["classic-script"]);
  });

  it("say whether a caught value is any", () => {
    const source = "run(() => { try { f(); } catch (e) { report(e); } });";
    const withStrict = (strict) => ({ "tsconfig.json": JSON.stringify({ compilerOptions: { strict } }) });
    expect(inProject(withStrict(false), "a.mts", source).output).toContain("(e: any) =>");
    expect(inProject(withStrict(true), "a.mts", source).output).toContain("(e) =>");
  });

  it.each([
    ["5.9.0", "(e: any) =>"],
    ["6.0.0", "(e) =>"],
    ["7.1.0", "(e) =>"],
  ])("leave strict to the default of TypeScript %s", (version, handler) => {
    const files = { "tsconfig.json": "{}", "node_modules/typescript/package.json": JSON.stringify({ version }) };
    expect(inProject(files, "a.mts", "run(() => { try { f(); } catch (e) { report(e); } });").output).toContain(
      handler,
    );
  });

  it("let only take an imported class that no import cycle can delay", () => {
    const source =
      'import { A } from "./e.js"; run(() => { try { f(); } catch (e) { if (e instanceof A) g(); else throw e; } });';
    const declaration = "export class A extends Error {}";
    expect(inProject({ "e.ts": declaration }, "a.mjs", source).output).toContain("only(A,");
    expect(inProject({ "e.ts": `import "./a.mjs"; ${declaration}` }, "a.mjs", source).output).not.toContain("only");
  });
});

describe("the parser", () => {
  it.each([
    ["a.js", "export const a = <b c={1} />;"],
    ["a.js", "// @flow\nimport type { A } from 'a'; const b = (c: ?A) => (c: any);"],
    ["a.js", "export function a(b: number): %checks { return b; }"],
    ["a.ts", "@a export class B { constructor(@c() private d: D) {} }"],
    ["a.ts", "export @a class B { constructor(@c private d: D) {} }"],
    ["a.ts", "export @a class B { @c accessor d = <number>e; }"],
    ["a.tsx", "export const a = <T,>(b: T) => <c>{b satisfies T}</c>;"],
    ["a.mjs", 'import a from "a" with { type: "json" }; await using b = c;'],
    ["a.cjs", "if (a) return; var b = 010;"],
    ["a.js", "var b = require('b')(0777);"],
  ])("reads %s with %s", (file, start) => {
    expect(rewrite(`${start}\n${SITE}`, { path: `/nowhere/${file}` }).sites).toMatchObject([{ status: "rewritten" }]);
  });

  it("names the place of a syntax error", () => expect(() => rewrite(`${SITE}\nlet 1;`)).toThrow(/Cannot parse.*\(2:/));

  it("does not read a file with no try/catch", () => expect(rewrite("not code {").sites).toEqual([]));

  it("does not read a file whose try is in no call", () => {
    expect(rewrite("function a() { try { f(); } catch {} } let 1;").sites).toEqual([]);
  });

  it.each([
    'a = ")";',
    "a = /[)]/;",
    "if (a) /\\)/.test(b);",
    "a = b++ / c; //)",
    "a = `${b})`;",
    "a = {} / 1 + run(`/`);",
  ])("finds the site after %s", (start) => expect(rewrite(`${start}\n${SITE}`).sites).toHaveLength(1));

  it.each([600, 50_000])("refuses code nested %i deep", (depth) => {
    expect(() => rewrite(`${"[".repeat(depth)}${"]".repeat(depth)};${SITE}`)).toThrow(/more than 500 levels/);
  });

  it("refuses a huge file", () => expect(() => rewrite(SITE + " ".repeat(8_000_000))).toThrow(/8,000,000 characters/));
});
