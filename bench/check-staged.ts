// What reading other files adds to a commit hook: `--staged` with three files, beside the last release that read none.
// Usage: check-staged.ts [owner/name, in place of the usual repositories]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { CHECK, ROOT } from "./check/command.ts";
import { reportRatio, timesOf } from "./check/ratios.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { tuningTrees } from "./tuning/trees.ts";

const RELEASE = "75dc296";
const REPOSITORIES = ["firebase/firebase-tools", "NodeBB/NodeBB", "umami-software/umami"];

function buildRelease(): string[] {
  const cwd = scratchFolder();
  const input = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: Infinity });
  execFileSync("tar", ["-x"], { cwd, input });
  fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(cwd, "node_modules"));
  execFileSync(path.join(ROOT, "node_modules/.bin/tsdown"), ["--no-dts"], { cwd, stdio: "pipe" });
  return [path.join(cwd, "dist/cli/main.mjs"), "check"];
}

/** Commits the tree, then stages an edit to the files at the quartiles, by size, of those under src that await. */
function stageThree(cwd: string): void {
  const git = (...args: string[]): unknown => execFileSync("git", args, { cwd, stdio: "pipe" });
  git("init");
  git("add", "--all");
  git("-c", "user.name=bench", "-c", "user.email=bench@example.invalid", "commit", "--quiet", "--message=Add files");
  const files = globbySync("src/**/*.{js,ts,tsx}", { cwd, absolute: true })
    .sort()
    .map((file) => ({ file, text: fs.readFileSync(file, "utf8") }))
    .filter(({ text }) => text.includes("await "))
    .sort((a, b) => a.text.length - b.text.length);
  for (const quartile of [1, 2, 3]) {
    const chosen = files[Math.floor((files.length * quartile) / 4)];
    if (!chosen) throw new Error("No file under src awaits.");
    fs.appendFileSync(chosen.file, "\n// An edit.\n");
    git("add", chosen.file);
  }
}

let release: string[] | undefined;
for (const { repo, tree } of tuningTrees(REPOSITORIES)) {
  release ??= buildRelease();
  stageThree(tree);
  const [ours, theirs] = timesOf(tree, 7, [
    [...CHECK, "--staged"],
    [...release, "--staged"],
  ]);
  reportRatio(`Time over that of ${RELEASE}, in ${repo}`, ours, theirs, 1.5);
}
