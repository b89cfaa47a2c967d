import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codeOf, scriptsOf } from "../../src/cli/check/source/components.ts";
import { machineMadeKind } from "../../src/cli/check/source/machine-made.ts";
import { check, CLEAN, EMPTY_CATCH, makeFolder, run } from "./support.ts";

const FIXABLE = 'try {\r\n\tsave();\r\n} catch (error) {\r\n\tthrow new Error("né");\r\n}\r\n';
const MINIFIED = `${"function a(b){return c(b)||d};e=f(g);".repeat(40)}${EMPTY_CATCH}`;

describe("components", () => {
  it("checks each script where it stands", () => {
    const root = makeFolder({
      "a.vue": `<template><Textarea />{{ a<b }}</template>\n<script>${EMPTY_CATCH}</script>\n<script setup lang="ts">let a: 1;\n${EMPTY_CATCH}</script>`,
      "b.svelte": `<script module>\n${EMPTY_CATCH}</script>\n{@html \`<script>\${(}</script>\`}`,
      "c.astro": `---\nconst a = \`\n---\n\`;\nif (a) return;\n${EMPTY_CATCH}---\n<p><script>${EMPTY_CATCH}</script></p><script type="application/ld+json">{:</script>`,
      "d.vue": '<template><p /></template><script lang="coffee">a -> b</script>',
      "e.vue": "<p />\n<script>(</script>",
    });
    const { findings, results } = check(root);
    const empty = ["a.vue:2", "a.vue:5", "b.svelte:2", "c.astro:6", "c.astro:8"].map((at) => `${at} no-empty-catch`);
    expect(findings).toEqual([...empty, "e.vue:2 fatal"]);
    expect(results[0].messages[0].column).toBe("<script>".length + EMPTY_CATCH.indexOf("catch") + 1);
    expect(results[0].source).toContain("<template>");
  });

  it("fixes a script, and changes no other byte", () => {
    const text = `\uFEFF<template>😀</template>\r\n<script>\r\n${FIXABLE}</script>\r\n<style>p {}</style>`;
    const root = makeFolder({ "a.vue": text });
    expect(check(root, "--fix")).toMatchObject({ status: 0, findings: [] });
    expect(fs.readFileSync(path.join(root, "a.vue"), "utf8")).toBe(text.replace('"né"', '"né", { cause: error }'));
  });

  it("shows the rules which names the markup uses", () => {
    const text = "<script>const a = load(), c = 1; let b = 2;</script>{#await a}{/await}";
    expect(codeOf(scriptsOf(".svelte", text)[0], text)).toMatch(/\$markup\(a\);$/);
  });

  const markup = fc.constantFrom(
    ...["", "é😀", "<br>", "<Title />", "<Textarea>a</Textarea>", "<Script>a</Script>", "{#if a<b}<p>c</p>{/if}"],
    ...[
      "<!-- <script>no()</script> -->",
      '<p title="<script>">---</p>',
      "<style>p::after { content: '<script>' }</style>",
    ],
    ...['<script src="a.js" />', '<script type="importmap">{}</script>', "<template><div><p>a</div></template>"],
  );
  const code = fc.constantFrom("a();", "a = '<p>';", "// <!--\n", "a = `\n---\n`;", "b = a-- > 1;", "/* --- */");
  const attributes = fc.constantFrom("", " setup", ' lang="ts" generics="T extends A<B>"', "\n  type='module'\n");

  it("finds exactly the scripts that a file was built from", () => {
    const blocks = fc.array(fc.tuple(markup, attributes, code), { maxLength: 3 });
    const kinds = fc.constantFrom(".vue", ".svelte", ".astro");
    const property = fc.property(kinds, code, blocks, fc.constantFrom("\n", "\r\n"), (kind, front, parts, eol) => {
      const head = kind === ".astro" ? [eol + front + eol] : [];
      const body = parts.map(([before, list, inner]) => `${before}${eol}<script${list}>${inner}</script>`);
      const text = [...head.map((inner) => `---${inner}---`), ...body].join(eol);
      const found = scriptsOf(kind, text).map(({ start, end }) => text.slice(start, end));
      expect(found).toEqual([...head, ...parts.map(([, , inner]) => inner)]);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("keeps every position, in any text at all", () => {
    const piece = fc.oneof(markup, code, fc.constantFrom("<script>", "</script>", "---\n", "<", "`", '"', "\r"));
    const property = fc.property(fc.constantFrom(".vue", ".astro"), fc.array(piece), (kind, pieces) => {
      const text = pieces.join("");
      let previous = 0;
      for (const script of scriptsOf(kind, text)) {
        const { start, end } = script;
        expect([previous, start, end, text.length]).toEqual([previous, start, end, text.length].sort((a, b) => a - b));
        expect(codeOf(script, text).slice(start, end)).toBe(text.slice(start, end));
        previous = end;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

it("checks Flow, source imports, upper-case extensions and a named script", () => {
  const sources = {
    "A.TS": "let a: 1;",
    "bare.js": "function f(a: ?string): {| b: 1 |} {}",
    "flow.js": "/* @flow */ import typeof A from 'a'; component B() { return (c: A); }",
    run: "#!/usr/bin/env node",
    "source.mjs": 'import source a from "./a.wasm";',
  };
  const root = makeFolder(
    Object.fromEntries(Object.entries(sources).map(([name, line]) => [name, `${line}\n${EMPTY_CATCH}`])),
  );
  expect(check(root, ".", "run")).toMatchObject({
    findings: Object.keys(sources).map((name) => `${name}:2 no-empty-catch`),
    stderr: "",
  });
});

describe("what programs wrote", () => {
  it("is left out of a folder, with one note, and checked by name", () => {
    const root = makeFolder({
      "a.js": CLEAN,
      "api.ts": '// Code generated by protoc. DO NOT EDIT.\nthrow "text";',
      "bundle.js": MINIFIED.repeat(4000),
      "old.coffee": "",
      run: "#!/usr/bin/env node\n",
      LICENSE: "",
    });
    const note =
      "note: left out 4 files (1 .coffee, 1 generated, 1 minified, 1 without an extension): api.ts, bundle.js, old.coffee and 1 more\n";
    expect(run(root, "check", "--cache")).toMatchObject({ status: 0, stderr: note });
    expect(check(root, "--cache", "api.ts").findings).toEqual(["api.ts:2 no-untyped-throw"]);
  });

  it.each([
    ["/**\n * @generated\n */", "generated"],
    ["/* eslint-disable */\n// This file was automatically generated.", "generated"],
    ["// Generated by CoffeeScript 2.7", "generated"],
    ["// Removes the generated files.", undefined],
    ["// Auto-generated ids are checked here.", undefined],
    ['print("// @generated");', undefined],
    [`const icon = "${"M1 2L3,4".repeat(70)}";`, undefined],
  ])("%j is %s", (text, kind) => {
    expect(machineMadeKind("a.js", text)).toBe(kind);
  });
});

it("refuses by name a file that is too large or too deep, and takes one just within", () => {
  const tooDeep = {
    "brackets.ts": `${"(".repeat(500_000)}1${")".repeat(500_000)}`,
    "chain.js": `a${".b".repeat(90_000)}`,
    "else.js": `if (a) b;${" else if (a) b;".repeat(200_000)}`,
    "markup.jsx": `${"<a>".repeat(30_000)}${"</a>".repeat(30_000)}`,
    "not.js": `${"!".repeat(99_000)}a`,
    "sum.js": `1${"+1".repeat(1_000_000)}`,
    "types.ts": `let a: ${"A<".repeat(30_000)}1${">".repeat(30_000)}`,
  };
  const within = `${"[".repeat(3900)}${"]".repeat(3900)};${EMPTY_CATCH}${"a = [{ b: c(1) }]\n".repeat(40_000)}`;
  const root = makeFolder({ ...tooDeep, "large.js": CLEAN.repeat(250_000), "within.js": within });
  const { status, stderr, findings } = check(root, ...fs.readdirSync(root));
  expect(status).toBe(2);
  expect(stderr).toContain("large.js:1:1: Cannot check the file: it is larger than 5 MB");
  for (const name of Object.keys(tooDeep))
    expect(stderr).toContain(`${name}:1:1: Cannot check the file: its code is nested`);
  expect(findings).toContain("within.js:1 no-empty-catch");
});
