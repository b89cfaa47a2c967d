import fs from "node:fs";
import path from "node:path";
import { describeError, UsageError } from "../../errors.ts";
import { fieldsOf, git, repositoryOf } from "../../git.ts";

/** A commit that the change is compared with. */
export interface Base {
  /** The names of git's objects for the files that were edited or deleted. A renamed file is under its new path. */
  readonly objects: ReadonlyMap<string, string>;
  readonly deleted: readonly string[];
}

export interface Changes {
  /**
   * The files that were added or edited. One that is not on disk as it is staged has the name of its object. The others
   * are read from the disk, where they may have other line ends than in git.
   */
  readonly files: ReadonlyMap<string, string | undefined>;
  /** One, or during a merge two. */
  readonly bases: readonly Base[];
  /** The contents of objects, by their names. */
  readonly read: (names: readonly string[]) => Map<string, Buffer>;
}

type Git = (args: readonly string[], input?: string) => Buffer;

/** Gives nothing where git exits without a complaint, as it does for a name that it does not know. */
function ask(run: Git, args: readonly string[]): string | undefined {
  try {
    return String(run(args)).trim();
  } catch (error) {
    if (describeError(error) === "") return undefined;
    throw error;
  }
}

function commitOf(ref: string, run: Git): string | undefined {
  return ask(run, ["rev-parse", "--quiet", "--verify", "--end-of-options", `${ref}^{commit}`]);
}

function mergeBaseWith(ref: string, heads: readonly string[], run: Git): string {
  if (commitOf("HEAD", run) === undefined) throw new Error("this branch has no commit yet. --staged works without one");
  const commit = commitOf(ref, run);
  if (commit === undefined) throw new Error(`git knows no commit "${ref}". In CI, fetch it first`);
  const base = ask(run, ["merge-base", commit, "HEAD", ...heads]);
  if (base === undefined) {
    throw new Error(`"${ref}" and HEAD have no commit in common. A shallow clone needs more history`);
  }
  return base;
}

/** What `git diff` lists. `after` has the object of each file that is there afterwards. */
function diffOf(root: string, run: Git, sides: readonly string[]): Base & { after: Map<string, string | undefined> } {
  const fields = fieldsOf(run(["diff", "--raw", "-z", "--no-abbrev", "--find-renames", ...sides, "--"]));
  const [objects, after] = [new Map<string, string>(), new Map<string, string | undefined>()];
  const deleted: string[] = [];
  for (let index = 0; index < fields.length; index++) {
    const [oldMode, newMode, oldName = "", newName, status = ""] = (fields[index] ?? "").slice(1).split(" ");
    // A rename or a copy has two paths, of which the second is the new one.
    index += /^[RC]/.test(status) ? 2 : 1;
    const file = path.join(root, fields[index] ?? "");
    // Other modes are those of a missing file, a link and a submodule.
    if (oldMode?.startsWith("100")) objects.set(file, oldName);
    if (newMode?.startsWith("100")) after.set(file, newName);
    else if (status === "D") deleted.push(file);
  }
  return { objects, deleted, after };
}

function changesSince(root: string, run: Git, commit: string): Omit<Changes, "read"> {
  const { after, objects, deleted } = diffOf(root, run, [commit]);
  const untracked = fieldsOf(run(["ls-files", "-z", "--others", "--exclude-standard"]))
    .map((name) => path.join(root, name))
    .filter((file) => fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() !== false);
  const files = new Map([...after.keys(), ...untracked].map((file) => [file, undefined]));
  // After `git rm --cached`, a file is both.
  return { files, bases: [{ objects, deleted: deleted.filter((file) => !files.has(file)) }] };
}

function stagedChanges(root: string, run: Git, heads: readonly string[]): Omit<Changes, "read"> {
  const own = diffOf(root, run, ["--cached"]);
  const merged = heads.map((head) => diffOf(root, run, ["--cached", head]));
  // git does not look for edits in a file that is marked assume-unchanged or skip-worktree.
  const marked = fieldsOf(run(["ls-files", "-z", "-v"])).flatMap((line) => (line[0] === "H" ? [] : line.slice(2)));
  const unstaged = new Set(
    [...marked, ...fieldsOf(run(["diff", "--name-only", "-z"]))].map((name) => path.join(root, name)),
  );
  const files = [...own.after]
    .filter(([file]) => merged.every(({ after }) => after.has(file)))
    .map(([file, name]) => [file, unstaged.has(file) || !fs.existsSync(file) ? name : undefined] as const);
  return { files: new Map(files), bases: [own, ...merged] };
}

function findChanges(root: string, run: Git, ref: string | undefined): Omit<Changes, "read"> {
  // What an unfinished merge brings in is not this change's own.
  const merging = commitOf("MERGE_HEAD", run);
  const heads = merging === undefined ? [] : [merging];
  return ref === undefined ? stagedChanges(root, run, heads) : changesSince(root, run, mergeBaseWith(ref, heads, run));
}

function readObjects(run: Git, names: readonly string[]): Map<string, Buffer> {
  const objects = new Map<string, Buffer>();
  if (names.length === 0) return objects;
  const output = run(["cat-file", "--batch"], `${names.join("\n")}\n`);
  let at = 0;
  for (const name of names) {
    const start = output.indexOf("\n", at) + 1;
    const size = Number(output.toString("latin1", at, start).split(" ")[2]);
    if (Number.isNaN(size)) throw new Error(`git does not have the object ${name}`);
    // A copy, since a view would take all of `output` with it to a thread.
    objects.set(name, Buffer.from(new Uint8Array(output.subarray(start, start + size)).buffer));
    at = start + size + 1;
  }
  return objects;
}

/** What changed since the merge base with `ref`, up to the working tree; without `ref`, from HEAD to the index. */
export function listChanges(ref: string | undefined): Changes {
  const flag = ref === undefined ? "--staged" : "--since";
  const root = repositoryOf(process.cwd());
  if (root === undefined) throw new UsageError(`${flag} needs a git repository`);
  // In a hook, git's variables name the index that is being committed.
  const run: Git = (args, input) => git(root, args, { input, env: process.env });
  function explained<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      throw new UsageError(`${flag}: ${describeError(error)}`, { cause: error });
    }
  }
  return {
    ...explained(() => findChanges(root, run, ref)),
    read: (names) => explained(() => readObjects(run, names)),
  };
}
