// What a name refers to, and where a variable is used.
import type * as TS from "typescript";
import type { Compiler } from "../../types/compiler.ts";
import { cachedFor, type Compilation } from "./compilation.ts";
import { groupBy, isAssignment, ownName, unwrapped } from "./compiler-nodes.ts";

/** The symbol that a name or a member access refers to, before imports are followed. */
export const localSymbolOf = cachedFor(({ ts, checker }, node: TS.Node): TS.Symbol | undefined => {
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    return ts.isStringLiteralLike(key) ? checker.getSymbolAtLocation(key) : undefined;
  }
  return ts.isIdentifier(node) && ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
});

export function followAlias({ ts, checker }: Pick<Compilation, "ts" | "checker">, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The declarations that a name or a member access refers to, through imports and re-exports. */
export function declarationsOf(cx: Compilation, node: TS.Node): readonly TS.Declaration[] {
  const symbol = localSymbolOf(cx, node);
  return (symbol && followAlias(cx, symbol).declarations) ?? [];
}

/** The value of a `const`, through any number of them, or else the expression itself. */
export function constantValue(cx: Compilation, expression: TS.Expression): TS.Expression {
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

const identifiersIn = cachedFor(({ ts }, scope: TS.Node) =>
  groupBy(descendantsOf(ts, scope).filter(ts.isIdentifier), ({ text }) => text),
);

/** The places where a variable or parameter is named, among those that `isWanted`. */
export function referencesTo(
  cx: Compilation,
  declaration: TS.VariableDeclaration | TS.ParameterDeclaration | TS.BindingElement,
  isWanted: (reference: TS.Identifier) => boolean,
): TS.Identifier[] {
  const scope = cx.ts.findAncestor(declaration, cx.ts.isFunctionLike) ?? declaration.getSourceFile();
  return (identifiersIn(cx, scope).get(ownName(declaration) ?? "") ?? [])
    .filter((name) => name !== declaration.name && isWanted(name) && declarationsOf(cx, name).includes(declaration))
    .sort((a, b) => a.pos - b.pos);
}

/** The values that a variable or parameter is given after its declaration. */
export const laterValues = cachedFor((cx, declaration: TS.VariableDeclaration | TS.ParameterDeclaration) => {
  if (isConstant(cx.ts, declaration)) return [];
  const isTarget = (name: TS.Node): boolean => isAssignment(cx.ts, name.parent) && name.parent.left === name;
  return referencesTo(cx, declaration, isTarget).map(({ parent }) => (parent as TS.BinaryExpression).right);
});
