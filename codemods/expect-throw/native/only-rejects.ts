// An assertion that takes a promise never sees what a call throws before it has returned one.
import fs from "node:fs";
import path from "node:path";
import * as t from "@babel/types";
import {
  childrenOf,
  isMember,
  keyName,
  loadedModule,
  namesAlong,
  soleStatement,
  withoutCasts,
} from "../../common/syntax/nodes.ts";
import { parseSource } from "../../common/syntax/parse.ts";
import { bindingOf, isReassigned, isWritten, type Binding } from "../../common/syntax/scope.ts";
import { remembered, Tree } from "../../common/syntax/tree.ts";

const ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.js"];
const MOCKING = /^(jest|vi)\.(mock|doMock|unstable_mockModule)$/;

function readModule(from: string, specifier: string): Tree | undefined {
  const base = path.resolve(path.dirname(from), specifier);
  const candidates = [
    ...ENDINGS.map((ending) => base + ending),
    ...["ts", "tsx"].map((kind) => base.replace(/js$/, kind)),
  ];
  try {
    const file = candidates.find((name) => fs.existsSync(name) && fs.statSync(name).isFile());
    if (file === undefined) return undefined;
    const source = fs.readFileSync(file, "utf8");
    return new Tree(file, source, parseSource(file, source));
  } catch {
    // A module that cannot be read proves nothing, and is not the file being rewritten.
    return undefined;
  }
}

const modulesOf = remembered((tree: Tree): Map<string, Tree | undefined> => {
  const mocked = tree.nodes.flatMap((node) =>
    t.isCallExpression(node) && MOCKING.test(namesAlong(node.callee).join(".")) ? node.arguments.slice(0, 1) : [],
  );
  return new Map(mocked.flatMap((node) => (t.isStringLiteral(node) ? [[node.value, undefined]] : [])));
});

function moduleAt(tree: Tree, specifier: string): Tree | undefined {
  const modules = modulesOf(tree);
  if (!modules.has(specifier) && specifier.startsWith(".")) modules.set(specifier, readModule(tree.path, specifier));
  return modules.get(specifier);
}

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

function neverThrows(node: t.Node | null | undefined): boolean {
  if (!t.isFunction(node) || node.generator || (t.isMethod(node) && node.kind !== "method")) return false;
  if (node.async) return true;
  const only = t.isBlockStatement(node.body) ? soleStatement(node.body) : node.body;
  return (
    node.params.every((item) => t.isIdentifier(item)) && isNewPromise(t.isReturnStatement(only) ? only.argument : only)
  );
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
  if (!tree || functions.length === 0 || !functions.every(neverThrows)) return false;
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

function isAsyncCallee(tree: Tree, callee: t.Node): boolean {
  if (t.isMemberExpression(callee)) {
    const name = keyName(callee.property, callee.computed);
    const isReplaced = (node: t.Node): boolean =>
      isMember(node) && keyName(node.property, node.computed) === name && isWritten(tree, node);
    return !!name && definesAsync(homeOf(tree, callee.object), name) && !tree.nodes.some(isReplaced);
  }
  const binding = bindingOf(tree, callee);
  if (t.isImportDefaultSpecifier(binding && tree.parentOf(binding.id))) {
    const statement = homeOf(tree, callee)?.program.body.find((node) => t.isExportDefaultDeclaration(node));
    return neverThrows(statement?.declaration);
  }
  const exported = binding && exportedNameOf(tree, binding);
  if (exported === undefined) return neverThrows(binding ? valueOf(tree, binding) : callee);
  const home = homeOf(tree, callee);
  return home !== tree && definesAsync(home, exported);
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
