// How fast `check` is without types: beside oxlint with the same rules on much code, and beside ESLint on little.
// Usage: check-speed.ts [more folders to time beside oxlint]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import plugin from "../src/index.ts";
import { BUILT_PLUGIN, CHECK, ESLINT, OXLINT, runLinter, type Times } from "./check/command.ts";
import { reportRatio, timesOf } from "./check/ratios.ts";
import { copySources } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const ESLINT_CONFIG = `import plugin from ${JSON.stringify(pathToFileURL(BUILT_PLUGIN))};
import parser from ${JSON.stringify(import.meta.resolve("@typescript-eslint/parser"))};
export default [plugin.configs.recommended, { files: ["*.ts"], languageOptions: { parser } }];
`;

const SMALL_FILE = `import { readFile } from "node:fs/promises";

export async function load(file: string): Promise<unknown> {
  try {
    return JSON.parse(await readFile(file, "utf8"));
  } catch (error) {
    throw new Error(\`cannot load \${file}\`, { cause: error });
  }
}
`;

function compareWithOxlint(name: string, cwd: string): Times | undefined {
  const config = path.join(scratchFolder(), "oxlint.json");
  const { rules } = plugin.configs.recommended;
  fs.writeFileSync(config, JSON.stringify({ jsPlugins: [BUILT_PLUGIN], categories: { correctness: "off" }, rules }));
  const oxlint = [OXLINT, "-c", config, "--ignore-pattern", "**/*.d.ts"];
  const [ours, theirs] = timesOf(cwd, 1, [CHECK, oxlint]);
  reportRatio(`Time over oxlint's, on ${name}`, ours, theirs, 1.5);
  return ours;
}

function compareWithEslint(): void {
  const cwd = scratchFolder();
  const git = (...args: string[]): unknown => execFileSync("git", args, { cwd, stdio: "ignore" });
  fs.writeFileSync(path.join(cwd, "eslint.config.mjs"), ESLINT_CONFIG);
  for (let index = 0; index < 100; index++) fs.writeFileSync(path.join(cwd, `${index}.ts`), SMALL_FILE);
  git("init");
  git("add", "0.ts", "1.ts", "2.ts");
  runLinter(cwd, [...CHECK, "--cache"]);
  const runs = {
    "one small file": [...CHECK, "0.ts"],
    "100 files in a warm cache": [...CHECK, "--cache"],
    "--staged with three files": [...CHECK, "--staged"],
  };
  const [peer, ...ours] = timesOf(cwd, 7, [[ESLINT, "0.ts"], ...Object.values(runs)]);
  for (const [index, name] of Object.keys(runs).entries()) {
    reportRatio(`Time for ${name}, over ESLint's for one`, ours[index], peer, 0.5);
  }
}

compareWithEslint();
for (const folder of process.argv.slice(2)) compareWithOxlint(path.basename(folder), folder);
const copies = scratchFolder();
copySources(path.join(copies, "0"));
const once = compareWithOxlint("the corpus", copies);
for (let copy = 1; copy < 10; copy++) copySources(path.join(copies, String(copy)));
const tenfold = runLinter(copies, ["--import", PRINT_PEAK, ...CHECK]);
const peaks = Array.from(tenfold.stderr.matchAll(/^peak (\d+)/gm), ([, kilobytes]) => Number(kilobytes) / 1024);
reportRatio("Time for ten copies of the corpus, over one", tenfold, once, 11);
reportTarget("Peak memory for them, MB", peaks.length > 0 ? Math.max(...peaks) : Number.NaN, { atMost: 1000 });
