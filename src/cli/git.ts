import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describeError } from "./errors.ts";
import { ancestorsOf, isWithin } from "./files/ancestors.ts";

/** The root of the repository that holds an absolute folder, if any does. */
export function repositoryOf(folder: string): string | undefined {
  return ancestorsOf(folder).find((ancestor) => fs.existsSync(path.join(ancestor, ".git")));
}

/** The file of this name in the current folder or the nearest above it, without leaving the repository. */
export function nearestInRepository(name: string): string | undefined {
  const top = repositoryOf(process.cwd());
  return ancestorsOf(process.cwd())
    .filter((folder) => top === undefined || isWithin(top, folder))
    .map((folder) => path.join(folder, name))
    .find((file) => fs.existsSync(file));
}

/** Runs git, without a shell, in the repository that holds `cwd`. Throws the first line of its complaint. */
export function git(
  cwd: string,
  args: readonly string[],
  options: Pick<SpawnSyncOptions, "env" | "input"> = {},
): Buffer {
  // A git hook sets these for its own repository, which need not be this one.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, env, maxBuffer: Infinity, ...options });
  if (status === 0) return stdout;
  throw new Error(error ? `cannot run git: ${describeError(error)}` : String(stderr).split("\n")[0]);
}

/** The fields of what git prints under `-z`. */
export function fieldsOf(output: Buffer): string[] {
  return String(output).split("\0").slice(0, -1);
}

/** The tracked files that a sparse checkout leaves off the disk, in the repository that holds an absolute folder. */
export function leftOutOfCheckout(folder: string): Set<string> {
  const root = repositoryOf(folder);
  if (root === undefined) return new Set();
  const skipped = fieldsOf(git(root, ["ls-files", "-z", "-t"])).filter((line) => line.startsWith("S "));
  return new Set(skipped.map((line) => path.join(root, line.slice(2))));
}
