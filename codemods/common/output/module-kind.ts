import * as t from "@babel/types";
import { manifestFor } from "../project.ts";
import { isImportLike, requiredModule } from "../syntax/nodes.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { bindingOf, bindingsIn } from "../syntax/scope.ts";
import { remembered, type Name, type Tree } from "../syntax/tree.ts";

/** How a file loads a module. A classic script cannot. */
export type ModuleKind = "import" | "require" | "import-equals" | "script";

function globalUses(tree: Tree, names: readonly string[]): Name[] {
  return names.flatMap((name) => tree.named(name).filter((use) => !bindingOf(tree, use)));
}

/** Globals of pages, workers and extensions, whose scripts are classic whatever the package's type. */
const HOST_GLOBALS =
  "window document self location localStorage addEventListener postMessage onmessage chrome browser define module $ jQuery angular".split(
    " ",
  );

function usesCommonJs(tree: Tree): boolean {
  if (tree.program.body.some(isImportLike)) return true;
  const uses = globalUses(tree, ["require", "module", "exports"]);
  // Code that asks whether `module` exists, or uses it only on a condition, also runs where it does not.
  const isCondition = (node: t.Node): boolean =>
    t.isConditional(node) || t.isLogicalExpression(node) || t.isTryStatement(node);
  const isProof = (use: Name): boolean => {
    const user = tree.parentOf(use);
    const isCommonJs = use.name === "require" ? requiredModule(user) : t.isMemberExpression(user);
    return Boolean(isCommonJs) && !tree.ancestorsOf(use).some(isCondition);
  };
  return uses.some(isProof) && !uses.some((use) => t.isUnaryExpression(tree.parentOf(use), { operator: "typeof" }));
}

function isTypeOnly(node: t.ImportOrExportDeclaration): boolean {
  if (t.isImportDeclaration(node)) return node.importKind === "type";
  return node.exportKind === "type";
}

export const moduleKindOf = remembered((tree: Tree): ModuleKind => {
  const { path, program } = tree;
  const esSyntax = program.body.filter((node) => t.isImportOrExportDeclaration(node));
  const hasEquals = program.body.some(
    (node) =>
      t.isTSExportAssignment(node) ||
      (t.isTSImportEqualsDeclaration(node) && t.isTSExternalModuleReference(node.moduleReference)),
  );
  if (/\.m[jt]s$/.test(path)) return "import";
  if (hasEquals && esSyntax.every(isTypeOnly)) return "import-equals";
  if (esSyntax.length > 0) return "import";
  // Babel saw `import.meta` or a top-level await.
  if (program.sourceType === "module" && !isTypeScript(path)) return "import";
  if (bindingsIn(program).has("require") || globalUses(tree, ["importScripts"]).length > 0) return "script";
  if (path.endsWith(".cjs") || usesCommonJs(tree)) return "require";
  if (path.endsWith(".cts")) return "import-equals";
  if (globalUses(tree, HOST_GLOBALS).length > 0) return "script";
  if (manifestFor(path).type === "module") return "import";
  return /\bnode\b/.test(program.interpreter?.value ?? "") && !isTypeScript(path) ? "require" : "script";
});
