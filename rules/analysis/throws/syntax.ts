import type * as TS from "typescript";
import type { Compiler } from "../compiler.ts";
import { cached, type Context } from "./model.ts";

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

/** The symbol that a name or a member access refers to, before imports are followed. */
export const localSymbolOf = cached(({ ts, checker }, node: TS.Node): TS.Symbol | undefined => {
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    return ts.isStringLiteralLike(key) ? checker.getSymbolAtLocation(key) : undefined;
  }
  return ts.isIdentifier(node) && ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
});

export function followAlias({ ts, checker }: Pick<Context, "ts" | "checker">, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The declarations that a name or a member access refers to, through imports and re-exports. */
export function declarationsOf(cx: Context, node: TS.Node): readonly TS.Declaration[] {
  const symbol = localSymbolOf(cx, node);
  return (symbol && followAlias(cx, symbol).declarations) ?? [];
}

/** The value of a `const`, through any number of them, or else the expression itself. */
export function constantValue(cx: Context, expression: TS.Expression): TS.Expression {
  const { ts } = cx;
  const seen = new Set<TS.Node>();
  let value = unwrapped(ts, expression);
  while (ts.isIdentifier(value) && !seen.has(value)) {
    seen.add(value);
    const [declaration] = declarationsOf(cx, value);
    if (!declaration || !isConstant(ts, declaration) || !declaration.initializer) break;
    value = unwrapped(ts, declaration.initializer);
  }
  return value;
}

export function isConstant(ts: Compiler, node: TS.Node): node is TS.VariableDeclaration {
  return ts.isVariableDeclaration(node) && (node.parent.flags & ts.NodeFlags.Const) !== 0;
}

/** A node and everything inside it. */
function descendantsOf(ts: Compiler, root: TS.Node): TS.Node[] {
  const nodes = [root];
  const add = (child: TS.Node): void => void nodes.push(child);
  for (const node of nodes) ts.forEachChild(node, add);
  return nodes;
}

/** The nodes of a file that are more than a token. Both rules search them, so the file is walked once. */
export const nodesOf = cached(({ ts }, file: TS.SourceFile) => {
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

const identifiersIn = cached(({ ts }, scope: TS.Node) =>
  groupBy(descendantsOf(ts, scope).filter(ts.isIdentifier), ({ text }) => text),
);

/** The places where a variable or parameter is named, among those that `isWanted`. */
export function referencesTo(
  cx: Context,
  declaration: TS.VariableDeclaration | TS.ParameterDeclaration | TS.BindingElement,
  isWanted: (reference: TS.Identifier) => boolean,
): TS.Identifier[] {
  const scope = cx.ts.findAncestor(declaration, cx.ts.isFunctionLike) ?? declaration.getSourceFile();
  return (identifiersIn(cx, scope).get(ownName(declaration) ?? "") ?? [])
    .filter((name) => name !== declaration.name && isWanted(name) && declarationsOf(cx, name).includes(declaration))
    .sort((a, b) => a.pos - b.pos);
}

/** The values that a variable or parameter is given after its declaration. */
export const laterValues = cached((cx, declaration: TS.VariableDeclaration | TS.ParameterDeclaration) => {
  if (isConstant(cx.ts, declaration)) return [];
  const isTarget = (name: TS.Node): boolean => isAssignment(cx.ts, name.parent) && name.parent.left === name;
  return referencesTo(cx, declaration, isTarget).map(({ parent }) => (parent as TS.BinaryExpression).right);
});
