import type * as TS from "typescript";
import type { Compiler } from "../../types/compiler.ts";
import { cachedFor, type Compilation } from "./compilation.ts";

function isWrapping(ts: Compiler, node: TS.Node): node is TS.Expression & { expression: TS.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isTypeAssertionExpression(node)
  );
}

/** The expression inside any parentheses and casts. */
export function unwrapped(ts: Compiler, expression: TS.Expression): TS.Expression {
  let inner = expression;
  while (isWrapping(ts, inner)) inner = inner.expression;
  return inner;
}

/** The node that holds an expression, beyond any parentheses and casts. */
export function holderOf(ts: Compiler, node: TS.Node): TS.Node {
  let holder = node.parent;
  while (isWrapping(ts, holder)) holder = holder.parent;
  return holder;
}

export function isFunctionLiteral(ts: Compiler, node: TS.Node): node is TS.ArrowFunction | TS.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function hasBody(ts: Compiler, node: TS.Node): node is TS.FunctionLikeDeclaration & { body: TS.Node } {
  return ts.isFunctionLike(node) && (node as TS.FunctionLikeDeclaration).body !== undefined;
}

export function hasModifier(ts: Compiler, node: TS.Node, modifier: keyof Compiler["ModifierFlags"]): boolean {
  return (ts.getCombinedModifierFlags(node as TS.Declaration) & ts.ModifierFlags[modifier]) !== 0;
}

export function isAssignment(ts: Compiler, node: TS.Node): node is TS.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** The name that a declaration gives itself, unless it is computed. */
export function ownName(node: TS.Node): string | undefined {
  return (node as { name?: { text?: string } }).name?.text;
}

/** What people call a function: `load`, `Store.get` or `new Store`. An inline callback has no name. */
export function displayName(ts: Compiler, node: TS.Node): string | undefined {
  if (ts.isClassLike(node)) return `new ${ownName(node) ?? ownName(node.parent) ?? "class"}`;
  if (ts.isConstructorDeclaration(node)) return displayName(ts, node.parent);
  if (isFunctionLiteral(ts, node)) {
    const holder = holderOf(ts, node);
    if (isAssignment(ts, holder)) return ownName(node) ?? ownName(holder.left);
    return ownName(holder) === undefined ? ownName(node) : displayName(ts, holder);
  }
  const owner = (ts.isClassLike(node.parent) || ts.isInterfaceDeclaration(node.parent)) && ownName(node.parent);
  const { name } = node as TS.NamedDeclaration;
  if (name && ts.isComputedPropertyName(name)) return `${owner || ""}${name.getText()}`;
  return owner && name ? `${owner}.${ownName(node)}` : ownName(node);
}

/** The expressions that a function returns. */
export function returnedExpressions(ts: Compiler, body: TS.Node): TS.Expression[] {
  if (!ts.isBlock(body)) return [body as TS.Expression];
  const found: TS.Expression[] = [];
  const visit = (node: TS.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
    else if (!ts.isFunctionLike(node) && !ts.isExpression(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  return found;
}

/** The nodes of a file that are more than a token. Both rules search them, so the file is walked once. */
export const nodesOf = cachedFor(({ ts }, file: TS.SourceFile) => {
  const nodes: TS.Node[] = [file];
  const add = (child: TS.Node): void => void (child.kind > ts.SyntaxKind.LastToken && nodes.push(child));
  for (const node of nodes) ts.forEachChild(node, add);
  return nodes;
});

export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** The expression that a declaration binds its name to. */
export function valueOf({ ts }: Compilation, node: TS.Node): TS.Expression | undefined {
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node)) {
    return node.initializer;
  }
  if (ts.isShorthandPropertyAssignment(node)) return node.name;
  if (ts.isExportAssignment(node)) return node.expression;
  // JavaScript declares by assignment: `exports.load = …`.
  const assignment = ts.isPropertyAccessExpression(node) ? node.parent : node;
  return isAssignment(ts, assignment) ? assignment.right : undefined;
}

export function receiverOf({ ts }: Compilation, callee: TS.Expression): TS.Expression | undefined {
  return ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee) ? callee.expression : undefined;
}
