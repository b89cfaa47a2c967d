import { describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";
import { examplesIn } from "../examples.ts";
import { lint } from "./harness.ts";

const { recommended, strict } = plugin.configs;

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
    expect(lint("try { save(); } catch {}", merged).map(({ ruleId }) => ruleId)).toEqual([
      "exception-hygiene/no-empty-catch",
    ]);
  },
);
