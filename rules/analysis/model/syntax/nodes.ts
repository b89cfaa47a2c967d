import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { argumentFor, callLinkedBy, literalGivenAs, relayedBy, standInFor, useOfRelay } from "./relays.ts";

export type Node = TSESTree.Node;
export type SourceCode = Readonly<TSESLint.SourceCode>;
export type Call = TSESTree.CallExpression | TSESTree.NewExpression;
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression;

/** Whether a node only wraps an expression, and has its value. */
function isTransparent({ type }: Node): boolean {
  return (
    type === "ChainExpression" ||
    type === "TSAsExpression" ||
    type === "TSNonNullExpression" ||
    type === "TSSatisfiesExpression" ||
    type === "TSTypeAssertion"
  );
}

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  const type = node?.type;
  return type === "ArrowFunctionExpression" || type === "FunctionExpression" || type === "FunctionDeclaration";
}

export function isCall(node: Node | null | undefined): node is Call {
  return node?.type === "CallExpression" || node?.type === "NewExpression";
}

export function isLoop(node: Node): boolean {
  return /^(For(In|Of)?|(Do)?While)Statement$/.test(node.type);
}

/** The expression inside any casts. */
export function unwrap(node: Node): Node {
  while (isTransparent(node)) node = (node as TSESTree.TSAsExpression).expression;
  return node;
}

/** The expression inside any casts, or the one that a `const` only hands on. */
export function operandOf(node: Node): Node {
  return unwrap(relayedBy(unwrap(node)));
}

export function unwrapAwait(node: Node): Node {
  const inner = operandOf(node);
  return inner.type === "AwaitExpression" ? unwrapAwait(inner.argument) : inner;
}

/** The expression with any casts around it. */
export function withCasts(node: Node): Node {
  while (node.parent && isTransparent(node.parent)) node = node.parent;
  return node;
}

/** The node that consumes an expression's value. */
export function consumerOf(node: Node): Node {
  return standInFor(withCasts(node)).parent ?? node;
}

/** The call that is given this expression as an argument. */
export function callTaking(node: Node): Call | undefined {
  const consumer = consumerOf(argumentFor(withCasts(node)));
  return isCall(consumer) && consumer.callee !== withCasts(node) ? consumer : undefined;
}

/** The call of this expression. */
export function callOf(node: Node): Call | undefined {
  const consumer = consumerOf(node);
  return isCall(consumer) && consumer.callee === withCasts(node) ? consumer : undefined;
}

/** The read of a property of this expression. */
export function memberOf(node: Node): TSESTree.MemberExpression | undefined {
  const consumer = consumerOf(node);
  return consumer.type === "MemberExpression" && consumer.object === standInFor(withCasts(node)) ? consumer : undefined;
}

/** A call's argument, inside any casts or the `const` that only holds it. A negative index counts from the end. */
export function argumentOf(call: Call, index: number): Node | undefined {
  const given = call.arguments.at(index);
  return given && literalGivenAs(unwrap(given));
}

/** The expression that a step evaluates, as a statement or to return it. A concise arrow's expression is its own. */
export function expressionOf(step: Node): Node | undefined {
  if (step.type === "ExpressionStatement") return unwrap(step.expression);
  if (step.type === "ReturnStatement") return step.argument ? operandOf(step.argument) : undefined;
  return unwrap(step);
}

export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

export function keyName(key: Node, computed: boolean): string | undefined {
  return !computed && (key.type === "Identifier" || key.type === "PrivateIdentifier") ? key.name : stringValue(key);
}

/** `c`, for both `c` and `a.b.c`. */
export function lastName(node: Node): string {
  const inner = unwrap(node);
  if (inner.type === "Identifier") return inner.name;
  return (inner.type === "MemberExpression" && keyName(inner.property, inner.computed)) || "";
}

/** `a.b`, for `a.b.c()`. */
export function receiverOf(call: Call): Node | undefined {
  const callee = unwrap(call.callee);
  return callee.type === "MemberExpression" ? operandOf(callee.object) : undefined;
}

export function methodName(call: Call): string {
  return unwrap(call.callee).type === "MemberExpression" ? lastName(call.callee) : "";
}

/** The expression that a chain of reads and calls starts with: `a`, for `a.b().c`. */
export function rootOf(node: Node): Node {
  for (node = unwrap(node); ;) {
    if (node.type === "MemberExpression") node = unwrap(node.object);
    else if (node.type === "CallExpression") node = unwrap(node.callee);
    else return node;
  }
}

