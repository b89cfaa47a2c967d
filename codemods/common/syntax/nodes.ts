import * as t from "@babel/types";

export type Call = t.CallExpression | t.OptionalCallExpression | t.NewExpression;
export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type TryCatch = t.TryStatement & { handler: t.CatchClause };

type Cast =
  t.TSAsExpression | t.TSSatisfiesExpression | t.TSNonNullExpression | t.TSTypeAssertion | t.TypeCastExpression;

const CASTS = new Set([
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TypeCastExpression",
]);

export function isCast(node: t.Node | undefined): node is Cast {
  return node !== undefined && CASTS.has(node.type);
}

export function withoutCasts(node: t.Node): t.Node {
  return isCast(node) ? withoutCasts(node.expression) : node;
}

export function isCall(node: t.Node | undefined): node is Call {
  return t.isCallExpression(node) || t.isOptionalCallExpression(node) || t.isNewExpression(node);
}

export function isMember(node: t.Node | undefined): node is Member {
  return t.isMemberExpression(node) || t.isOptionalMemberExpression(node);
}

/** Whether the code inside `node` has its own `return`, `await` and `var`. */
export function isFunctionBoundary(node: t.Node): boolean {
  return t.isFunction(node) || t.isStaticBlock(node) || t.isTSModuleBlock(node);
}

export function isUsing(node: t.Node): boolean {
  return t.isVariableDeclaration(node) && node.kind.endsWith("using");
}

export function keyName(key: t.Node, computed: boolean | undefined): string | undefined {
  if (t.isStringLiteral(key)) return key.value;
  return t.isIdentifier(key) && !computed ? key.name : undefined;
}

/** The names along `a.b(1).c`: ["a", "b", "c"]. A part with no name is an empty string. */
export function namesAlong(expression: t.Node): string[] {
  const node = withoutCasts(expression);
  if (isMember(node)) return [...namesAlong(node.object), keyName(node.property, node.computed) ?? ""];
  if (isCall(node)) return namesAlong(node.callee);
  if (t.isTaggedTemplateExpression(node)) return namesAlong(node.tag);
  // Compilers write an imported function's call as `(0, module.name)()`.
  if (t.isSequenceExpression(node)) return namesAlong(node.expressions.at(-1) as t.Node);
  return [t.isIdentifier(node) ? node.name : ""];
}

export function calleeName(call: Call): string {
  return namesAlong(call.callee).at(-1) ?? "";
}

export function childrenOf(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  for (const key of t.VISITOR_KEYS[node.type] ?? []) {
    const value = (node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>)[key];
    if (!Array.isArray(value)) {
      if (value) children.push(value);
    } else {
      for (const item of value) if (item) children.push(item);
    }
  }
  return children;
}

/** `root` and the nodes below it that run in the same function. Inner functions are listed but not entered. */
export function ownNodes(root: t.Node): t.Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (node === root || !isFunctionBoundary(node)) for (const child of childrenOf(node)) nodes.push(child);
    // A method's computed key is evaluated outside the method.
    else if (t.isMethod(node) && node.computed) nodes.push(node.key);
  }
  return nodes;
}

export function statementsOf(node: t.Statement): t.Statement[] {
  return t.isBlockStatement(node) ? node.body : [node];
}

/** The statement of a block that has just one. */
export function soleStatement(node: t.Statement): t.Statement | undefined {
  const statements = statementsOf(node);
  return statements.length === 1 ? statements[0] : undefined;
}

/** The module that `require("…")` loads. */
export function requiredModule(node: t.Node | null | undefined): t.StringLiteral | undefined {
  if (!t.isCallExpression(node) || !t.isIdentifier(node.callee, { name: "require" })) return undefined;
  return t.isStringLiteral(node.arguments[0]) ? node.arguments[0] : undefined;
}

/** The module that an import declaration or a `require("…")` loads. */
export function loadedModule(node: t.Node): t.StringLiteral | undefined {
  if (t.isTSExternalModuleReference(node)) return node.expression;
  return t.isImportDeclaration(node) ? node.source : requiredModule(node);
}

/** Whether a top-level statement does nothing but load a module. */
export function isImportLike(statement: t.Statement): boolean {
  const loads = (node: t.Node | null | undefined): boolean =>
    requiredModule(node) !== undefined || (t.isMemberExpression(node) && loads(node.object));
  if (t.isVariableDeclaration(statement)) return statement.declarations.every(({ init }) => loads(init));
  if (t.isExpressionStatement(statement)) return loads(statement.expression);
  return t.isImportDeclaration(statement) || t.isTSImportEqualsDeclaration(statement);
}
