import { isBuiltin } from "node:module";
import * as t from "@babel/types";
import { dependsOn } from "../project.ts";
import { isImportLike, loadedModule, ownNodes } from "../syntax/nodes.ts";
import { endOf, startOf } from "../syntax/ranges.ts";
import type { Tree } from "../syntax/tree.ts";

interface Place {
  /** The statement that follows the new import. */
  readonly next: t.Statement;
  /** The import that it stands right below, where it is the last of its group. */
  readonly previous?: t.Statement | undefined;
  /** Whether a blank line has to part it from `next`. */
  readonly endsGroup: boolean;
}

function specifierOf(statement: t.Statement | undefined): string | undefined {
  if (!statement || !isImportLike(statement)) return undefined;
  return ownNodes(statement).flatMap((node) => loadedModule(node)?.value ?? [])[0];
}

function isInstalled(tree: Tree, specifier: string): boolean {
  return dependsOn(tree.path, /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? "");
}

/** Whether a package is loaded below one of the project's own modules, so that no lint rule can be keeping an order. */
function isUnordered(tree: Tree): boolean {
  const values = tree.program.body.filter((node) => !t.isImportDeclaration(node, { importKind: "type" }));
  const specifiers = values.flatMap((node) => (t.isExpressionStatement(node) ? [] : (specifierOf(node) ?? [])));
  const firstOwn = specifiers.findIndex((specifier) => specifier.startsWith("."));
  return firstOwn >= 0 && specifiers.slice(firstOwn).some((specifier) => isInstalled(tree, specifier));
}

/**
 * Where an import of `specifier` goes. Lint rules want it below the built-in modules and in order among the packages.
 * It stays above the project's own modules: in an import cycle, they can call this file before later imports have loaded.
 */
export function importToPrecede(tree: Tree, specifier: string): Place {
  const { body } = tree.program;
  const isAnyOrder = isUnordered(tree);
  const goesFirst = (statement: t.Statement): boolean => {
    const other = specifierOf(statement);
    // Without semicolons, a statement can end at the `;` that opens the next line.
    if (other === undefined || /\n\s*;$/.test(tree.textOf(statement))) return false;
    const isTypePackage = t.isImportDeclaration(statement, { importKind: "type" }) && !other.startsWith(".");
    const sortsFirst = isAnyOrder || other.toLowerCase() < specifier;
    return isBuiltin(other) || (sortsFirst && (isTypePackage || isInstalled(tree, other)));
  };
  const index = body.findIndex((statement) => !goesFirst(statement));
  const [previous, next] = [body[index - 1], body[index] as t.Statement];
  const [above, below] = [specifierOf(previous), specifierOf(next)];
  const isSpaced = !!previous && /\n\s*\n/.test(tree.source.slice(endOf(previous), startOf(next)));
  const isAmongImports = below !== undefined || /^.*= require\(/.test(tree.textOf(next));
  if (!isSpaced) return { next, endsGroup: !previous && !isAmongImports };
  // Blank lines part built-in modules, packages and the project's own modules.
  if (!isAmongImports || !isBuiltin(above ?? "")) return { next, previous, endsGroup: false };
  return { next, endsGroup: below?.startsWith(".") === true };
}
