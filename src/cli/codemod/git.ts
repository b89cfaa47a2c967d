import fs from "node:fs";
import path from "node:path";
import { memoize } from "../../../rules/analysis/model/syntax/memoize.ts";
import { describeError } from "../errors.ts";
import { git, repositoryOf } from "../git.ts";

/** What git prints, or why it failed. */
function ask(root: string, ...args: string[]): string | Error {
  try {
    return String(git(root, ["--no-optional-locks", ...args]));
  } catch (cause) {
    const detail = describeError(cause);
    return new Error(`git cannot say whether it has uncommitted changes (${detail}); pass --force to go on`, { cause });
  }
}

interface Repository {
  /** The modified and untracked files. */
  readonly uncommitted: ReadonlySet<string>;
  /** Each tracked file. `isWatched` is false where `git status` has been told not to look at it. */
  readonly tracked: ReadonlyMap<string, { readonly blob: string; readonly isWatched: boolean }>;
}

function readRepository(root: string): Repository | Error {
  const status = ask(root, "status", "--porcelain", "-z", "--untracked-files=all", "--no-renames");
  if (status instanceof Error) return status;
  const index = ask(root, "ls-files", "-z", "-v", "--stage");
  if (index instanceof Error) return index;
  return {
    uncommitted: new Set(status.split("\0").map((entry) => path.join(root, entry.slice("XY ".length)))),
    tracked: new Map(
      Array.from(index.matchAll(/(\S) \d+ (\w+) \d\t([^\0]+)/g), ([, tag, blob = "", name = ""]) => [
        path.join(root, name),
        { blob, isWatched: tag === "H" },
      ]),
    ),
  };
}

/** Throws if git would leave a new file out of the commit that imports it. */
export function requireNotIgnored(file: string): void {
  const root = repositoryOf(path.dirname(file));
  // The command fails for a file that is not ignored.
  if (root === undefined || ask(root, "check-ignore", "--quiet", "--", file) instanceof Error) return;
  throw new Error("git would ignore it; choose another place, or pass --force");
}

/** Makes a function that throws if git could not bring back a file as it is now. A file outside git passes. */
export function createCommitGuard(): (file: string) => void {
  const repositoryAt = memoize(readRepository);
  return (file) => {
    const real = fs.realpathSync.native(file);
    const root = repositoryOf(path.dirname(real));
    if (root === undefined) return;
    const repository = repositoryAt(root);
    if (repository instanceof Error) throw repository;
    if (repository.uncommitted.has(real)) throw new Error("it has uncommitted changes; commit them, or pass --force");
    const entry = repository.tracked.get(real);
    if (!entry) throw new Error("git ignores it, and so could not bring it back; leave it out, or pass --force");
    if (entry.isWatched) return;
    const blob = ask(root, "hash-object", "--", real);
    if (blob instanceof Error) throw blob;
    if (blob.trim() !== entry.blob) {
      throw new Error("it has changes that skip-worktree or assume-unchanged hides; commit them, or pass --force");
    }
  };
}
