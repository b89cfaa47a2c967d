import { readText, realPathOf, setView, type View } from "../../../../rules/analysis/model/project/disk.ts";
import { handsOn } from "../../../../rules/analysis/model/project/hands-on.ts";
import { resolveImport } from "../../../../rules/analysis/model/project/resolve-import.ts";
import { CHECKED_KINDS, isOfKind, isTaken } from "../../files/kinds.ts";
import { isNeverSource } from "../../files/walk.ts";
import { groupBy } from "../../group-by.ts";
import { displayPath } from "../../output.ts";
import type { Base, Changes } from "./list-changes.ts";
import { describesProject, viewBefore } from "./views.ts";

/** A match in a comment only costs a check. */
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*[^*]*\*\/\s*)*(?=["'`]([^"'`\n]+)["'`])/g;

interface Import {
  readonly file: string;
  readonly specifier: string;
  readonly target: string;
}

const isSource = (file: string): boolean => isOfKind(file, CHECKED_KINDS);

/** The imports by which unchanged files name others of the project. */
function listImports({ files, listTracked }: Changes): Import[] {
  return listTracked().flatMap((file) => {
    if (files.has(file) || isNeverSource(displayPath(file)) || !isTaken(file, CHECKED_KINDS)) return [];
    return [...(readText(file)?.matchAll(IMPORT) ?? [])].flatMap(([, specifier = ""]) => {
      const target = resolveImport(specifier, file);
      return target ? { file, specifier, target } : [];
    });
  });
}

/** Whether an import may now name another unchanged file than it did. */
function mayRedirect({ deleted, oldPaths }: Base, { files }: Changes): boolean {
  return [...deleted, ...oldPaths.values()].some(isSource) || [...deleted, ...files.keys()].some(describesProject);
}

function redirectedAmong(imports: readonly Import[], base: Base, changes: Changes): Import[] {
  setView(viewBefore(base, changes));
  return imports.filter(({ file, specifier, target }) => resolveImport(specifier, file) !== target);
}

/** The unchanged files that import a changed one, or another one than before, directly or through re-exports. */
export function findImporters(changes: Changes, view: View): string[] {
  const changed = [...changes.files.keys()].filter(isSource);
  const redirecting = changes.bases.filter((base) => mayRedirect(base, changes));
  if (changed.length + redirecting.length === 0) return [];
  setView(view);
  const imports = listImports(changes);
  // git knows a file by its real path, and an import may go through a link.
  const importsOf = groupBy(imports, ({ target }) => realPathOf(target));
  const reached = new Set([
    ...changed.flatMap((file) => importsOf.get(file) ?? []),
    ...redirecting.flatMap((base) => redirectedAmong(imports, base, changes)),
  ]);
  setView(view);
  for (const { file, specifier } of reached) {
    const onward = importsOf.get(file)?.filter((one) => !reached.has(one)) ?? [];
    if (onward.length > 0 && handsOn(file, readText(file) ?? "", specifier)) for (const one of onward) reached.add(one);
  }
  return [...new Set([...reached].map(({ file }) => file))];
}
