// The lines that `wrap-callbacks --shorter` removes, with both versions laid out by Prettier. It changes no file.
// It reads the corpus, or the folders that are given: `tsx bench/codemod-shorter.ts ../outline ../vite`.
import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";
import { wrapCallbacks, type Run } from "./codemod/command.ts";
import { copySources } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";

const clones = process.argv.slice(2);

function freshCopy(): string {
  const folder = scratchFolder();
  if (clones.length === 0) copySources(folder);
  const filter = (file: string): boolean => !/^(\.git|node_modules)$/.test(path.basename(file));
  for (const clone of clones) fs.cpSync(clone, path.join(folder, path.basename(clone)), { recursive: true, filter });
  return folder;
}

async function linesOf(filepath: string): Promise<number> {
  return (await format(fs.readFileSync(filepath, "utf8"), { filepath, printWidth: 100 })).split("\n").length;
}

/** The lines that each changed file has lost. */
async function savings({ files }: Run, before: string, after: string): Promise<number[]> {
  const changed = files.filter(({ sites }) => sites.some(({ status }) => status === "rewritten"));
  const saved = async ({ path: file }: Run["files"][number]): Promise<number> =>
    (await linesOf(path.join(before, file))) - (await linesOf(path.join(after, file)));
  return Promise.all(changed.map(saved));
}

const [original, copy] = [freshCopy(), freshCopy()];
const rewrite = (): Run => wrapCallbacks(copy, "--shorter", "--no-typecheck");
const run = rewrite();
const saved = await savings(run, original, copy);
console.log(`${run.summary.rewritten} sites in ${saved.length} files, in ${run.seconds.toFixed(1)} s`);
reportTarget(
  "Lines removed",
  saved.reduce((sum, lines) => sum + lines, 0),
  { atLeast: 1 },
);
reportTarget("Files that are no shorter", saved.filter((lines) => lines <= 0).length, { atMost: 0 });
reportTarget("Files that a second run changes", rewrite().summary.changed, { atMost: 0 });
