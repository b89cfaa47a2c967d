// Runs every rule that needs no types over the corpus, in ESLint and in oxlint, each with its default threading.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint } from "eslint";
import plugin from "../src/index.ts";
import { copySources } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { median, reportTarget, seconds } from "./measure.ts";
import { eslintFindings, oxlintFindings, type OxlintReport } from "./oxlint/findings.ts";

const ROUNDS = 3;
const REPOSITORY = path.join(import.meta.dirname, "..");
const BUILT_PLUGIN = path.join(REPOSITORY, "dist/index.mjs");
const RULES = { ...plugin.configs.strict.rules, "exception-hygiene/prefer-wrapper": "error" };
const IGNORED = ["**/*.d.ts", "**/*.svelte", "eslint.config.mjs"];

// JavaScript goes to ESLint's own parser, which is the faster.
const ESLINT_CONFIG = `import plugin from ${JSON.stringify(pathToFileURL(BUILT_PLUGIN))};
import parser from ${JSON.stringify(import.meta.resolve("@typescript-eslint/parser"))};

export default [
  { ignores: ${JSON.stringify(IGNORED)} },
  { plugins: { "exception-hygiene": plugin }, rules: ${JSON.stringify(RULES)} },
  { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser } },
];
`;

const OXLINT_CONFIG = {
  jsPlugins: [BUILT_PLUGIN],
  categories: { correctness: "off" },
  ignorePatterns: IGNORED,
  rules: RULES,
};

function lint(tool: string, cwd: string): { report: unknown; time: number } {
  const program = path.join(REPOSITORY, "node_modules/.bin", tool);
  let output = "";
  const time = seconds(() => {
    const run = spawnSync(program, ["--format", "json", "."], { cwd, encoding: "utf8", maxBuffer: 2 ** 29 });
    if (run.status !== 0 && run.status !== 1) throw new Error(`${tool} failed: ${run.stderr}`, { cause: run.error });
    output = run.stdout;
  });
  return { report: JSON.parse(output), time };
}

/** Prints the findings that `others` lacks, and returns how many there are. */
function printMissing(tool: string, findings: readonly string[], others: readonly string[]): number {
  const unmatched = [...others];
  const missing = findings.filter((finding) => {
    const index = unmatched.indexOf(finding);
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
  for (const finding of missing) console.log(`Only in ${tool}: ${finding}`);
  return missing.length;
}

const root = scratchFolder();
copySources(root);
fs.writeFileSync(path.join(root, "eslint.config.mjs"), ESLINT_CONFIG);
fs.writeFileSync(path.join(root, ".oxlintrc.json"), JSON.stringify(OXLINT_CONFIG));
const rounds = Array.from({ length: ROUNDS }, () => {
  const [eslint, oxlint] = [lint("eslint", root), lint("oxlint", root)];
  const fromEslint = eslintFindings(eslint.report as ESLint.LintResult[], root);
  const fromOxlint = oxlintFindings(oxlint.report as OxlintReport);
  console.log(`ESLint: ${eslint.time.toFixed(1)} s, ${fromEslint.length} findings`);
  console.log(`oxlint: ${oxlint.time.toFixed(1)} s, ${fromOxlint.length} findings`);
  const differences = printMissing("ESLint", fromEslint, fromOxlint) + printMissing("oxlint", fromOxlint, fromEslint);
  return { differences, ratio: eslint.time / oxlint.time };
});
reportTarget("Findings that differ", Math.max(...rounds.map(({ differences }) => differences)), { atMost: 0 });
reportTarget("Times faster than ESLint", median(rounds.map(({ ratio }) => ratio)), { atLeast: 4 });
