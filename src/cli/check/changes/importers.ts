import { readText, setView, type View } from "../../../../rules/analysis/model/project/disk.ts";
import { resolveImport } from "../../../../rules/analysis/model/project/resolve-import.ts";
import { CHECKED_KINDS, isOfKind } from "../../files/kinds.ts";
import { isNeverSource } from "../../files/walk.ts";
import { displayPath } from "../../output.ts";
import type { Changes } from "./list-changes.ts";

/** The first group is there for a file that hands the module on. A match in a comment only costs a check. */
const IMPORT =
  /(?:(\bexport\s*(?:\*(?:\s*as\s+[\w$]+)?|\{[^{}]*\})\s*from|\bexports\s*=\s*require\s*\()|\b(?:from|import|require)\s*\(?)\s*["'`]([^"'`\s]+)["'`]/g;

/** The unchanged files that import a changed one, directly or through re-exports. */
export function findImporters({ files, listTracked }: Changes, view: View): string[] {
  const reached = new Set([...files.keys()].filter((file) => isOfKind(file, CHECKED_KINDS)));
  if (reached.size === 0) return [];
  setView(view);
  const usersOf = new Map<string, { file: string; handsOn: boolean }[]>();
  for (const file of listTracked()) {
    if (files.has(file) || !isOfKind(file, CHECKED_KINDS) || isNeverSource(displayPath(file))) continue;
    for (const [, handsOn, specifier = ""] of readText(file)?.matchAll(IMPORT) ?? []) {
      const target = resolveImport(specifier, file);
      const user = { file, handsOn: handsOn !== undefined };
      if (target && !usersOf.get(target)?.push(user)) usersOf.set(target, [user]);
    }
  }
  const importers = new Set<string>();
  for (const target of reached) {
    for (const { file, handsOn } of usersOf.get(target) ?? []) {
      importers.add(file);
      if (handsOn) reached.add(file);
    }
  }
  return [...importers];
}
