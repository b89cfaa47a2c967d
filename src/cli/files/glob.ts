import fs from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { displayPath } from "../output.ts";
import { isWithin } from "./ancestors.ts";

export interface Glob {
  /** The longest leading part of the pattern that exists as it is written. */
  readonly base: string;
  /** Whether the pattern matches an absolute path, or a folder above it. */
  readonly matches: (file: string) => boolean;
}

export function isGlob(pattern: string): boolean {
  return /[*?{[]|[!+@]\(/.test(pattern);
}

/** Bare parentheses are far more often a route group, as in `app/(shop)`, than a regular expression's. */
function escapeBareParentheses(pattern: string): string {
  return pattern.replace(/(?<![?*+@!\\])\(([^()|]*)\)/g, "\\($1\\)");
}

export function parseGlob(pattern: string, cwd: string): Glob {
  const segments = pattern.replaceAll(path.sep, "/").replace(/\/+$/, "").split("/");
  const prefix = (length: number): string => path.resolve(cwd, length ? `${segments.slice(0, length).join("/")}/` : "");
  let literal = segments.length;
  while (literal > 0 && !fs.existsSync(prefix(literal))) literal--;
  const base = prefix(literal);
  const rest = escapeBareParentheses(segments.slice(literal).join("/")) || "**";
  // macOS may give "é" as two characters where the user typed one.
  const isMatch = picomatch(rest.normalize(), { dot: true, nonegate: true });
  const folder = base.normalize();
  const matches = (target: string): boolean => {
    const file = target.normalize();
    if (!isWithin(folder, file)) return false;
    const names = displayPath(file, folder).split("/");
    return file === folder || names.some((_, index) => isMatch(names.slice(0, index + 1).join("/")));
  };
  return { base, matches };
}
