import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describeError } from "../errors.ts";
import { ancestorsOf } from "../files/ancestors.ts";

/** The modified and untracked files of the repository at `root`, or why git could not list them. */
function uncommittedIn(root: string): ReadonlySet<string> | string {
  // A git hook sets these for its own repository, which need not be this file's.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const args = ["--no-optional-locks", "status", "--porcelain", "-z", "--untracked-files=all", "--no-renames"];
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    cwd: root,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0) return error ? describeError(error) : (stderr.split("\n")[0] ?? "");
  return new Set(stdout.split("\0").map((entry) => path.join(root, entry.slice("XY ".length))));
}

/** Makes a function that throws if git could not bring back a file as it is now. A file outside git passes. */
export function createCommitGuard(): (file: string) => void {
  const byRoot = new Map<string, ReadonlySet<string> | string>();
  return (file) => {
    const real = fs.realpathSync.native(file);
    const root = ancestorsOf(path.dirname(real)).find((folder) => fs.existsSync(path.join(folder, ".git")));
    if (root === undefined) return;
    const uncommitted = byRoot.get(root) ?? uncommittedIn(root);
    byRoot.set(root, uncommitted);
    if (typeof uncommitted === "string") {
      throw new Error(`git cannot say whether it has uncommitted changes (${uncommitted}); pass --force to go on`);
    }
    if (uncommitted.has(real)) throw new Error("it has uncommitted changes; commit them, or pass --force");
  };
}
