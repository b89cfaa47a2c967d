import fs from "node:fs";
import path from "node:path";
import { Configs } from "../config/find.ts";
import { describeError, UsageError } from "../errors.ts";
import { counted, displayPath, listFiles, printNote } from "../output.ts";
import { isWithin } from "./ancestors.ts";
import { isGlob, parseGlob } from "./glob.ts";
import { hasNodeShebang, isDeclarationFile, isOfKind, isTaken, mayBeSource, PLAIN_KINDS, type Kinds } from "./kinds.ts";
import { isNeverSource, walk, type FoundFiles } from "./walk.ts";

export interface FindOptions {
  readonly kinds?: Kinds;
  readonly configs?: Configs;
  /** The only files to choose from, in place of those on disk. */
  readonly among?: readonly string[];
  /** An argument that stands for no file, and a run without any, are no errors. */
  readonly allowsNothing?: boolean;
}

export interface Selection extends FoundFiles {
  /** The files that an argument names by itself. */
  readonly named: ReadonlySet<string>;
  /** The kind of each file that looks like source, and that the command does not take. */
  readonly leftOut: ReadonlyMap<string, string>;
}

/** What one argument stands for: a file that it names, or those that may be source under it. */
interface Expansion extends FoundFiles {
  readonly isNamed?: boolean;
  /** Why a path that exists gives no files. */
  readonly whyEmpty?: string;
}

interface Search {
  readonly cwd: string;
  readonly kinds: Kinds;
  readonly list: (folder: string) => FoundFiles;
  /** Throws, unless it is no error that an argument matches nothing. */
  readonly unmatched: (message: string) => Expansion;
}

function nothing(whyEmpty?: string): Expansion {
  return { files: [], failures: [], whyEmpty };
}

function isInNodeModules(target: string, cwd: string): boolean {
  return displayPath(target, cwd).split("/").includes("node_modules");
}

function expandGlob(pattern: string, { cwd, kinds, list, unmatched }: Search): Expansion {
  const { base, matches } = parseGlob(pattern, cwd);
  if (isInNodeModules(base, cwd)) return nothing(`${pattern} is in node_modules`);
  const { files, failures } = fs.statSync(base).isDirectory() ? list(base) : nothing();
  const matching = files.filter(matches);
  const hasSource = matching.some((file) => isTaken(file, kinds));
  return hasSource ? { files: matching, failures } : unmatched(`no source files match ${pattern}`);
}

/** A path in a folder that may not be entered seems not to exist. */
function whyMissing(target: string): string {
  try {
    fs.statSync(target, { throwIfNoEntry: false });
    return "no such file or folder";
  } catch (error) {
    return describeError(error);
  }
}

function expand(argument: string, search: Search): Expansion {
  const { cwd, kinds, list, unmatched } = search;
  if (argument === "") throw new UsageError("a path is empty");
  const target = path.resolve(cwd, argument);
  if (!fs.existsSync(target)) {
    return isGlob(argument) ? expandGlob(argument, search) : unmatched(`${whyMissing(target)}: ${argument}`);
  }
  if (isInNodeModules(target, cwd)) return nothing(`${argument} is in node_modules`);
  const stats = fs.statSync(target);
  if (stats.isDirectory()) {
    const found = list(target);
    const isEmpty = found.failures.length === 0 && !found.files.some((file) => isTaken(file, kinds));
    return isEmpty
      ? { ...found, whyEmpty: `${argument === "." ? "this folder" : argument} holds no source files` }
      : found;
  }
  if (isDeclarationFile(target)) return nothing(`${argument} is a declaration file`);
  const isSource = stats.isFile() && (isOfKind(target, kinds) || (kinds.takesAnyName && hasNodeShebang(target)));
  if (isSource) return { files: [target], failures: [], isNamed: true };
  return nothing(`${argument} is not a source file (${kinds.extensions.join(" ")})`);
}

/** One path for each real file: its own where that was found, otherwise the first link to it. */
function withoutAliases(files: readonly string[]): string[] {
  const byRealPath = new Map<string, string>();
  for (const file of files.toSorted()) {
    // A name that is not UTF-8 cannot be opened. Whoever reads the file reports that.
    const real = fs.existsSync(file) ? fs.realpathSync.native(file) : file;
    if (file === real || !byRealPath.has(real)) byRealPath.set(real, file);
  }
  return [...byRealPath.values()].sort();
}

