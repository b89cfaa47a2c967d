import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { displayPath } from "../output.ts";
import { ancestorsOf } from "./ancestors.ts";
import { withoutByteOrderMark } from "./encoding.ts";
import { readSourceFile } from "./source-file.ts";

interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** The .gitignore files in force in a folder, nearest first. */
export type IgnoreRules = readonly IgnoreFile[];

// Without allowRelativePaths, a folder named "..." is refused.
const OPTIONS = { ignorecase: false, allowRelativePaths: true };

export function isIgnored(rules: IgnoreRules, entry: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(displayPath(entry, folder) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Keeps a file that lists `entered` from hiding all that is in it. Its other patterns still apply there. */
function admit(file: IgnoreFile, entered: string): IgnoreFile {
  const relative = displayPath(entered, file.folder);
  if (!file.patterns.ignores(`${relative}/`)) return file;
  // The copy is used only inside `entered`, so wildcards are exact and no name needs escaping.
  const exception = `!/${"*/".repeat(relative.split("/").length)}`;
  return { ...file, patterns: ignore(OPTIONS).add(file.patterns).add(exception) };
}

/** The rules in force inside `folder`, given those of its parent. */
export function rulesInside(folder: string, outer: IgnoreRules): IgnoreRules {
  // As in git, a repository's rules stop at a repository nested in it.
  const inherited = fs.existsSync(path.join(folder, ".git")) ? [] : outer.map((file) => admit(file, folder));
  const own = path.join(folder, ".gitignore");
  if (!fs.statSync(own, { throwIfNoEntry: false })?.isFile()) return inherited;
  const lines = withoutByteOrderMark(readSourceFile(own).text);
  return [{ folder, patterns: ignore(OPTIONS).add(lines) }, ...inherited];
}

/** The rules in force in the parent of `folder`. */
export function rulesAbove(folder: string): IgnoreRules {
  return ancestorsOf(folder)
    .slice(1)
    .reduceRight<IgnoreRules>((outer, ancestor) => rulesInside(ancestor, outer), []);
}
