// An assertion that takes a promise never sees what a call throws before it has returned one.
import * as t from "@babel/types";
import {
  calleeName,
  childrenOf,
  isMember,
  keyName,
  loadedModule,
  namesAlong,
  soleStatement,
  withoutCasts,
} from "../../common/syntax/nodes.ts";
import { bindingOf, isReassigned, isWritten, type Binding } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import { moduleAt, setupDefining } from "./other-files.ts";

const STUBBING = /^(spyOn|stub|replace|replaceProperty|method|defineProperty)$/;

/** Whether to evaluate `node` runs no code that might be what throws. */
function isPlain(expression: t.Node): boolean {
  const node = withoutCasts(expression);
  if (t.isFunction(node) || t.isIdentifier(node) || t.isThisExpression(node)) return true;
  const isBuilt =
    t.isLiteral(node) ||
    t.isTemplateElement(node) ||
    t.isObjectExpression(node) ||
    t.isObjectProperty(node) ||
    t.isArrayExpression(node);
  return (
    (isBuilt || isMember(node) || t.isUnaryExpression(node) || t.isBinaryExpression(node)) &&
    childrenOf(node).every(isPlain)
  );
}

function isNewPromise(node: t.Node | null | undefined): boolean {
  if (!t.isNewExpression(node) && !t.isCallExpression(node)) return false;
  const makesOne = t.isNewExpression(node) ? /^Promise$/ : /^Promise\.(reject|resolve)$/;
  const isPlainError = (item: t.Node): boolean =>
    t.isNewExpression(item) && /Error$/.test(namesAlong(item.callee).join()) && item.arguments.every(isPlain);
  return (
    makesOne.test(namesAlong(node.callee).join(".")) &&
    node.arguments.every((item) => isPlain(item) || isPlainError(item))
  );
}

function callsOwnAsync(tree: Tree, node: t.Node | null | undefined): boolean {
  if (!t.isCallExpression(node) || !node.arguments.every((item) => t.isIdentifier(item))) return false;
  const callee = valueOf(tree, bindingOf(tree, node.callee));
  return t.isFunction(callee) && callee.async === true && !callee.generator;
}

function neverThrows(tree: Tree | undefined, node: t.Node | null | undefined): boolean {
  if (!tree || !t.isFunction(node) || node.generator || (t.isMethod(node) && node.kind !== "method")) return false;
  if (node.async) return true;
  const only = t.isBlockStatement(node.body) ? soleStatement(node.body) : node.body;
  const result = t.isReturnStatement(only) ? only.argument : only;
  const isName = (item: t.Node): boolean =>
    t.isAssignmentPattern(item) ? t.isIdentifier(item.left) && isPlain(item.right) : t.isIdentifier(item);
  return node.params.every(isName) && (isNewPromise(result) || callsOwnAsync(tree, result));
}

/** Whether `node` gives `name` a value that is not the function written there, as `exports.load = wrap(load)` does. */
function rebinds(tree: Tree, node: t.Node, name: string): boolean {
  const isOther = (value: t.Node | null | undefined): boolean =>
    !t.isFunction(value) && !t.isIdentifier(value, { name });
  if (t.isAssignmentExpression(node)) return namesAlong(node.left).at(-1) === name && isOther(node.right);
  if (t.isVariableDeclarator(node)) return name in t.getBindingIdentifiers(node.id) && isOther(node.init);
  if (t.isExportSpecifier(node)) {
    const hasSource = !!(tree.parentOf(node) as t.ExportNamedDeclaration).source;
    return keyName(node.exported, false) === name && (hasSource || node.local.name !== name);
  }
  if (t.isImportSpecifier(node)) return node.local.name === name;
  return (
    (t.isObjectProperty(node) || t.isClassProperty(node)) &&
    keyName(node.key, node.computed) === name &&
    isOther(node.value)
  );
}

/** Whether all that `tree` defines under `name` only rejects. */
function definesAsync(tree: Tree | undefined, name: string): boolean {
  const functions = tree?.functionsNamed(name) ?? [];
  if (!tree || functions.length === 0 || !functions.every((node) => neverThrows(tree, node))) return false;
  const isDecorated = (node: t.Function): boolean => "decorators" in node && !!node.decorators?.length;
  return !functions.some(isDecorated) && !tree.nodes.some((node) => rebinds(tree, node, name));
}

