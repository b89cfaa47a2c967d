// How fast wrap-callbacks rewrites the corpus, beside stock jscodeshift merely finding its try statements.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT, wrapCallbacks, type Run } from "./codemod/command.ts";
import { copySources } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { median, reportTarget, seconds } from "./measure.ts";

function rewriteCopies(count: number): Run {
  const folder = scratchFolder();
  for (let copy = 0; copy < count; copy++) copySources(path.join(folder, String(copy)));
  return wrapCallbacks(folder, "--no-typecheck");
}

function rewriteOneFile(sites: number): number {
  const folder = scratchFolder();
  const site =
    "rows.map((row) => {\n  try {\n    return parse(row);\n  } catch (error) {\n    return report(error, row);\n  }\n});\n";
  fs.writeFileSync(path.join(folder, "a.mjs"), site.repeat(sites));
  const run = wrapCallbacks(folder, "--no-typecheck");
  if (run.summary.rewritten !== sites) throw new Error(`Only ${run.summary.rewritten} of ${sites} were rewritten.`);
  return run.seconds;
}

function findWithJscodeshift(): number {
  const runner = path.join(ROOT, "node_modules/jscodeshift/bin/jscodeshift.js");
  const flags = ["-t", path.join(import.meta.dirname, "codemod/find-tries.ts"), "--cpus=2", "--dry", "--silent"];
  const args = [runner, ...flags, "--ignore-pattern=**/*.d.ts", ...copySources(scratchFolder())];
  return seconds(() => execFileSync(process.execPath, args));
}

const peer = findWithJscodeshift();
const runs = [1, 1, 1].map(rewriteCopies);
const ours = median(runs.map((run) => run.seconds));
console.log(
  `jscodeshift finds the try statements in ${peer.toFixed(1)} s; wrap-callbacks rewrites them in ${ours.toFixed(1)} s`,
);
reportTarget("Times faster than jscodeshift", peer / ours, { atLeast: 8 });
reportTarget("Peak memory, MB", Math.max(...runs.map((run) => run.peakMegabytes)), { atMost: 1000 });
reportTarget("Time for ten copies of the corpus, over one", rewriteCopies(10).seconds / ours, { atMost: 11 });
reportTarget("Time for 20,000 sites in a file, over 2,000", rewriteOneFile(20_000) / rewriteOneFile(2000), {
  atMost: 11,
});
