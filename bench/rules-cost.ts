// The share of an ESLint run that the recommended rules take, and how their time grows with branches.
// Needs `npm run build`.
import { createRequire } from "node:module";
import { ESLint } from "eslint";
import type source from "../src/index.ts";
import { CORPUS } from "./corpus/packages.ts";
import { median, reportTarget } from "./measure.ts";
import { corpusFiles, LANGUAGES, type SourceFile } from "./rules/lint.ts";

const require = createRequire(import.meta.url);

// The build, since tsx adds a call to every closure.
const plugin = require("eslint-plugin-exception-hygiene") as typeof source;

const eslint = new ESLint({
  cwd: CORPUS,
  overrideConfigFile: true,
  overrideConfig: [...LANGUAGES, plugin.configs.recommended],
  allowInlineConfig: false,
  stats: true,
});

/** The milliseconds that ESLint counts for our rules, which are the only ones, and for all its work on the files. */
async function ruleTimes(files: readonly SourceFile[]): Promise<{ ours: number; whole: number }> {
  const times = { ours: 0, whole: 0 };
  for (const { name, text } of files) {
    const [result] = await eslint.lintText(text, { filePath: name });
    const pass = result?.stats?.times.passes[0];
    if (!pass?.rules) throw new Error(`${name} was not linted: ${result?.messages[0]?.message}`);
    times.whole += pass.total;
    for (const { total } of Object.values(pass.rules)) times.ours += total;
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
  for (let run = 0; run < 9; run += 1) times.push((await ruleTimes([withBranches(count)])).ours);
  return median(times);
}

const files = corpusFiles();
const { ours, whole } = await ruleTimes(files);
console.log(`${files.length} files: recommended ${Math.round(ours)} ms, of ${Math.round(whole)} ms`);
reportTarget("Share of the run, %", (100 * ours) / whole, { atMost: 15 });

const [large, small] = [await branchTime(2000), await branchTime(200)];
console.log(`A handler with 200 branches: ${small.toFixed(1)} ms; with 2,000: ${large.toFixed(1)} ms`);
// Linear growth gives 10 and quadratic growth 100.
reportTarget("Time for ten times the branches", large / small, { atMost: 15 });
