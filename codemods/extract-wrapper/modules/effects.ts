// Whether it can matter when a module loads.
import * as t from "@babel/types";
import { nodesRunBy } from "../../common/syntax/control-flow.ts";
import { isCall, loadedModule, namesAlong } from "../../common/syntax/nodes.ts";
import type { Workspace } from "../workspace.ts";
import { consultedTree } from "./consulted.ts";
import { ownFileFor } from "./graph.ts";

const ONLY_MAKES_VALUE = /^(require|Symbol(\.for)?|(Weak)?(Map|Set)|RegExp|Object\.(freeze|create))$/;

function hasEffect(node: t.Node): boolean {
  if (isCall(node)) return !ONLY_MAKES_VALUE.test(namesAlong(node.callee).join("."));
  if (t.isAssignmentExpression(node)) return !/^(module\.)?exports(\.|$)/.test(namesAlong(node.left).join("."));
  // What the module reads from the environment may be set by one that loads later.
  if (t.isIdentifier(node)) return /^(process|globalThis|global|window|document)$/.test(node.name);
  if (t.isImportDeclaration(node)) return node.specifiers.length === 0;
  if (t.isExpressionStatement(node)) return loadedModule(node.expression) !== undefined;
  const acts = t.isAwaitExpression(node) || t.isUpdateExpression(node) || t.isTaggedTemplateExpression(node);
  return acts || t.isStaticBlock(node) || t.isDecorator(node) || t.isThrowStatement(node);
}

function specifierLoadedBy(node: t.Node): string | undefined {
  if (t.isImportDeclaration(node, { importKind: "type" })) return undefined;
  return (t.isExportDeclaration(node) && "source" in node ? node.source : loadedModule(node))?.value;
}

/** The project's own files that `code`, of the file `importer`, loads as it runs. */
export function filesLoadedIn(importer: string, code: t.Node): string[] {
  const specifiers = nodesRunBy(code).flatMap((node) => specifierLoadedBy(node) ?? []);
  return specifiers.flatMap((specifier) => ownFileFor(importer, specifier) ?? []);
}

/** Whether `files`, and all that they load besides the `loaded` ones, do nothing but define things. */
export function loadQuietly(workspace: Workspace, files: readonly string[], loaded: readonly string[] = []): boolean {
  const pending = new Set(files);
  for (const file of pending) {
    if (loaded.includes(file)) continue;
    const program = consultedTree(workspace, file)?.program;
    if (!program || nodesRunBy(program).some(hasEffect)) return false;
    for (const next of filesLoadedIn(file, program)) pending.add(next);
  }
  return true;
}
