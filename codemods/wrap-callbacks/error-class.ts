import fs from "node:fs";
import path from "node:path";
import * as t from "@babel/types";
import { isImportLike, keyName } from "../common/syntax/nodes.ts";
import { parseSource } from "../common/syntax/parse.ts";
import { endOf, startOf } from "../common/syntax/ranges.ts";
import { bindingOf, isGlobal, isReassigned, type Binding } from "../common/syntax/scope.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { BUILT_IN_ERRORS } from "./values.ts";

function runsNoCode(statement: t.Statement): boolean {
  const node = t.isExportNamedDeclaration(statement) ? statement.declaration : statement;
  if (t.isVariableDeclaration(node) && node.declarations.every(({ init }) => !init || t.isLiteral(init))) return true;
  if (t.isClassDeclaration(node))
    return node.body.body.every((item) => t.isMethod(item) || t.isClassProperty(item, { static: false }));
  return isImportLike(statement) || t.isFunctionDeclaration(node) || t.isTypeScript(node);
}

/** Whether a class of this file has surely been evaluated by the time that `use` is. */
function isDefinedBefore(tree: Tree, { declaration, scope }: Binding, use: t.Node): boolean {
  if (t.isClassDeclaration(declaration, { declare: true })) return false;
  if (startOf(use) < endOf(declaration) || !t.isBlock(scope)) return false;
  // A function declaration is hoisted, so code above the class could call it.
  const isHoisted = tree.ancestorsOf(use, scope).some((node) => t.isFunctionDeclaration(node));
  return !isHoisted || scope.body.every((statement) => endOf(statement) >= endOf(declaration) || runsNoCode(statement));
}

function resolveRelative(importer: string, specifier: string): string | undefined {
  const base = path.resolve(path.dirname(importer), specifier);
  const candidates = [base, base.replace(/js$/, "ts"), `${base}.ts`, `${base}.js`];
  return candidates.find(
    (file) => /\.[cm]?[jt]s$/.test(file) && fs.statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
}

/** The classes that a sibling module exports, if it imports no values and so cannot be part of an import cycle. */
const classesOfLeafModule = remembered(({ source }: t.ImportDeclaration, tree: Tree): readonly string[] => {
  const file = source.value.startsWith(".") ? resolveRelative(tree.path, source.value) : undefined;
  if (!file) return [];
  let body: t.Statement[];
  try {
    body = parseSource(file, fs.readFileSync(file, "utf8")).program.body;
  } catch {
    // Nothing is known of a module that cannot be read, and the catch then keeps its own `instanceof`.
    return [];
  }
  const loadsValues = (node: t.Statement): boolean =>
    "source" in node && !!node.source && !t.isImportDeclaration(node, { importKind: "type" });
  if (body.some(loadsValues)) return [];
  return body.flatMap((node) =>
    t.isExportNamedDeclaration(node) && t.isClassDeclaration(node.declaration) && !node.declaration.declare
      ? (node.declaration.id?.name ?? [])
      : [],
  );
});

/**
 * Whether `node` is a class that can be read before anything has failed. `instanceof` in a catch reads it only after,
 * by which time a class that was not yet defined may be.
 */
export function isSettledClass(tree: Tree, node: t.Node): boolean {
  const binding = bindingOf(tree, node);
  if (!binding) return isGlobal(tree, node, BUILT_IN_ERRORS);
  if (binding.kind === "class") return !isReassigned(binding, tree) && isDefinedBefore(tree, binding, node);
  const specifier = tree.parentOf(binding.id);
  if (!t.isImportDeclaration(binding.declaration) || !t.isImportSpecifier(specifier)) return false;
  return classesOfLeafModule(binding.declaration, tree).includes(keyName(specifier.imported, false) ?? "");
}
