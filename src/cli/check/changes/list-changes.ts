import fs from "node:fs";
import path from "node:path";
import { describeError, UsageError } from "../../errors.ts";
import { fieldsOf, git, repositoryOf } from "../../git.ts";

/** A file that a change added or edited. The values name git's objects. */
interface Change {
  readonly before?: string;
  /** Only where the file on disk is not what is staged. One that is may still have other line ends than the object. */
  readonly after?: string;
}

export interface Changes {
  readonly byPath: ReadonlyMap<string, Change>;
  /** The contents of objects, by their names. */
  readonly read: (names: readonly string[]) => Map<string, Buffer>;
}

type Git = (args: readonly string[], input?: string) => Buffer;

function mergeBaseWith(ref: string, run: Git): string {
  let commit: string;
  try {
    commit = String(run(["rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`])).trim();
  } catch (error) {
    throw new Error(`git knows no commit "${ref}" (${describeError(error)}). In CI, fetch it first`, { cause: error });
  }
  try {
    return String(run(["merge-base", commit, "HEAD"])).trim();
  } catch (error) {
    throw new Error(`"${ref}" and HEAD have no commit in common. A shallow clone needs more history`, { cause: error });
  }
}

function listEdits(root: string, run: Git, base: string | undefined): Map<string, Change> {
  const fields = fieldsOf(run(["diff", "--raw", "-z", "--no-abbrev", "--find-renames", base ?? "--cached", "--"]));
  const unstaged = new Set(base ? [] : fieldsOf(run(["diff", "--name-only", "-z"])));
  const changes = new Map<string, Change>();
  for (let index = 0; index < fields.length; index++) {
    const [oldMode, newMode, before, after, status = ""] = (fields[index] ?? "").slice(1).split(" ");
    // A rename or a copy has two paths, of which the second is the new one.
    index += /^[RC]/.test(status) ? 2 : 1;
    // Other modes are those of a deleted file, a link and a submodule.
    if (!newMode?.startsWith("100")) continue;
    const name = fields[index] ?? "";
    const file = path.join(root, name);
    const isOnDisk = base !== undefined || (!unstaged.has(name) && fs.existsSync(file));
    changes.set(file, { before: oldMode?.startsWith("100") ? before : undefined, after: isOnDisk ? undefined : after });
  }
  const untracked = base ? fieldsOf(run(["ls-files", "-z", "--others", "--exclude-standard"])) : [];
  for (const name of untracked) changes.set(path.join(root, name), {});
  return changes;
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
    byPath: explained(() => listEdits(root, run, ref === undefined ? undefined : mergeBaseWith(ref, run))),
    read: (names) => explained(() => readObjects(run, names)),
  };
}
