// What a catch needs from around it, and which other catches mean the same.
import * as t from "@babel/types";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { contains, startOf } from "../../common/syntax/ranges.ts";
import { bindingOf, isReassigned, type Binding } from "../../common/syntax/scope.ts";
import { remembered, type Name } from "../../common/syntax/tree.ts";
import { isSnapshot } from "../modules/exports.ts";
import { importedBy, meaningOfImport, type Imported } from "../modules/imported.ts";
import { fingerprintOf, freeNamesIn, nodesIn } from "./fingerprint.ts";
import { isArguments, isThis, nodesSharingCall, parametersOf, type Site } from "./site.ts";

export interface Handler {
  /** The same for catches that one wrapper can stand for, if it finds their parameters in the same way. */
  readonly key: string;
  /** The function's parameters that it reads, in order of first use. */
  readonly parameters: readonly { readonly binding: Binding; readonly position: number }[];
  readonly imports: readonly Imported[];
  readonly globals: readonly string[];
  /** What it uses that only its own file has. */
  readonly fileNames: readonly string[];
  readonly readsLocal: boolean;
  readonly readsThis: boolean;
}

/** These look global, and each file has its own. */
const MODULE_VARIABLES = new Set(["require", "module", "exports", "__dirname", "__filename"]);

/** What syntax that depends on its file is called: specifiers are relative to it, and JSX needs its pragmas. */
function fileSyntaxOf(node: t.Node): string[] {
  if (t.isMetaProperty(node) && node.meta.name === "import") return ["import.meta"];
  if (t.isImport(node) || t.isTSImportType(node)) return ["import()"];
  return t.isJSXElement(node) || t.isJSXFragment(node) ? ["JSX"] : [];
}

export const handlerOf = remembered((site: Site): Handler => {
  const { tree, owner, statement, isAsync } = site;
  const free = freeNamesIn(tree, statement.handler);
  const bindings = [...new Set(free.flatMap((use) => bindingOf(tree, use) ?? []))];
  const unbound = [...new Set(free.filter((use) => !bindingOf(tree, use)).map(({ name }) => name))];
  const own = bindings.filter(({ scope, kind }) => scope === owner && kind === "parameter");
  const topLevel = bindings.filter(({ scope }) => t.isProgram(scope));
  const canMove = (imported: Imported | undefined): boolean =>
    !!imported && !isSnapshot(site.options.workspace, tree, imported);
  const fileNames = [
    ...topLevel.filter((binding) => !canMove(importedBy(binding, tree))).map(({ id }) => id.name),
    ...unbound.filter((name) => MODULE_VARIABLES.has(name)),
    ...nodesIn(statement.handler).flatMap(fileSyntaxOf),
  ];
  // Sloppy code hoists a function out of its block.
  const isHoisted = (name: string): boolean => tree.functionsNamed(name).some((node) => t.isFunctionDeclaration(node));

  function meaningOf(use: Name): string {
    const binding = bindingOf(tree, use);
    if (!binding) return `global ${use.name}`;
    if (own.includes(binding)) return `parameter ${own.indexOf(binding)}`;
    const imported = importedBy(binding, tree);
    return imported ? meaningOfImport(imported) : `${tree.path} ${startOf(binding.id)}`;
  }

  const comments = tree.commentsIn(statement.handler).map(({ value }) => value.replace(/\s+/g, " "));
  const code = fingerprintOf(tree, statement.handler, meaningOf);
  const readsLocal = own.length + topLevel.length < bindings.length || unbound.some(isHoisted);
  return {
    key: JSON.stringify([isAsync, code, comments, (readsLocal || fileNames.length > 0) && tree.path]),
    parameters: own.map((binding) => ({
      binding,
      position: parametersOf(site).findIndex((parameter) => contains(parameter, binding.id)),
    })),
    imports: topLevel.flatMap((binding) => importedBy(binding, tree) ?? []),
    globals: unbound,
    fileNames,
    readsLocal,
    readsThis: nodesSharingCall(statement.handler).some(isThis),
  };
});

/** Whether a parameter that the catch reads may by then be something other than the argument. */
export function readsChangedParameter(site: Site): boolean {
  const { parameters } = handlerOf(site);
  if (parameters.length > 0 && nodesSharingCall(site.owner).some(isArguments)) return true;
  // Sloppy code may have two parameters of one name.
  const lastNamed = (name: string): t.Node | undefined =>
    parametersOf(site).findLast((node) => t.isIdentifier(node, { name }));
  return parameters.some(
    ({ binding }) => lastNamed(binding.id.name) !== binding.id || isReassigned(binding, site.tree),
  );
}

/** Whether the catch reads only the last parameter, as of a callback, which `length` then tells the place of. */
function readsOnlyLast(site: Site): boolean {
  const all = parametersOf(site);
  const { parameters } = handlerOf(site);
  const isCounted = all.every((node) => !t.isAssignmentPattern(node) && !t.isRestElement(node));
  return isCounted && parameters.length === 1 && parameters[0]?.position === all.length - 1;
}

/** The sites that one wrapper serves. */
export interface Group {
  /** The site whose catch is written down. */
  readonly like: Site;
  readonly sites: readonly Site[];
  /** Whether the wrapper takes each function's last parameter, wherever that stands. */
  readonly takesLast: boolean;
}

export function groupLike(like: Site, sites: readonly Site[]): Group {
  const positionsOf = (site: Site): string => String(handlerOf(site).parameters.map(({ position }) => position));
  const same = sites.filter((site) => handlerOf(site).key === handlerOf(like).key);
  const byPosition = same.filter((site) => positionsOf(site) === positionsOf(like));
  const isUntyped = !isTypeScript(like.tree.path);
  const byLast = isUntyped && readsOnlyLast(like) ? same.filter(readsOnlyLast) : [];
  const takesLast = byLast.length > byPosition.length;
  return { like, sites: takesLast ? byLast : byPosition, takesLast };
}