function searchOf(cwd: string, { kinds = PLAIN_KINDS, among, allowsNothing }: FindOptions): Search {
  function list(folder: string): FoundFiles {
    if (!among) return walk(folder, kinds);
    const real = fs.realpathSync.native(folder);
    const inside = among.filter((file) => isWithin(real, file) && !isNeverSource(displayPath(file, real)));
    return { files: inside.filter(mayBeSource), failures: [] };
  }
  function unmatched(message: string): Expansion {
    // A change need not touch what a glob matches, but a misspelt path is still a mistake.
    if (allowsNothing || (among && message.startsWith("no source files"))) return nothing();
    throw new UsageError(message);
  }
  return { cwd, kinds, list, unmatched };
}

function kindsLeftOut(files: readonly string[]): Map<string, string> {
  const kindOf = (file: string): string => path.extname(file) || (hasNodeShebang(file) ? "without an extension" : "");
  return new Map(files.map((file) => [file, kindOf(file)] as const).filter(([, kind]) => kind));
}

/**
 * The source files that files, folders and globs stand for, sorted. An argument that starts with "!" takes files away.
 * Throws a UsageError where an argument names nothing, or where nothing at all is left.
 */
export function findSourceFiles(paths: readonly string[], cwd = process.cwd(), options: FindOptions = {}): Selection {
  const { configs = new Configs(), among, allowsNothing } = options;
  const search = searchOf(cwd, options);
  const isExclusion = (argument: string): boolean =>
    /^!(?!\()./.test(argument) && !fs.existsSync(path.resolve(cwd, argument));
  const exclusions = paths.filter(isExclusion).map((argument) => parseGlob(argument.slice(1), cwd));
  const isAsked = (file: string): boolean => !exclusions.some(({ matches }) => matches(file));
  const isWanted = (file: string): boolean => isAsked(file) && !configs.ignores(file);
  const included = paths.filter((argument) => !isExclusion(argument));
  const expansions = (included.length > 0 ? included : ["."]).map((argument) => expand(argument, search));

  const named = expansions.flatMap(({ files, isNamed }) => (isNamed ? files : []));
  const listed = expansions.flatMap(({ files, isNamed }) => (isNamed ? [] : files)).filter(isWanted);
  const changed = new Set(among);
  const chosen = among ? named.map((file) => fs.realpathSync.native(file)).filter((file) => changed.has(file)) : named;
  const taken = [...chosen.filter(isWanted), ...listed.filter((file) => isTaken(file, search.kinds))];
  // git lists no links, and may list a file that is no longer on disk.
  const files = among ? [...new Set(taken)].sort() : withoutAliases(taken);
  const failures = expansions.flatMap((expansion) => expansion.failures).filter((failure) => isWanted(failure.path));
  const selected = new Set(files);
  const others = listed.filter((file) => !selected.has(file) && !isTaken(file, search.kinds));
  const leftOut = kindsLeftOut(others);
  for (const file of chosen) if (isAsked(file) && !isWanted(file)) leftOut.set(file, "ignored by the config");

  const reasons = among ? [] : expansions.flatMap(({ whyEmpty }) => whyEmpty ?? []);
  // A commit hook that passes every staged file must not fail on a commit of declarations, or of ignored files.
  const isHook =
    included.length > 0 && included.every((name) => isDeclarationFile(name) || leftOut.has(path.resolve(cwd, name)));
  if (files.length + failures.length === 0 && !(isHook || among || allowsNothing)) {
    throw new UsageError(reasons[0] ?? "every source file is excluded");
  }
  for (const reason of reasons) printNote(`left out: ${reason}`);
  return { files, failures, named: new Set(chosen), leftOut };
}

/** Says in one line how many files of each kind were left out. */
export function noteLeftOut(leftOut: Selection["leftOut"]): void {
  if (leftOut.size === 0) return;
  const counts = new Map<string, number>();
  for (const kind of leftOut.values()) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const kinds = [...counts].map(([kind, count]) => `${count} ${kind}`).sort();
  printNote(
    `left out ${counted(leftOut.size, "file")} (${kinds.join(", ")}): ${listFiles([...leftOut.keys()].sort())}`,
  );
}
