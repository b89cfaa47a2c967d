// Everything in fixtures/interface.json is promised to users. Add to it freely; never take from it or change it.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, it } from "vitest";
import { run } from "./cli/support.ts";

const ROOT = path.join(import.meta.dirname, "..");
const require = createRequire(import.meta.url);
const { name, bin, exports } = require("../package.json");

/** A schema without its prose, which may be reworded. */
const withoutDescriptions = (value) =>
  JSON.parse(JSON.stringify(value, (key, item) => (key === "description" ? undefined : item)));

function flagsOf(command) {
  const help = run(ROOT, command, "--help").stdout;
  const choices = Array.from(help.matchAll(/choices:\s+((?:"[^"]+",?\s*)+)/g), ([, list]) => list.match(/[\w-]+/g));
  return {
    flags: help.match(/(?<=^ {2}(-\w, )?)--[a-z-]+( <)?/gm).map((flag) => flag.replace(" <", " <value>")),
    choices,
  };
}

it("the public interface is as promised", async () => {
  const plugin = require(name);
  const mapValues = (object, map) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));
  const actual = {
    bin: Object.keys(bin),
    entryPoints: Object.keys(exports),
    plugin: Object.keys(plugin),
    rules: mapValues(plugin.rules, ({ meta }) =>
      withoutDescriptions({ options: meta.schema[0]?.properties, defaults: meta.defaultOptions?.[0] }),
    ),
    presets: mapValues(plugin.configs, ({ rules }) => rules),
    runtime: Object.keys(require(`${name}/runtime`)).sort(),
    codemods: ["wrap-callbacks", "expect-throw", "extract-wrapper"].map((codemod) => [
      codemod,
      typeof require(`${name}/codemods/${codemod}`),
    ]),
    check: flagsOf("check"),
    codemod: flagsOf("codemod"),
  };
  await expect(`${JSON.stringify(actual, undefined, 2)}\n`).toMatchFileSnapshot("fixtures/interface.json");
});

it("the tarball holds the build and the manual, and nothing else", () => {
  const [{ files }] = Object.values(
    JSON.parse(
      execFileSync("npm", ["pack", "--dry-run", "--json", "--ignore-scripts"], { cwd: ROOT, encoding: "utf8" }),
    ),
  );
  const paths = files.map((file) => file.path);
  const needed =
    /^(package\.json|README\.md|LICENSE|dist\/.*\.([cm]js|d\.[cm]ts|schema\.json)|docs\/(?!contributing).*\.md)$/;
  expect(paths.filter((file) => !needed.test(file))).toEqual([]);
  expect(paths).toEqual(expect.arrayContaining([bin["exception-hygiene"], "docs/rules/no-empty-catch.md"]));
});