/** `a.b.c` as text, or the empty string for anything other than a path of names. */
export function dottedName(node: Node): string {
  const inner = unwrap(node);
  if (inner.type === "ThisExpression") return "this";
  if (inner.type !== "MemberExpression") return lastName(inner);
  const object = dottedName(inner.object);
  return object && `${object}.${lastName(inner)}`;
}

/** Whether one of `names` is the expression's dotted name or the end of it: `parse` and `yaml.parse` match `this.yaml.parse`. */
export function isNamed(node: Node, names: readonly string[]): boolean {
  if (names.length === 0) return false;
  const parts = (dottedName(node) || lastName(node)).split(".");
  return parts.some((_, index) => names.includes(parts.slice(index).join(".")));
}

export function isUndefined(node: Node): boolean {
  const inner = unwrap(node);
  if (inner.type === "UnaryExpression") return inner.operator === "void" && inner.argument.type === "Literal";
  return inner.type === "Identifier" && inner.name === "undefined";
}

export function isNullish(node: Node): boolean {
  const inner = unwrap(node);
  return isUndefined(inner) || (inner.type === "Literal" && inner.raw === "null");
}

export function isBooleanLiteral(node: Node): boolean {
  const inner = unwrap(node);
  return inner.type === "Literal" && typeof inner.value === "boolean";
}

export function contains(outer: Node, inner: Node | TSESTree.Comment): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

/** The nearest ancestor that passes `test`. */
export function closest<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined {
  let ancestor = node.parent;
  while (ancestor && !test(ancestor)) ancestor = ancestor.parent;
  return ancestor ?? undefined;
}

/** A function's parameters, without TypeScript's `this`. */
export function parametersOf(fn: FunctionNode): TSESTree.Parameter[] {
  return fn.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
}

/** The statements of a block that do something; a concise arrow's expression counts as one. */
export function stepsOf(body: Node): Node[] {
  if (body.type !== "BlockStatement") return [body];
  return body.body.filter((step) => step.type !== "EmptyStatement" && !useOfRelay(step));
}

/** Appends a node's children to `list`, in source order. */
export function childrenOf(node: Node, sourceCode: SourceCode, list: Node[] = []): Node[] {
  for (const key of sourceCode.visitorKeys[node.type] ?? []) {
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) list.push(item);
    } else if (child) list.push(child);
  }
  return list;
}

/** `root` and what is inside it, leaving out the insides of the nodes that `enters` refuses. */
export function descendants(root: Node, sourceCode: SourceCode, enters?: (node: Node) => boolean): Node[] {
  const found = [root];
  for (const node of found) if (node === root || !enters || enters(node)) childrenOf(node, sourceCode, found);
  return found;
}

/** The same, with the promise or the call that a `const` before `root` only hands to it. */
export function partsOf(root: Node, sourceCode: SourceCode, enters?: (node: Node) => boolean): Node[] {
  const start = rootOf(root);
  const held = callLinkedBy(start);
  return [...(held === start ? [] : partsOf(held, sourceCode, enters)), ...descendants(root, sourceCode, enters)];
}

/** The values that a function can return. */
export function returnedValues(fn: FunctionNode, sourceCode: SourceCode): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return descendants(fn.body, sourceCode, (node) => !isFunction(node)).flatMap((node) =>
    node.type === "ReturnStatement" && node.argument ? [node.argument] : [],
  );
}

/** The expressions that a conditional, logical or comma expression can evaluate to. */
export function alternativesOf(node: Node): Node[] {
  const inner = unwrap(node);
  if (inner.type === "ConditionalExpression") return [inner.consequent, inner.alternate].flatMap(alternativesOf);
  if (inner.type === "SequenceExpression") return inner.expressions.slice(-1).flatMap(alternativesOf);
  if (inner.type !== "LogicalExpression") return [inner];
  return (inner.operator === "&&" ? [inner.right] : [inner.left, inner.right]).flatMap(alternativesOf);
}

/** The value that a statement returns or assigns; a concise arrow's expression is its own. */
export function valueGivenBy(step: Node): Node | undefined {
  if (step.type === "ReturnStatement") return expressionOf(step);
  if (step.type !== "ExpressionStatement") return /(Statement|Declaration)$/.test(step.type) ? undefined : step;
  return step.expression.type === "AssignmentExpression" ? step.expression.right : undefined;
}
