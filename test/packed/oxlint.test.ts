import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, it } from "vitest";
import { eslintFindings, oxlintFindings } from "../../bench/oxlint/findings.ts";
import plugin from "../../src/index.ts";
import { PLUGIN, Project } from "./project.ts";

const read = (name) => fs.readFileSync(path.join(import.meta.dirname, name), "utf8");
const SOURCE = read("fixtures/every-rule.js");

/** The first code block of a language in the page on CI. */
const documented = (language) =>
  read("../../docs/ci.md").split("## oxlint")[1].split(`\`\`\`${language}\n`)[1].split("```")[0];

const UNTYPED_RULES = Object.keys(plugin.rules)
  .filter((name) => !plugin.rules[name].meta.docs.requiresTypeChecking)
  .map((name) => `exception-hygiene/${name}`);

let project;
beforeAll(async () => {
  project = new Project({
    "src/a.js": SOURCE,
    "src/a.ts": SOURCE,
    "src/b.js": `\uFEFF${SOURCE.replaceAll("\n", "\r\n")}`,
  });
  // oxlint needs a Node that can run TypeScript to read oxlint.config.ts.
  await project.install("-D", PLUGIN, "oxlint@1.98", "node@24");
});

function findingsOfEslint(rules) {
  project.write({
    "eslint.config.js": `import parser from "@typescript-eslint/parser";
import plugin from "eslint-plugin-exception-hygiene";

export default [
  { plugins: { "exception-hygiene": plugin }, rules: ${JSON.stringify(rules)} },
  { files: ["**/*.ts"], languageOptions: { parser } },
];`,
  });
  return project.json("eslint", "src").then((results) => eslintFindings(results, project.root));
}

async function findingsOfOxlint(configName, config) {
  project.write({ [configName]: config });
  const report = await project.json("oxlint", "--allow", "correctness", "src");
  fs.rmSync(path.join(project.root, configName));
  return oxlintFindings(report);
}

it("finds what ESLint does, for every rule that needs no types", async () => {
  const rules = { ...Object.fromEntries(UNTYPED_RULES.map((rule) => [rule, "error"])), ...plugin.configs.strict.rules };
  const expected = await findingsOfEslint(rules);
  expect(new Set(expected.map((finding) => finding.split(" ")[1]))).toEqual(new Set(UNTYPED_RULES));
  const config = { jsPlugins: ["eslint-plugin-exception-hygiene"], rules };
  expect(await findingsOfOxlint(".oxlintrc.json", config)).toEqual(expected);
});

it("runs the recommended preset from both documented configs", async () => {
  const { rules } = plugin.configs.recommended;
  const expected = await findingsOfEslint(rules);
  execFileSync("sh", ["-c", documented("sh")], { cwd: project.root });
  const generated = fs.readFileSync(path.join(project.root, ".oxlintrc.json"), "utf8");
  expect(JSON.parse(generated).rules).toEqual(rules);
  expect(await findingsOfOxlint(".oxlintrc.json", generated)).toEqual(expected);
  expect(await findingsOfOxlint("oxlint.config.ts", documented("ts"))).toEqual(expected);
});
