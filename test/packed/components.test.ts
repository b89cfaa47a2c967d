import { beforeAll, expect, it } from "vitest";
import { PLUGIN, Project } from "./project.ts";

const CONFIG = `import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { defineConfig } from "eslint/config";
import svelteParser from "svelte-eslint-parser";
import tseslint from "typescript-eslint";
import vueParser from "vue-eslint-parser";

const parserOptions = { parser: { ts: tseslint.parser }, extraFileExtensions: [".vue", ".svelte"] };

export default defineConfig(
  exceptionHygiene.configs.recommended,
  { files: ["**/*.vue"], languageOptions: { parser: vueParser, parserOptions } },
  { files: ["**/*.svelte"], languageOptions: { parser: svelteParser, parserOptions } },
  {
    files: ["typed/*.{vue,svelte}"],
    extends: [exceptionHygiene.configs.checked],
    languageOptions: { parserOptions: { parser: tseslint.parser, projectService: true } },
  },
);
`;

const SCRIPT = `
  import { save } from "./api.js";
  function submit() {
    try { save(); } catch {}
    try { save(); } catch (error) { throw new Error("cannot save"); }
    try { save(); } catch (error) { console.error(error); }
    throw "failed";
  }
`;
const IN_SCRIPT = ["4 no-empty-catch", "5 preserve-cause", "7 no-untyped-throw"];

const vue = (attributes, script = SCRIPT) =>
  `<script setup${attributes}>${script}</script>\n<template><button @click="submit">Save</button></template>\n`;
const svelte = (attributes, script = SCRIPT) =>
  `<script${attributes}>${script}</script>\n<button onclick={() => save().catch(() => {})}>Save</button>\n`;

let project;
beforeAll(async () => {
  project = new Project({ "eslint.config.js": CONFIG });
  const parsers = ["vue-eslint-parser@10", "svelte-eslint-parser@1", "typescript-eslint@8.74"];
  await project.install("-D", PLUGIN, "eslint@10", "svelte@5", "typescript@6.0", ...parsers);
});

it.each([
  ["js.vue", vue(""), IN_SCRIPT],
  ["ts.vue", vue(' lang="ts"'), IN_SCRIPT],
  ["js.svelte", svelte(""), [...IN_SCRIPT, "10 no-empty-catch"]],
  ["ts.svelte", svelte(' lang="ts"'), [...IN_SCRIPT, "10 no-empty-catch"]],
])("lints %s through its own parser", async (file, source, expected) => {
  project.write({ [file]: source });
  expect(await project.eslint(file)).toEqual(expected.map((finding) => `${file}:${finding}`));
});

const TIMER = "\n  setTimeout(() => JSON.parse(localStorage.draft), 1);\n";

it.each([
  ["typed/a.vue", vue(' lang="ts"', TIMER)],
  ["typed/a.svelte", svelte(' lang="ts"', TIMER).replace(".catch(() => {})", "")],
])("runs the checked rules in %s", async (file, source) => {
  project.write({
    "typed/tsconfig.json": { compilerOptions: { strict: true }, include: ["*.vue", "*.svelte"] },
    [file]: source,
  });
  expect(await project.eslint(file)).toEqual([`${file}:2 no-unhandled-in-callback`]);
});
