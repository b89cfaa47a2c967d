// Whether ESLint, oxlint and `check` give the same findings in whole repositories, under both presets.
// Usage: agreement.ts [owner/name, in place of the usual repositories]
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint } from "eslint";
import plugin from "../src/index.ts";
import { BUILT_PLUGIN, CHECK, ESLINT, OXLINT, runLinter } from "./check/command.ts";
import { reportTarget } from "./measure.ts";
import { eslintFindings, oxlintFindings, type OxlintReport } from "./oxlint/findings.ts";
import { tuningTrees } from "./tuning/trees.ts";

const REPOSITORIES = [
  "homebridge/homebridge",
  "elk-zone/elk",
  "coder/code-server",
  "brianc/node-postgres",
  "FreeTubeApp/FreeTube",
  "Requarks/wiki",
  "umami-software/umami",
  "webtorrent/webtorrent",
  "Unitech/pm2",
  "linkwarden/linkwarden",
];

type Preset = "recommended" | "strict";

function runEslint(tree: string, preset: Preset, files: readonly string[]): ESLint.LintResult[] {
  const config = path.join(tree, ".eslint-peer.mjs");
  fs.writeFileSync(
    config,
    `import plugin from ${JSON.stringify(pathToFileURL(BUILT_PLUGIN))};
    import parser from ${JSON.stringify(import.meta.resolve("@typescript-eslint/parser"))};
    export default [
      plugin.configs.${preset},
      { files: ["**/*.{js,jsx,mjs,cjs}"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
      { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser } },
    ];`,
  );
  return JSON.parse(runLinter(tree, [ESLINT, "-c", config, ...files]).stdout) as ESLint.LintResult[];
}

function runOxlint(tree: string, preset: Preset, files: readonly string[]): OxlintReport {
  const config = path.join(tree, ".oxlint-peer.json");
  const { rules } = plugin.configs[preset];
  fs.writeFileSync(config, JSON.stringify({ jsPlugins: [BUILT_PLUGIN], categories: { correctness: "off" }, rules }));
  return JSON.parse(
    runLinter(tree, [OXLINT, "-c", config, "--disable-nested-config", ...files]).stdout,
  ) as OxlintReport;
}

/** Prints the findings that `others` lacks, and returns how many there are. */
function printMissing(label: string, findings: readonly string[], others: readonly string[]): number {
  const unmatched = [...others];
  const missing = findings.filter((finding) => {
    const index = unmatched.indexOf(finding);
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
  for (const finding of missing) console.log(`${label}: ${finding}`);
  return missing.length;
}

/** Compares the files that `check` reads and ESLint can parse. Components need other parsers there. */
function compareIn(repo: string, tree: string, preset: Preset): { findings: number; differences: number } {
  const all = JSON.parse(runLinter(tree, [...CHECK, "--preset", preset]).stdout) as ESLint.LintResult[];
  const scripts = all.map(({ filePath }) => filePath).filter((file) => /\.[cm]?[jt]sx?$/.test(file));
  const parsed = runEslint(tree, preset, scripts).filter(({ fatalErrorCount }) => fatalErrorCount === 0);
  const files = new Set(parsed.map(({ filePath }) => filePath));
  const ours = eslintFindings(
    all.filter(({ filePath }) => files.has(filePath)),
    tree,
  );
  const peers = {
    ESLint: eslintFindings(parsed, tree),
    oxlint: oxlintFindings(
      runOxlint(
        tree,
        preset,
        [...files].map((file) => path.relative(tree, file)),
      ),
    ),
  };
  console.log(
    `${repo}, ${preset}: ${ours.length} findings in ${files.size} files; ESLint cannot parse ${scripts.length - files.size} more`,
  );
  let differences = 0;
  for (const [peer, theirs] of Object.entries(peers)) {
    differences += printMissing(`Not in ${peer}`, ours, theirs) + printMissing(`Only in ${peer}`, theirs, ours);
  }
  return { findings: ours.length, differences };
}

const total = { findings: 0, differences: 0 };
for (const { repo, tree } of tuningTrees(REPOSITORIES)) {
  for (const preset of ["recommended", "strict"] as const) {
    const { findings, differences } = compareIn(repo, tree, preset);
    total.findings += findings;
    total.differences += differences;
  }
}
reportTarget(`Findings that differ, of ${total.findings}`, total.differences, { atMost: 0 });
