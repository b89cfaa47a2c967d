import * as t from "@babel/types";
import { manifestFor } from "../project.ts";
import { isImportLike } from "../syntax/nodes.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { bindingOf, bindingsIn } from "../syntax/scope.ts";
import { remembered, type Name, type Tree } from "../syntax/tree.ts";

/** How a file loads a module. A classic script cannot. */
export type ModuleKind = "import" | "require" | "import-equals" | "script";

function globalUses(tree: Tree, names: readonly string[]): Name[] {
  return names.flatMap((name) => tree.named(name).filter((use) => !bindingOf(tree, use)));
}

function usesCommonJs(tree: Tree): boolean {
  if (tree.program.body.some(isImportLike)) return true;
  const uses = globalUses(tree, ["require", "module", "exports"]);
  // Code that asks whether `module` exists also runs where it does not, and `require([…])` is AMD's.
  const isOptional = (use: Name): boolean => {
    const parent = tree.parentOf(use);
    if (t.isCallExpression(parent)) return t.isArrayExpression(parent.arguments[0]);
    return t.isUnaryExpression(parent, { operator: "typeof" });
  };
  return uses.length > 0 && !uses.some(isOptional);
}

export const moduleKindOf = remembered((tree: Tree): ModuleKind => {
  const { path, program } = tree;
  const hasEsSyntax = program.body.some((node) => t.isImportOrExportDeclaration(node));
  if (hasEsSyntax || /\.m[jt]s$/.test(path)) return "import";
  if (program.body.some((node) => t.isTSImportEqualsDeclaration(node) || t.isTSExportAssignment(node))) {
    return "import-equals";
  }
  // Babel saw `import.meta` or a top-level await.
  if (program.sourceType === "module" && !isTypeScript(path)) return "import";
  if (bindingsIn(program).has("require")) return "script";
  if (path.endsWith(".cjs") || usesCommonJs(tree)) return "require";
  if (path.endsWith(".cts")) return "import-equals";
  // A package's type says nothing of the scripts that it serves to browsers.
  if (globalUses(tree, ["window", "document", "self", "define", "module", "$", "jQuery"]).length > 0) return "script";
  if (manifestFor(path).type === "module") return "import";
  return /\bnode\b/.test(program.interpreter?.value ?? "") && !isTypeScript(path) ? "require" : "script";
});
