// Every example of the rules' pages and of `cases()` in their tests, with the rules that it is linted by.
import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";
import { globSync } from "tinyglobby";
import plugin from "../../../src/index.ts";
import { examplesIn } from "../../examples.ts";
import * as caseOptions from "../case-options.ts";

const { recommended, strict } = plugin.configs;

/** Rules in the form that `check` runs them in. */
function enabled(rules) {
  const entries = Object.entries(rules).map(([id, entry]) => [id, [entry].flat()]);
  return Object.fromEntries(entries.filter(([id, [level]]) => id.startsWith("exception-hygiene/") && level !== "off"));
}

/** Takes any call or read, and does nothing. */
const inert = new Proxy(function () {}, {
  get: (_, key) => {
    if (key === Symbol.toPrimitive) return () => "";
    if (key === Symbol.iterator) return () => [].values();
    return key === "__esModule" ? undefined : inert;
  },
  apply: () => inert,
  construct: () => inert,
});

/** Runs a test file with all of its imports inert, so that it only hands over its cases. */
function casesIn(filename) {
  const found = [];
  function cases(rule, _title, list, { options, settings = {}, languages = ["js"], prefix = "" } = {}) {
    const rules = enabled({
      ...recommended.rules,
      [`exception-hygiene/${rule}`]: options ? ["error", options] : "error",
    });
    const [language] = languages;
    if (language === "typed") return;
    for (const marked of list)
      found.push({
        rule,
        rules,
        settings,
        language,
        code: prefix + marked.replace(/[«»]/g, ""),
        marks: marked.split("«").length - 1,
      });
  }
  function leftToStrict(rule, title, list, extra = {}) {
    for (const report of ["all", "harmful"])
      cases(rule, title, report === "all" ? list : list.map((marked) => marked.replace(/[«»]/g, "")), {
        ...extra,
        options: { ...extra.options, report },
      });
  }
  const parts = { cases, leftToStrict, ...caseOptions };
  const harness = new Proxy(parts, { get: (_, key) => parts[key] ?? inert });
  const source = fs.readFileSync(filename, "utf8");
  if (!/\b(cases|leftToStrict)\(/.test(source)) return [];
  const { code } = transformSync(source, { loader: "ts", format: "cjs", logLevel: "error" });
  new Function("require", code)((specifier) => (specifier.endsWith("/harness.ts") ? harness : inert));
  return found;
}

function examplesOnPage(rule) {
  return examplesIn(`rules/${rule}.md`).map(({ code, language, isStrict }) => {
    const rules = enabled({ [`exception-hygiene/${rule}`]: "error", ...(isStrict ? strict : recommended).rules });
    return { rule, rules, settings: {}, language, code };
  });
}

const untyped = Object.keys(plugin.rules).filter((name) => !plugin.rules[name].meta.docs.requiresTypeChecking);
const testFiles = globSync("**/*.test.ts", { cwd: path.dirname(import.meta.dirname), absolute: true }).sort();

export const EXAMPLES = [...untyped.flatMap(examplesOnPage), ...testFiles.flatMap(casesIn)];
