// Whether a site can use the wrapper where that is.
import * as t from "@babel/types";
import { moduleKindOf } from "../common/output/module-kind.ts";
import { packageFolderOf } from "../common/project.ts";
import { isTestFile } from "../common/safety/file-kinds.ts";
import { isCall } from "../common/syntax/nodes.ts";
import { isTypeScript } from "../common/syntax/parse.ts";
import { endOf, startOf } from "../common/syntax/ranges.ts";
import { bindingAt } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import type { Home } from "./home.ts";
import { reachOf } from "./modules/graph.ts";
import { movedSpecifier } from "./modules/specifiers.ts";
import { isHoisted } from "./output/insertion.ts";
import { isTypedAlike } from "./output/signatures.ts";
import { importsFromHome } from "./output/user-edits.ts";
import type { Check } from "./sites/checks.ts";
import { nodesIn } from "./sites/fingerprint.ts";
import { handlerOf } from "./sites/handler.ts";
import { isStrictAt, readsOwnThis, type Site } from "./sites/site.ts";

/** The same for files that can share a module. */
export function programKeyOf(tree: Tree): string {
  return JSON.stringify([packageFolderOf(tree.path), moduleKindOf(tree), isTypeScript(tree.path), isTestFile(tree)]);
}

/** Whether the code that moves into the wrapper does something that strict mode changes. */
function dependsOnMode(site: Site): boolean {
  const differs = (node: t.Node): boolean =>
    t.isAssignmentExpression(node) ||
    t.isUpdateExpression(node) ||
    t.isUnaryExpression(node, { operator: "delete" }) ||
    t.isThisExpression(node) ||
    t.isFunctionDeclaration(node);
  return nodesIn(site.statement.handler).some(differs) || (site.options.noRuntime === true && readsOwnThis(site));
}

function isNameTaken({ tree, owner }: Site, home: Home): boolean {
  const binding = bindingAt(tree, owner, home.name);
  if (!binding) return tree.named(home.name).some((use) => !bindingAt(tree, use, home.name));
  const isWrapper =
    tree === home.tree
      ? t.isProgram(binding.scope)
      : importsFromHome(tree, home).some((item) => item.binding === binding && item.exported === home.name);
  return !isWrapper || (binding.kind !== "import" && endOf(binding.declaration) > startOf(owner));
}

export function placementChecks(home: Home, like: Site): Check[] {
  const { workspace, isCompiled } = like.options;
  const values = handlerOf(like).imports.filter(({ isType }) => !isType);
  const added = values.map(({ specifier }) => movedSpecifier(specifier, like.tree.path, home.tree.path));
  const isLoadedByHome = home.isShared ? reachOf(workspace, home.tree.path, added) : () => false;

  function meetsCircle(site: Site): boolean {
    const { path } = site.tree;
    if (site.tree !== home.tree && isLoadedByHome(path)) return true;
    // Another module of a circle can call a declared function before any line of this one has run.
    return home.kind === "import" && isHoisted(site) && reachOf(workspace, path, [])(path);
  }

  function isOfOtherProgram(site: Site): boolean {
    if (isStrictAt(site.tree, site.owner) !== home.isStrict && dependsOnMode(site)) return true;
    return programKeyOf(site.tree) !== programKeyOf(like.tree);
  }

  return [
    { reason: "other-file", applies: ({ tree }) => !home.isShared && tree !== home.tree },
    { reason: "other-program", applies: isOfOtherProgram },
    {
      reason: "inside-wrapper",
      applies: ({ receiver }) => isCall(receiver) && t.isIdentifier(receiver.callee, { name: home.name }),
    },
    { reason: "name-taken", applies: (site) => isNameTaken(site, home) },
    { reason: "import-circle", applies: meetsCircle },
    { reason: "may-change-types", applies: (site) => !isCompiled && !isTypedAlike(site, like) },
  ];
}
