// The time of `check` beside Biome's two rules on promises, which also follow imports with no compiler.
// Usage: check-biome.ts [owner/name, in place of all the tuning repositories]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CHECK, describeTimes, runLinter, runTimed, type Times } from "./check/command.ts";
import { reportRatio } from "./check/ratios.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { TUNING, tuningTrees } from "./tuning/trees.ts";

const BIOME = "@biomejs/biome@2.6.11";

const CONFIG = {
  files: { includes: ["**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro}"] },
  linter: { rules: { preset: "none", nursery: { noFloatingPromises: "error", noMisusedPromises: "error" } } },
};

/** At 86 MB, it is too large to be installed for every contributor. */
function installBiome(): string {
  const folder = scratchFolder();
  execFileSync("npm", ["install", "--prefix", folder, "--ignore-scripts", "--loglevel=error", BIOME]);
  return path.join(folder, "node_modules/@biomejs/biome/bin/biome");
}

function runBiome(program: string, tree: string): Times & { files: number } {
  fs.writeFileSync(path.join(tree, "biome.json"), JSON.stringify(CONFIG));
  const run = runTimed(tree, [program, "lint", "--reporter=summary"]);
  const files = Number(/^Checked (\d+) file/m.exec(run.stdout)?.[1]);
  if (!(files > 0)) throw new Error(`Biome failed: ${run.stdout}${run.stderr}`);
  return { ...run, files };
}

function sumOf(runs: readonly Times[]): Times {
  return runs.reduce((sum, { time, cpu }) => ({ time: sum.time + time, cpu: sum.cpu + cpu }), { time: 0, cpu: 0 });
}

let biome: string | undefined;
const ours: Times[] = [];
const theirs: Times[] = [];
for (const { repo, tree } of tuningTrees(TUNING)) {
  biome ??= installBiome();
  const { stdout, time, cpu } = runLinter(tree, CHECK);
  const peer = runBiome(biome, tree);
  ours.push({ time, cpu });
  theirs.push(peer);
  const { length } = JSON.parse(stdout) as unknown[];
  console.log(
    `${repo}: check, ${length} files in ${describeTimes({ time, cpu })}; Biome, ${peer.files} in ${describeTimes(peer)}`,
  );
}
reportRatio(`Time over Biome's, summed over ${ours.length} repositories`, sumOf(ours), sumOf(theirs), 2);
