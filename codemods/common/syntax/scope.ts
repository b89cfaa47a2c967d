import * as t from "@babel/types";
import { isCast, isFunctionBoundary, ownNodes } from "./nodes.ts";
import { endOf, startOf } from "./ranges.ts";
import { remembered, type Name, type Tree } from "./tree.ts";

export interface Binding {
  readonly kind: t.VariableDeclaration["kind"] | "parameter" | "function" | "class" | "import" | "other";
  readonly id: t.Identifier;
  /** The declarator, function, class, import declaration or catch clause. */
  readonly declaration: t.Node;
  readonly scope: t.Node;
}

export function namesBoundBy(pattern: t.Node): t.Identifier[] {
  return Object.values(t.getBindingIdentifiers(t.isTSParameterProperty(pattern) ? pattern.parameter : pattern));
}

function directStatementsOf(scope: t.Node): t.Node[] {
  if (t.isBlock(scope) || t.isStaticBlock(scope)) return scope.body;
  if (t.isSwitchStatement(scope)) return scope.cases.flatMap((item) => item.consequent);
  if (t.isForStatement(scope)) return scope.init ? [scope.init] : [];
  return t.isForXStatement(scope) ? [scope.left] : [];
}

/** The names that `scope` itself declares. */
export const bindingsIn = remembered((scope: t.Node): ReadonlyMap<string, Binding> => {
  const bindings = new Map<string, Binding>();
  const declare = (kind: Binding["kind"], pattern: t.Node | null | undefined, declaration: t.Node): void => {
    for (const id of pattern ? namesBoundBy(pattern) : []) {
      if (!bindings.has(id.name)) bindings.set(id.name, { kind, id, declaration, scope });
    }
  };
  const declareVariables = ({ kind, declarations }: t.VariableDeclaration): void => {
    for (const declarator of declarations) declare(kind, declarator.id, declarator);
  };

  if (t.isFunction(scope)) for (const parameter of scope.params) declare("parameter", parameter, scope);
  if (t.isCatchClause(scope)) declare("parameter", scope.param, scope);
  if (t.isProgram(scope) || isFunctionBoundary(scope)) {
    for (const node of ownNodes(scope)) if (t.isVariableDeclaration(node, { kind: "var" })) declareVariables(node);
  }
  for (const statement of directStatementsOf(scope)) {
    const node = "declaration" in statement ? statement.declaration : statement;
    if (t.isVariableDeclaration(node)) {
      if (node.kind !== "var") declareVariables(node);
    } else if (t.isImportDeclaration(node)) {
      for (const { local } of node.specifiers) declare("import", local, node);
    } else if (t.isDeclaration(node) && "id" in node && t.isIdentifier(node.id)) {
      declare(t.isFunction(node) ? "function" : t.isClass(node) ? "class" : "other", node.id, node);
    }
  }
  if (t.isFunctionExpression(scope) || t.isClassExpression(scope)) declare("other", scope.id, scope);
  return bindings;
});

/** What `name` means at `place`. A global has no binding. */
export function bindingAt(tree: Tree, place: t.Node, name: string): Binding | undefined {
  for (const scope of tree.ancestorsOf(place)) {
    const binding = bindingsIn(scope).get(name);
    if (binding) return binding;
  }
  return undefined;
}

export function bindingOf(tree: Tree, node: t.Node | null | undefined): Binding | undefined {
  return t.isIdentifier(node) || t.isJSXIdentifier(node) ? bindingAt(tree, node, node.name) : undefined;
}

export function isGlobal(tree: Tree, node: t.Node, names: ReadonlySet<string>): node is t.Identifier {
  return t.isIdentifier(node) && names.has(node.name) && !bindingOf(tree, node);
}

/** Every mention of a variable, its declaration aside, in source order. */
export const usesOf = remembered((binding: Binding, tree: Tree): readonly Name[] =>
  tree.named(binding.id.name, binding.scope).filter((id) => id !== binding.id && bindingOf(tree, id) === binding),
);

/** Whether `node` is being assigned to or declared again. */
export function isWritten(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  if (t.isAssignmentExpression(parent) || t.isForXStatement(parent) || t.isAssignmentPattern(parent)) {
    return parent.left === node;
  }
  if (t.isVariableDeclarator(parent) || t.isFunctionDeclaration(parent)) return parent.id === node;
  if (t.isObjectProperty(parent)) return parent.value === node && t.isObjectPattern(tree.parentOf(parent));
  if (isCast(parent)) return isWritten(tree, parent);
  return t.isUpdateExpression(parent) || t.isArrayPattern(parent) || t.isRestElement(parent);
}

export const isReassigned = remembered((binding: Binding, tree: Tree): boolean =>
  usesOf(binding, tree).some((use) => isWritten(tree, use)),
);

/** Whether the variable can still be assigned once the code at `place` has been reached. */
export function changesAfter(tree: Tree, binding: Binding, place: t.Node): boolean {
  const isOutOfTurn = (node: t.Node): boolean => isFunctionBoundary(node) || t.isClass(node) || t.isLoop(node);
  const isHoisted = tree.ancestorsOf(place, binding.scope).some((node) => t.isFunctionDeclaration(node));
  const isDone = (write: t.Node): boolean => {
    const around = tree.ancestorsOf(write, binding.scope);
    const statement = around.find((node) => t.isStatement(node));
    return !isHoisted && !!statement && endOf(statement) <= startOf(place) && !around.some(isOutOfTurn);
  };
  return usesOf(binding, tree).some((use) => isWritten(tree, use) && !isDone(use));
}

/** The mentions of a catch clause's plain parameter. */
export function usesOfCaught(tree: Tree, handler: t.CatchClause): readonly Name[] {
  const binding = bindingOf(tree, handler.param);
  return binding ? usesOf(binding, tree) : [];
}
