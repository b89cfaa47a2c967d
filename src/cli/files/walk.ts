import fs from "node:fs";
import path from "node:path";
import { describeError, type FileFailure } from "../errors.ts";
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

function visit(folder: string, outerRules: () => IgnoreRules, found: FoundFiles): void {
  try {
    const rules = rulesInside(folder, outerRules());
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (NEVER_SOURCE.has(entry.name)) continue;
      const child = path.join(folder, entry.name);
      if (entry.isDirectory()) {
        if (!isIgnored(rules, child, true)) visit(child, () => rules, found);
      } else if (isSourceFile(child) && isFile(entry, child) && !isIgnored(rules, child, false)) {
        found.files.push(child);
      }
    }
  } catch (error) {
    found.failures.push({ path: folder, message: `Cannot read the folder: ${describeError(error)}` });
  }
}

/** The source files under a folder that the user named. Like git, it does not follow links to folders. */
export function walk(folder: string): FoundFiles {
  const found: FoundFiles = { files: [], failures: [] };
  visit(folder, () => rulesAbove(folder), found);
  // A pattern such as "dist/*" lists a folder by listing all that is in it.
  if (found.files.length === 0 && found.failures.length === 0) visit(folder, () => [], found);
  return found;
}
