// Reads old revisions out of clones, which it never changes.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|astro)$|(package|[jt]sconfig[^/]*)\.json$|pnpm-workspace\.yaml$|(^|\/)bin\/[^/.]+$/;

/** The git directory of `owner/name`: a clone, bare or not, that is named `name` or `owner+name`. */
export function gitDirOf(folder: string, repo: string): string | undefined {
  return [repo.replace("/", "+"), path.basename(repo)]
    .flatMap((name) => [`${name}/.git`, `${name}/repo`, `${name}.git`, name])
    .map((name) => path.resolve(folder, name))
    .find((candidate) => fs.existsSync(path.join(candidate, "HEAD")));
}

function git(gitDir: string, args: readonly string[], input?: string): Buffer {
  return execFileSync("git", [`--git-dir=${gitDir}`, ...args], { input, maxBuffer: 2 ** 30 });
}

function sourcesAt(gitDir: string, revision: string): Map<string, string> {
  const entries = String(git(gitDir, ["ls-tree", "-rz", revision])).matchAll(/100\d+ blob (\w+)\t([^\0]+)/g);
  return new Map([...entries].flatMap(([, id = "", file = ""]) => (SOURCE.test(file) ? [[file, id]] : [])));
}

/** Makes a function that brings the source files in `tree` to a revision, writing only those that differ. */
export function createCheckout(tree: string): (gitDir: string, revision: string) => void {
  let written = new Map<string, string>();
  return (gitDir, revision) => {
    const wanted = sourcesAt(gitDir, revision);
    for (const file of written.keys()) if (!wanted.has(file)) fs.rmSync(path.join(tree, file), { force: true });
    const changed = [...wanted].filter(([file, id]) => written.get(file) !== id);
    const blobs = git(gitDir, ["cat-file", "--batch"], changed.map(([, id]) => `${id}\n`).join(""));
    let offset = 0;
    for (const [file] of changed) {
      const start = blobs.indexOf("\n", offset) + 1;
      // A partial clone answers "missing" in place of a size.
      const size = Number(/ blob (\d+)/.exec(String(blobs.subarray(offset, start)))?.[1] ?? -1);
      offset = start + size + 1;
      fs.mkdirSync(path.dirname(path.join(tree, file)), { recursive: true });
      fs.writeFileSync(path.join(tree, file), blobs.subarray(start, start + size));
    }
    written = wanted;
  };
}
