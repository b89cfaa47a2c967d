// The time of the recommended rules beside nine that they replace, in one ESLint run, and how it grows with branches.
// Needs `npm run build`.
import { createRequire } from "node:module";
import { ESLint, type Linter } from "eslint";
import type source from "../src/index.ts";
import { CORPUS } from "./corpus/packages.ts";
import { median, reportTarget } from "./measure.ts";
import { corpusFiles, LANGUAGES, type SourceFile } from "./rules/lint.ts";

const require = createRequire(import.meta.url);

// The build, since tsx adds a call to every closure.
const plugin = require("eslint-plugin-exception-hygiene") as typeof source;

const PEERS = [
  "no-empty",
  "no-throw-literal",
  "preserve-caught-error",
  "no-useless-catch",
  "no-unsafe-finally",
  "prefer-promise-reject-errors",
  "sonarjs/no-ignored-exceptions",
  "promise/valid-params",
  "promise/no-return-in-finally",
];

const { recommended } = plugin.configs;
const both: Linter.Config = {
  plugins: {
    ...recommended.plugins,
    sonarjs: require("eslint-plugin-sonarjs") as ESLint.Plugin,
    promise: require("eslint-plugin-promise") as ESLint.Plugin,
  },
  rules: { ...recommended.rules, ...Object.fromEntries(PEERS.map((rule) => [rule, "error"] as const)) },
};

function linterFor(config: Linter.Config): ESLint {
  const overrideConfig = [...LANGUAGES, config];
  return new ESLint({ cwd: CORPUS, overrideConfigFile: true, overrideConfig, allowInlineConfig: false, stats: true });
}

/** The milliseconds that ESLint counts for our rules, and for the others. */
async function ruleTimes(
  files: readonly SourceFile[],
  config: Linter.Config,
): Promise<{ ours: number; peers: number; whole: number }> {
  // Whichever rule looks at a node first pays for fetching it from memory, so every other file has the reverse order.
  const reversed = { ...config, rules: Object.fromEntries(Object.entries(config.rules ?? {}).reverse()) };
  const [forwards, backwards] = [linterFor(config), linterFor(reversed)];
  const times = { ours: 0, peers: 0, whole: 0 };
  for (const [index, { name, text }] of files.entries()) {
    const [result] = await (index % 2 ? backwards : forwards).lintText(text, { filePath: name });
    const rules = result?.stats?.times.passes[0]?.rules;
    if (!rules) throw new Error(`${name} was not linted: ${result?.messages[0]?.message}`);
    times.whole += result.stats?.times.passes[0]?.total ?? 0;
    for (const [rule, { total }] of Object.entries(rules)) {
      times[rule.startsWith("exception-hygiene/") ? "ours" : "peers"] += total;
    }
  }
  return times;
}

function withBranches(count: number): SourceFile {
  const branches = Array.from(
    { length: count },
    (_, n) =>
      `if (mode === ${n} && error.code) { throw new Error("${n}"); } else if (flag${n}) { last = error.details.id; }`,
  );
  return { name: "branches.js", text: `try { run(); } catch (error) {\n${branches.join("\n")}\n}` };
}

async function branchTime(count: number): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < 9; run += 1) times.push((await ruleTimes([withBranches(count)], recommended)).ours);
  return median(times);
}

const files = corpusFiles();
const { ours, peers, whole } = await ruleTimes(files, both);
console.log(`${files.length} files: recommended ${Math.round(ours)} ms, the nine peers ${Math.round(peers)} ms`);
console.log(`The recommended rules are ${((100 * ours) / whole).toFixed(1)}% of the whole run`);
reportTarget("Time, as a share of the peers'", ours / peers, { atMost: 3.5 });

const [large, small] = [await branchTime(2000), await branchTime(200)];
console.log(`A handler with 200 branches: ${small.toFixed(1)} ms; with 2,000: ${large.toFixed(1)} ms`);
// Linear growth gives 10 and quadratic growth 100.
reportTarget("Time for ten times the branches", large / small, { atMost: 15 });
