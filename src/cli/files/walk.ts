import fs from "node:fs";
import path from "node:path";
import { describeError, type FileFailure } from "../errors.ts";
import { fieldsOf, git, repositoryOf } from "../git.ts";
import { printNote } from "../output.ts";
import { isIgnored, rulesAbove, rulesInside, type IgnoreRules } from "./ignore-rules.ts";

export interface FoundFiles {
  /** Absolute paths. */
  readonly files: string[];
  /** Folders that could not be read. */
  readonly failures: FileFailure[];
}

export const EXTENSIONS = [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];

// Yarn's files are often committed, but are no more the project's own than node_modules is.
const NEVER_SOURCE = new Set(["node_modules", ".git", ".yarn", ".pnp.cjs", ".pnp.js", ".pnp.loader.mjs"]);

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

export function isSourceFile(file: string): boolean {
  return EXTENSIONS.includes(path.extname(file)) && !isDeclarationFile(file);
}

function isFile(entry: fs.Dirent, file: string): boolean {
  return entry.isSymbolicLink() ? fs.existsSync(file) && fs.statSync(file).isFile() : entry.isFile();
}

/** What git tracks under `folder` although a .gitignore lists it. */
function trackedThoughIgnored(folder: string): string[] {
  if (repositoryOf(folder) === undefined) return [];
  try {
    const listed = git(folder, ["ls-files", "-z", "--cached", "--ignored", "--exclude-per-directory=.gitignore"]);
    return [...new Set(fieldsOf(listed))]
      .filter((name) => !name.split("/").some((part) => NEVER_SOURCE.has(part)))
      .map((name) => path.join(folder, name));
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
        if (NEVER_SOURCE.has(entry.name) || !(isFolder || (isSourceFile(child) && isFile(entry, child)))) continue;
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
    else if (isSourceFile(tracked) && fs.statSync(tracked).isFile()) found.files.push(tracked);
  }
}

/** The source files under a folder that the user named. Like git, it does not follow links to folders. */
export function walk(folder: string): FoundFiles {
  const found: FoundFiles = { files: [], failures: [] };
  visitRepository(folder, () => rulesAbove(folder), found);
  // A pattern such as "dist/*" lists a folder by listing all that is in it.
  if (found.files.length === 0 && found.failures.length === 0) visitRepository(folder, () => [], found);
  return found;
}