function valueOf(tree: Tree, binding: Binding | undefined): t.Node | undefined {
  if (!binding || isReassigned(binding, tree)) return undefined;
  const { declaration } = binding;
  if (binding.kind === "parameter") return undefined;
  return t.isVariableDeclarator(declaration) ? (declaration.init ?? undefined) : declaration;
}

/** The file that defines the members of `node`: a module that it is, or the file of its literal or class. */
function homeOf(tree: Tree, node: t.Node): Tree | undefined {
  const value = valueOf(tree, bindingOf(tree, node));
  const specifier = value && loadedModule(value)?.value;
  if (specifier !== undefined) return moduleAt(tree, specifier);
  const isInstance =
    t.isNewExpression(value) && value.callee.type === "Identifier" && value.callee.name !== namesAlong(node)[0];
  if (isInstance) return homeOf(tree, value.callee);
  return t.isObjectExpression(value) || t.isClass(value) ? tree : undefined;
}

/** The name under which a module exports what `binding` takes from it. */
function exportedNameOf(tree: Tree, { id }: Binding): string | undefined {
  const entry = tree.parentOf(id);
  if (t.isImportSpecifier(entry)) return keyName(entry.imported, false);
  const isTopLevel = t.isObjectProperty(entry) && t.isVariableDeclarator(tree.ancestorsOf(entry)[1]);
  return isTopLevel ? keyName(entry.key, entry.computed) : undefined;
}

/** Whether the test assigns a member of this name, or stubs it, as in `spyOn(store, "load")`. */
function isReplaced(tree: Tree, name: string, owner?: t.Node): boolean {
  const mayBeOwner = (node: t.Node | undefined): boolean =>
    !t.isIdentifier(node) || !t.isIdentifier(owner) || node.name === owner.name;
  return tree.nodes.some((node) => {
    if (isMember(node)) return keyName(node.property, node.computed) === name && isWritten(tree, node);
    const [object, key] = t.isCallExpression(node) && STUBBING.test(calleeName(node)) ? node.arguments : [];
    return t.isStringLiteral(key, { value: name }) && mayBeOwner(object);
  });
}

function isAsyncCallee(tree: Tree, callee: t.Node): boolean {
  if (t.isMemberExpression(callee)) {
    const name = keyName(callee.property, callee.computed);
    return !!name && definesAsync(homeOf(tree, callee.object), name) && !isReplaced(tree, name, callee.object);
  }
  const binding = bindingOf(tree, callee);
  if (!binding && t.isIdentifier(callee)) {
    return definesAsync(setupDefining(tree, callee.name), callee.name) && !isReplaced(tree, callee.name);
  }
  if (t.isImportDefaultSpecifier(binding && tree.parentOf(binding.id))) {
    const home = homeOf(tree, callee);
    const statement = home?.program.body.find((node) => t.isExportDefaultDeclaration(node));
    return neverThrows(home, statement?.declaration);
  }
  const exported = binding && exportedNameOf(tree, binding);
  if (exported === undefined) return neverThrows(tree, binding ? valueOf(tree, binding) : callee);
  const home = homeOf(tree, callee);
  return home !== tree && definesAsync(home, exported) && !isReplaced(tree, exported);
}

/** Whether `expression` is surely a native promise, and nothing is thrown on the way to it. */
export function onlyRejects(tree: Tree, expression: t.Node): boolean {
  const node = withoutCasts(expression);
  if (t.isIdentifier(node)) {
    const binding = bindingOf(tree, node);
    const value = valueOf(tree, binding);
    return (
      !!value &&
      !t.isIdentifier(withoutCasts(value)) &&
      tree.parentOf(binding?.id ?? node) === binding?.declaration &&
      onlyRejects(tree, value)
    );
  }
  if (isNewPromise(node)) return true;
  return t.isCallExpression(node) && node.arguments.every(isPlain) && isAsyncCallee(tree, node.callee);
}
