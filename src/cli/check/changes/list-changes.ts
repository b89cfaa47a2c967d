import fs from "node:fs";
import path from "node:path";
import { describeError, UsageError } from "../../errors.ts";
import { ancestorsOf, isWithin } from "../../files/ancestors.ts";
import { fieldsOf, git, repositoryOf } from "../../git.ts";
import { groupBy } from "../../group-by.ts";
import { displayPath, listFiles, printNote } from "../../output.ts";

/** A commit that the change is compared with. */
export interface Base {
  /** The names of git's objects for the files that were edited or deleted. A renamed file is under its new path. */
  readonly objects: ReadonlyMap<string, string>;
  readonly deleted: readonly string[];
  readonly added: readonly string[];
  /** By the new path of each renamed file. */
  readonly oldPaths: ReadonlyMap<string, string>;
}

export interface Changes {
  /**
   * The files that were added or edited. One that is not on disk as it is staged has the name of its object. The others
   * are read from the disk, where they may have other line ends than in git.
   */
  readonly files: ReadonlyMap<string, string | undefined>;
  /** Every file that is otherwise after the change than on disk: its object, or none if it is only on disk. */
  readonly unlikeDisk: ReadonlyMap<string, string | undefined>;
  /** One, or during a merge one for each side. */
  readonly bases: readonly Base[];
  /** The contents of objects, by their names. */
  readonly read: (names: readonly string[]) => Map<string, Buffer>;
  readonly listTracked: () => string[];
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

interface Diff extends Base {
  /** The object of each file that is there afterwards. */
  readonly after: Map<string, string | undefined>;
  readonly submodules: readonly string[];
}

/** What changed in one repository. */
type Listing = Omit<Changes, "read" | "listTracked"> & Pick<Diff, "submodules">;

/** What `git diff` lists. */
function diffOf(root: string, run: Git, sides: readonly string[]): Diff {
  const fields = fieldsOf(run(["diff", "--raw", "-z", "--no-abbrev", "--find-renames", ...sides, "--"]));
  const [objects, after] = [new Map<string, string>(), new Map<string, string | undefined>()];
  const [deleted, submodules]: [string[], string[]] = [[], []];
  const oldPaths = new Map<string, string>();
  for (let index = 0; index < fields.length; index++) {
    const [oldMode, newMode, oldName = "", newName, status = ""] = (fields[index] ?? "").slice(1).split(" ");
    // A rename or a copy has two paths, of which the second is the new one.
    index += /^[RC]/.test(status) ? 2 : 1;
    const file = path.join(root, fields[index] ?? "");
    if (status.startsWith("R")) oldPaths.set(file, path.join(root, fields[index - 1] ?? ""));
    // Other modes are those of a missing file, a link and a submodule.
    if (oldMode?.startsWith("100")) objects.set(file, oldName);
    if (newMode?.startsWith("100")) after.set(file, newName);
    else if (newMode === "160000") submodules.push(file);
    else if (status === "D") deleted.push(file);
  }
  const added = [...after.keys()].filter((file) => !objects.has(file));
  return { objects, deleted, added, oldPaths, after, submodules };
}

function changesSince(root: string, run: Git, commit: string): Listing {
  const { after, submodules, ...base } = diffOf(root, run, [commit]);
  const untracked = fieldsOf(run(["ls-files", "-z", "--others", "--exclude-standard"]))
    .map((name) => path.join(root, name))
    .filter((file) => fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() !== false);
  // Only git has what a sparse checkout leaves out.
  const files = new Map(
    [...after.keys(), ...untracked].map((file) => [file, fs.existsSync(file) ? undefined : after.get(file)]),
  );
  // After `git rm --cached`, a file is both.
  const deleted = base.deleted.filter((file) => !files.has(file));
  const unlikeDisk = new Map([...files].filter(([, name]) => name !== undefined));
  return { files, unlikeDisk, bases: [{ ...base, deleted, added: [...base.added, ...untracked] }], submodules };
}

/** The files that may be otherwise in the index than on disk. Of those that a sparse checkout lacks, only `staged` ones. */
function unlikeIndex(root: string, run: Git, staged: Diff["after"]): Map<string, string | undefined> {
  const edited = new Set(fieldsOf(run(["diff", "--name-only", "--no-renames", "-z"])));
  const unlike = new Map<string, string | undefined>();
  for (const line of fieldsOf(run(["ls-files", "-z", "-v", "--stage", "--others", "--exclude-standard"]))) {
    if (line[0] === "?") unlike.set(path.join(root, line.slice(2)), undefined);
    const name = line.slice(line.indexOf("\t") + 1);
    // git does not look for edits in a file that is marked assume-unchanged or skip-worktree.
    if (line[0] === "H" && !edited.has(name)) continue;
    const [, object] = /^. 100\d+ (\w+) 0\t/.exec(line) ?? [];
    const file = path.join(root, name);
    if (object && (edited.has(name) || staged.has(file) || fs.existsSync(file))) unlike.set(file, object);
  }
  return unlike;
}

/** From `commit`, or else HEAD, to the index. */
function stagedChanges(root: string, run: Git, heads: readonly string[], commit?: string): Listing {
  const own = diffOf(root, run, commit ? ["--cached", commit] : ["--cached"]);
  const merged = heads.map((head) => diffOf(root, run, ["--cached", head]));
  const unlikeDisk = unlikeIndex(root, run, own.after);
  const files = [...own.after]
    .filter(([file]) => merged.every(({ after }) => after.has(file)))
    .map(([file, name]) => [file, unlikeDisk.has(file) || !fs.existsSync(file) ? name : undefined] as const);
  return { files: new Map(files), unlikeDisk, bases: [own, ...merged], submodules: own.submodules };
}

/** The commits that an unfinished merge brings in. What they hold is not this change's own. */
function mergeHeads(root: string, run: Git): string[] {
  // As a ref, MERGE_HEAD gives only the first of an octopus merge's.
  const file = path.resolve(root, String(run(["rev-parse", "--git-path", "MERGE_HEAD"])).trim());
  return fs.existsSync(file) ? (fs.readFileSync(file, "utf8").match(/\S+/g) ?? []) : [];
}

function gitIn(root: string): Git {
  return (args, input) => git(root, args, { input });
}

/** The commit that `commit`, of the repository `outer`, records for a submodule at any depth. */
function recordedCommit(outer: string, commit: string, submodule: string): string | undefined {
  if (submodule === outer) return commit;
  const parent = repositoryOf(path.dirname(submodule)) ?? outer;
  const ofParent = recordedCommit(outer, commit, parent);
  const name = `${ofParent}:${displayPath(submodule, parent)}`;
  return ofParent && ask(gitIn(parent), ["rev-parse", "--quiet", "--verify", name]);
}

/** The repositories inside `root` in which arguments lie. */
function namedSubmodules(root: string, paths: readonly string[]): string[] {
  const repositories = paths.flatMap((argument) => {
    const existing = ancestorsOf(path.resolve(argument)).find((target) => fs.existsSync(target)) ?? root;
    const target = fs.realpathSync.native(existing);
    if (!isWithin(root, target) && !isWithin(target, root))
      printNote(`left out: ${argument} is outside this repository`);
    return repositoryOf(target) ?? [];
  });
  return [...new Set(repositories)].filter((folder) => folder !== root && isWithin(root, folder));
}

function submoduleChanges(root: string, commit: string | undefined, isStaged: boolean): Listing {
  const run = gitIn(root);
  if (commit && !commitOf(commit, run))
    throw new Error(`${displayPath(root)} lacks the commit ${commit}. Fetch it first`);
  if (isStaged) return stagedChanges(root, run, [], commit);
  // All of a new submodule is new.
  return changesSince(root, run, commit ?? String(run(["hash-object", "-t", "tree", "--stdin"], "")).trim());
}

function readObjects(run: Git, names: readonly string[]): Map<string, Buffer> {
  const objects = new Map<string, Buffer>();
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

function findChanges(root: string, ref: string | undefined, paths: readonly string[]): Changes {
  // In a hook, git's variables name the index that is being committed.
  const run: Git = (args, input) => git(root, args, { input, env: process.env });
  const heads = mergeHeads(root, run);
  const since = ref === undefined ? undefined : mergeBaseWith(ref, heads, run);
  const own = since === undefined ? stagedChanges(root, run, heads) : changesSince(root, run, since);
  const named = namedSubmodules(root, paths);
  const unnamed = own.submodules.filter((folder) => !named.includes(folder));
  if (unnamed.length > 0 && paths.length === 0)
    printNote(`left out what changed in ${listFiles(unnamed)}; name a submodule to check it`);

  const holders = new Map<string | undefined, Git>();
  const inner = named.map((folder) => {
    const listing = submoduleChanges(folder, recordedCommit(root, since ?? "HEAD", folder), since === undefined);
    const runInside = gitIn(folder);
    for (const names of [listing.files, listing.unlikeDisk, ...listing.bases.map(({ objects }) => objects)])
      for (const name of names.values()) holders.set(name, runInside);
    return listing;
  });
  const bases = own.bases.map((base) => {
    const parts = [base, ...inner.flatMap((listing) => listing.bases)];
    return {
      objects: new Map(parts.flatMap(({ objects }) => [...objects])),
      deleted: parts.flatMap(({ deleted }) => deleted),
      added: parts.flatMap(({ added }) => added),
      oldPaths: new Map(parts.flatMap(({ oldPaths }) => [...oldPaths])),
    };
  });
  function read(names: readonly string[]): Map<string, Buffer> {
    const groups = [...groupBy(names, (name) => holders.get(name) ?? run)];
    return new Map(groups.flatMap((group) => [...readObjects(...group)]));
  }
  const trackedIn = (folder: string, runThere: Git): string[] =>
    fieldsOf(runThere(["ls-files", "-z"])).map((name) => path.join(folder, name));
  return {
    files: new Map([own, ...inner].flatMap(({ files }) => [...files])),
    unlikeDisk: new Map([own, ...inner].flatMap(({ unlikeDisk }) => [...unlikeDisk])),
    bases,
    read,
    listTracked: () => [...trackedIn(root, run), ...named.flatMap((folder) => trackedIn(folder, gitIn(folder)))],
  };
}

/**
 * What changed since the merge base with `ref`, up to the working tree; without `ref`, from HEAD to the index.
 * A submodule counts where one of `paths` lies in it.
 */
export function listChanges(ref: string | undefined, paths: readonly string[]): Changes {
  const flag = ref === undefined ? "--staged" : "--since";
  const root = repositoryOf(process.cwd());
  if (root === undefined) throw new UsageError(`${flag} needs a git repository`);
  function explained<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      throw new UsageError(`${flag}: ${describeError(error)}`, { cause: error });
    }
  }
  const changes = explained(() => findChanges(root, ref, paths));
  return {
    ...changes,
    read: (names) => explained(() => changes.read(names)),
    listTracked: () => explained(changes.listTracked),
  };
}
