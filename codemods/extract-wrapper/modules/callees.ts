// The function that a call runs, where one file or one import shows it.
import * as t from "@babel/types";
import { keyName } from "../../common/syntax/nodes.ts";
import { bindingOf, bindingsIn, isReassigned, type Binding } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import type { Workspace } from "../workspace.ts";
import { consultedTree } from "./consulted.ts";
import { exportedValueOf, exportsOf } from "./exports.ts";
import { ownFileFor } from "./graph.ts";
import { importedBy } from "./imported.ts";

interface Callee {
  readonly tree: Tree;
  readonly node: t.Function;
}

function functionIn(tree: Tree, binding: Binding | undefined): Callee | undefined {
  if (!binding || binding.kind === "parameter" || isReassigned(binding, tree)) return undefined;
  const { declaration, id } = binding;
  const node = t.isVariableDeclarator(declaration) && declaration.id === id ? declaration.init : declaration;
  return t.isFunction(node) ? { tree, node } : undefined;
}

function exportedFunction(tree: Tree, name: string): Callee | undefined {
  const local = exportsOf(tree).get(name);
  if (local !== undefined) return functionIn(tree, bindingsIn(tree.program).get(local));
  const [node, ...namesakes] = tree.functionsNamed(name);
  const property = node && (t.isObjectMethod(node, { kind: "method" }) ? node : tree.parentOf(node));
  const isExported = t.isObjectMember(property) && tree.parentOf(property) === exportedValueOf(tree);
  return node && isExported && namesakes.length === 0 ? { tree, node } : undefined;
}

export function functionCalledBy(workspace: Workspace, tree: Tree, { callee }: t.CallExpression): Callee | undefined {
  const isMember = t.isMemberExpression(callee);
  const binding = bindingOf(tree, isMember ? callee.object : callee);
  const imported = binding && importedBy(binding, tree);
  if (!imported) return isMember ? undefined : functionIn(tree, binding);
  if (isMember !== (imported.exported === "*")) return undefined;
  const name = isMember ? keyName(callee.property, callee.computed) : imported.exported;
  const file = ownFileFor(tree.path, imported.specifier);
  const other = file === undefined ? undefined : consultedTree(workspace, file);
  return other && name !== undefined ? exportedFunction(other, name) : undefined;
}
