// The repositories that the rules were tuned on. `CLONES` in the environment names a folder with a clone of each.
import { createCheckout, gitDirOf } from "../corpus/clones.ts";
import { scratchFolder } from "../corpus/scratch.ts";
import { readTable } from "../rounds/tables.ts";

const COMMITS = new Map(
  readTable<"repo" | "commit">("../tuning/repositories.tsv").map(({ repo, commit }) => [repo, commit]),
);

export const TUNING = [...COMMITS.keys()];

/**
 * Checks out, one at a time, the repositories on the command line, or else the `usual` ones. Without `CLONES`, it says
 * so and ends the process.
 */
export function* tuningTrees(usual: readonly string[]): Generator<{ repo: string; tree: string }> {
  const repositories = process.argv.length > 2 ? process.argv.slice(2) : usual;
  const folder = process.env.CLONES;
  if (folder === undefined) {
    console.log(`Not run. Set CLONES to a folder with clones of: ${repositories.join(", ")}.`);
    process.exit(0);
  }
  const clones = repositories.map((repo) => {
    const [gitDir, commit] = [gitDirOf(folder, repo), COMMITS.get(repo)];
    if (!commit) throw new Error(`tuning/repositories.tsv does not list ${repo}.`);
    if (!gitDir) throw new Error(`${folder} has no clone of ${repo}.`);
    return { repo, gitDir, commit };
  });
  for (const { repo, gitDir, commit } of clones) {
    const tree = scratchFolder();
    createCheckout(tree)(gitDir, commit);
    yield { repo, tree };
  }
}
