import fs from "node:fs";
import path from "node:path";
import { describeError, type FileFailure } from "../errors.ts";
import { fieldsOf, git, repositoryOf } from "../git.ts";
import { printNote } from "../output.ts";
import { isIgnored, rulesAbove, rulesInside, type IgnoreRules } from "./ignore-rules.ts";
import { isTaken, mayBeSource, type Kinds } from "./kinds.ts";

export interface FoundFiles {
  /** Absolute paths. */
  readonly files: string[];
  /** Folders that could not be read. */
  readonly failures: FileFailure[];
}

// Yarn's files are often committed, but are no more the project's own than node_modules is.
const NEVER_SOURCE = new Set(["node_modules", ".git", ".yarn", ".pnp.cjs", ".pnp.js", ".pnp.loader.mjs"]);

/** Whether a relative path, with forward slashes, leads through something that holds no source. */
export function isNeverSource(relative: string): boolean {
  return relative.split("/").some((name) => NEVER_SOURCE.has(name));
}

function isFile(entry: fs.Dirent, file: string): boolean {
  return entry.isSymbolicLink() ? fs.existsSync(file) && fs.statSync(file).isFile() : entry.isFile();
}

/** What git tracks under `folder` although a .gitignore lists it. */
function trackedThoughIgnored(folder: string): string[] {
  if (repositoryOf(folder) === undefined) return [];
  try {
    const listed = git(folder, ["ls-files", "-z", "--cached", "--ignored", "--exclude-per-directory=.gitignore"]);
    return [...new Set(fieldsOf(listed))].filter((name) => !isNeverSource(name)).map((name) => path.join(folder, name));
  } catch (error) {
    printNote(`files that a .gitignore lists are left out even if git tracks them (${describeError(error)})`);
    return [];
  }
}

/** Walks one repository, or the part of it under `top`. */
function visitRepository(top: string, outerRules: () => IgnoreRules, found: FoundFiles): void {
  let hasIgnored = false;
  function visit(folder: string, outer: () => IgnoreRules): void {
    try {
      const entries = fs.readdirSync(folder, { withFileTypes: true });
      if (folder !== top && entries.some(({ name }) => name === ".git")) return visitRepository(folder, outer, found);
      const rules = rulesInside(folder, outer());
      for (const entry of entries) {
        const child = path.join(folder, entry.name);
        const isFolder = entry.isDirectory();
        if (NEVER_SOURCE.has(entry.name) || !(isFolder || (mayBeSource(child) && isFile(entry, child)))) continue;
        if (isIgnored(rules, child, isFolder)) hasIgnored = true;
        else if (isFolder) visit(child, () => rules);
        else found.files.push(child);
      }
    } catch (error) {
      found.failures.push({ path: folder, message: `Cannot read the folder: ${describeError(error)}` });
    }
  }
  visit(top, outerRules);
  for (const tracked of hasIgnored ? trackedThoughIgnored(top).filter(fs.existsSync) : []) {
    // A tracked folder is a submodule.
    if (fs.lstatSync(tracked).isDirectory()) visitRepository(tracked, () => [], found);
    else if (mayBeSource(tracked) && fs.statSync(tracked).isFile()) found.files.push(tracked);
  }
}

/** The files that may be source under a folder that the user named. Like git, it does not follow links to folders. */
export function walk(folder: string, kinds: Kinds): FoundFiles {
  const found: FoundFiles = { files: [], failures: [] };
  visitRepository(folder, () => rulesAbove(folder), found);
  // A pattern such as "dist/*" lists a folder by listing all that is in it.
  if (found.failures.length === 0 && !found.files.some((file) => isTaken(file, kinds)))
    visitRepository(folder, () => [], found);
  return found;
}
