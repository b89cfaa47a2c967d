import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";
import { lint } from "./harness.ts";

const DOCS = path.join(import.meta.dirname, "../../docs");
const { recommended, strict } = plugin.configs;

/** A page's code blocks, each with the headings above it. */
function examplesIn(page) {
  const examples = [];
  let [section, subsection] = ["", ""];
  const text = fs.readFileSync(path.join(DOCS, page), "utf8");
  for (const [, level, title, language, code] of text.matchAll(/^(#{2,3}) (.+)$|^```(js|ts)\n([^]*?)^```$/gm)) {
    if (level === "##") [section, subsection] = [title, ""];
    else if (level) subsection = title;
    else examples.push({ section, isStrict: subsection.includes("strict"), language, code });
  }
  return examples;
}

const untyped = Object.keys(plugin.rules).filter((name) => !plugin.rules[name].meta.docs.requiresTypeChecking);

describe.each(untyped)("the page of %s", (name) => {
  const ruleId = `exception-hygiene/${name}`;
  const examples = examplesIn(`rules/${name}.md`);
  const reportsOn = ({ code, language }, preset) =>
    lint(code, { ...preset, rules: { [ruleId]: "error", ...preset.rules } }, language).map((message) => message.ruleId);

  it("has its examples under Wrong and Right", () => {
    expect([...new Set(examples.map(({ section }) => section))]).toEqual(["Wrong", "Right"]);
  });

  it.each(examples)("$section: $code", (example) => {
    const wanted = example.section === "Wrong" ? [ruleId] : [];
    expect(reportsOn(example, recommended)).toEqual(example.isStrict ? [] : wanted);
    if (example.isStrict) expect(reportsOn(example, strict)).toEqual(wanted);
  });
});

it.each([...examplesIn("rules/README.md"), ...examplesIn("other-plugins.md")])(
  "ESLint accepts the config under $section",
  ({ code }) => {
    const body = code.replace(/^import .*$/gm, "").replace("export default", "return");
    const configs = new Function("exceptionHygiene", "defineConfig", body)(plugin, (...items) => items);
    const [config] = configs;
    const merged = { ...recommended, ...config, rules: { ...recommended.rules, ...config.rules } };
    expect(lint("try { run(); } catch {}", merged).map(({ ruleId }) => ruleId)).toEqual([
      "exception-hygiene/no-empty-catch",
    ]);
  },
);
