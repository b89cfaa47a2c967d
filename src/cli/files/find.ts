import fs from "node:fs";
import path from "node:path";
import { describeError, UsageError } from "../errors.ts";
import { displayPath, printNote } from "../output.ts";
import { isGlob, parseGlob } from "./glob.ts";
import { EXTENSIONS, isDeclarationFile, isSourceFile, walk, type FoundFiles } from "./walk.ts";

/** What one argument stands for. `leftOut` says why a path that exists gives no files. */
type Expansion = FoundFiles & { readonly leftOut?: string };

function nothing(leftOut: string): Expansion {
  return { files: [], failures: [], leftOut };
}

function isEmpty({ files, failures }: FoundFiles): boolean {
  return files.length === 0 && failures.length === 0;
}

function isInNodeModules(target: string, cwd: string): boolean {
  return displayPath(target, cwd).split("/").includes("node_modules");
}

function expandGlob(pattern: string, cwd: string): Expansion {
  const { base, matches } = parseGlob(pattern, cwd);
  if (isInNodeModules(base, cwd)) return nothing(`${pattern} is in node_modules`);
  const { files, failures } = fs.statSync(base).isDirectory() ? walk(base) : { files: [], failures: [] };
  const matching = files.filter(matches);
  if (matching.length === 0) throw new UsageError(`no source files match ${pattern}`);
  return { files: matching, failures };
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

function expand(argument: string, cwd: string): Expansion {
  if (argument === "") throw new UsageError("a path is empty");
  const target = path.resolve(cwd, argument);
  if (!fs.existsSync(target)) {
    if (isGlob(argument)) return expandGlob(argument, cwd);
    throw new UsageError(`${whyMissing(target)}: ${argument}`);
  }
  if (isInNodeModules(target, cwd)) return nothing(`${argument} is in node_modules`);
  const stats = fs.statSync(target);
  if (stats.isDirectory()) {
    const found = walk(target);
    return isEmpty(found) ? nothing(`${argument === "." ? "this folder" : argument} holds no source files`) : found;
  }
  if (isDeclarationFile(target)) return nothing(`${argument} is a declaration file`);
  if (stats.isFile() && isSourceFile(target)) return { files: [target], failures: [] };
  return nothing(`${argument} is not a source file (${EXTENSIONS.join(" ")})`);
}

/** One path for each real file: its own where that was found, otherwise the first link to it. */
function withoutAliases(files: readonly string[]): string[] {
  const byRealPath = new Map<string, string>();
  for (const file of files.toSorted()) {
    const real = fs.realpathSync.native(file);
    if (file === real || !byRealPath.has(real)) byRealPath.set(real, file);
  }
  return [...byRealPath.values()].sort();
}

/**
 * The source files that files, folders and globs stand for, sorted. An argument that starts with "!" takes files away.
 * Throws a UsageError where an argument names nothing, or where nothing at all is left.
 */
export function findSourceFiles(paths: readonly string[], cwd: string = process.cwd()): FoundFiles {
  const isExclusion = (argument: string): boolean =>
    /^!(?!\()./.test(argument) && !fs.existsSync(path.resolve(cwd, argument));
  const exclusions = paths.filter(isExclusion).map((argument) => parseGlob(argument.slice(1), cwd));
  const isWanted = (file: string): boolean => !exclusions.some(({ matches }) => matches(file));
  const named = paths.filter((argument) => !isExclusion(argument));
  const expansions = (named.length > 0 ? named : ["."]).map((argument) => expand(argument, cwd));

  const found = {
    files: withoutAliases(expansions.flatMap(({ files }) => files).filter(isWanted)),
    failures: expansions.flatMap(({ failures }) => failures).filter((failure) => isWanted(failure.path)),
  };
  const leftOut = expansions.flatMap((expansion) => expansion.leftOut ?? []);
  // A commit hook that passes every staged .ts file must not fail on a commit of declarations alone.
  const onlyDeclarations = named.length > 0 && named.every(isDeclarationFile);
  if (isEmpty(found) && !onlyDeclarations) throw new UsageError(leftOut[0] ?? "every source file is excluded");
  for (const reason of leftOut) printNote(`left out: ${reason}`);
  return found;
}
