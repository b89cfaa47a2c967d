import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Linter } from "eslint";
import { describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";
import { lint, RUNTIME } from "./harness.ts";

const { recommended, strict, checked } = plugin.configs;
const rulesOn = (code, config = strict) =>
  lint(code, config).map(({ ruleId }) => ruleId.replace("exception-hygiene/", ""));

describe("the presets", () => {
  it.each([recommended, strict, checked])("$name sets no parser and no files", (preset) => {
    expect(Object.keys(preset)).toEqual(["name", "plugins", "rules"]);
    expect(preset.plugins["exception-hygiene"]).toBe(plugin);
  });

  it("need types only in checked", () => {
    const typed = Object.keys(plugin.rules).filter((name) => plugin.rules[name].meta.docs.requiresTypeChecking);
    expect(Object.keys(checked.rules)).toEqual(typed.map((name) => `exception-hygiene/${name}`));
    expect(Object.keys(strict.rules)).toEqual(Object.keys(recommended.rules));
  });
});

it("loads neither TypeScript, Babel nor jscodeshift, and require gives the plugin itself", () => {
  const script = `const { meta } = require("eslint-plugin-exception-hygiene");
    console.log(JSON.stringify({ meta, loaded: Object.keys(require.cache) }));`;
  const cwd = path.join(import.meta.dirname, "../..");
  const { meta, loaded } = JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd, encoding: "utf8" }));
  expect(meta).toEqual(plugin.meta);
  expect(loaded.filter((file) => /node_modules[\\/](typescript|@babel|jscodeshift|eslint)[\\/]/.test(file))).toEqual(
    [],
  );
});

it.each(Object.keys(plugin.rules))("the address of %s's page opens", (name) => {
  expect(fs.readFileSync(new URL(plugin.rules[name].meta.docs.url), "utf8")).toContain(`# exception-hygiene/${name}`);
});

it("names a bad runtimeModules setting", () => {
  const settings = { "exception-hygiene": { runtimeModules: "#errors" } };
  expect(() => lint("run();", { ...recommended, settings })).toThrow("runtimeModules must be an array");
});

describe("one mistake gets one report", () => {
  const absorbed = "it('works', () => { try { expect(a).toBe(1); } catch {} });";

  it.each([
    ["try { run(); } catch { throw 'failed'; }", "no-untyped-throw"],
    ["try { run(); } catch { throw new Error('failed'); }", "preserve-cause"],
    ["try { run(); } catch (e) { throw e; }", "no-useless-catch"],
    ["run().catch(() => undefined);", "no-empty-catch"],
    ["run().catch(() => Promise.reject());", "no-untyped-throw"],
    ["try { run(); } catch (e) { report(e.response.status); }", "no-unsafe-error-use"],
    [absorbed, "no-swallowed-signal"],
  ])("%s", (code, rule) => {
    expect(rulesOn(code)).toEqual([rule]);
  });

  it("whatever the order of the rules", () => {
    const rules = Object.fromEntries(Object.entries(strict.rules).reverse());
    expect(rulesOn(absorbed, { ...strict, rules })).toEqual(["no-swallowed-signal"]);
  });

  it("and not none, when the more specific rule is off, even on a tree that was linted before", () => {
    const linter = new Linter();
    linter.verify(absorbed, strict);
    const rules = { ...strict.rules, "exception-hygiene/no-swallowed-signal": "off" };
    const messages = linter.verify(linter.getSourceCode(), { ...strict, rules });
    expect(messages.map(({ ruleId }) => ruleId)).toEqual(["exception-hygiene/no-empty-catch"]);
  });
});

describe("a wrapper gets the verdict of the try/catch that it stands for", () => {
  const guarded = ["load(item)", "JSON.parse(item)", "new URL(item)", "isValid(item)", "fetch(item)"];
  const handlers = [
    "",
    "/* It is optional. */",
    "/* TODO */",
    "return null;",
    "return undefined;",
    "return false;",
    "reset(); return [];",
    "return report(e);",
    "return e.response.status;",
    "throw e;",
    "throw 'failed';",
    "throw new InvalidInput('failed');",
    "throw new Error('failed');",
    "throw new Error('failed', { cause: e });",
    "if (e instanceof Fatal) throw e; return null;",
    "if (e instanceof Missing) return null; throw e;",
  ];

  it.each(handlers)("catch (e) { %s }", (handler) => {
    const literal = /^return (null|undefined|false);$/.exec(handler)?.[1];
    // The codemod leaves out a binding that is not used.
    const binding = /\be\b/.test(handler) ? "e" : "";
    for (const call of guarded) {
      const statement = `try { return ${call}; } catch (e) { ${handler} }`;
      const awaited = `try { return await ${call}; } catch (e) { ${handler} }`;
      const pairs = [
        [`(item) => { ${statement} }`, `withCatch((item) => ${call}, (${binding}) => { ${handler} })`],
        [`(item) => { ${statement} }`, `(item) => attempt(() => ${call}, (${binding}) => { ${handler} })`],
        [
          `async (item) => { ${awaited} }`,
          `withCatchAsync(async (item) => await ${call}, (${binding}) => { ${handler} })`,
        ],
        [
          `async (item) => { ${awaited} }`,
          `async (item) => await attemptAsync(async () => await ${call}, (${binding}) => { ${handler} })`,
        ],
        ...(literal ? [[`(item) => { ${statement} }`, `withFallback((item) => ${call}, ${literal})`]] : []),
        ...(literal
          ? [
              [
                `() => { let value; try { value = ${call}; } catch { value = ${literal}; } }`,
                `() => { const value = attempt(() => ${call}, () => ${literal}); }`,
              ],
            ]
          : []),
      ];
      for (const preset of [recommended, strict]) {
        for (const [before, after] of pairs) {
          expect(rulesOn(`${RUNTIME}items.map(${after});`, preset), after).toEqual(
            rulesOn(`items.map(${before});`, preset),
          );
        }
      }
    }
  });
});

it("follows a handler with 200 chained branches", () => {
  const branches = Array.from({ length: 200 }, (_, n) => `if (mode === ${n}) report(e);`).join(" else ");
  expect(rulesOn(`try { run(); } catch (e) { ${branches} }`)).toEqual(["no-swallowed-error"]);
  expect(rulesOn(`try { run(); } catch (e) { ${branches} else throw e; }`)).toEqual([]);
});
