// A `const` that only hands a value to the next statement.
// `const saving = save(); await saving;` says what `await save()` does, so the questions in nodes.ts see through it.
import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";

type Node = TSESTree.Node;

const LITERAL = /^((Array|Object)Expression|(Template)?Literal)$/;
const NO_CHILDREN = new Set(["type", "start", "end", "range", "loc", "parent", "tokens", "comments"]);

const namesInBlock = new WeakMap<Node, Map<string, number>>();

/** How often each name is written in a block. A key or a shadow of the same name counts too, which is the safe side. */
function countNames(block: Node): ReadonlyMap<string, number> {
  let counts = namesInBlock.get(block);
  if (counts) return counts;
  namesInBlock.set(block, (counts = new Map<string, number>()));
  const pending: unknown[] = [block];
  for (const item of pending) {
    if (typeof item !== "object" || item === null || !("type" in item)) continue;
    const node = item as Node;
    if (node.type === "Identifier" || node.type === "JSXIdentifier")
      counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
    for (const key of Object.keys(node)) {
      if (NO_CHILDREN.has(key)) continue;
      const child = (node as unknown as Record<string, unknown>)[key];
      if (Array.isArray(child)) for (const one of child) pending.push(one);
      else pending.push(child);
    }
  }
  return counts;
}

function isTakenOn(name: Node): boolean {
  const { parent } = name;
  if (parent?.type !== "MemberExpression")
    return (
      parent?.type === "AwaitExpression" || parent?.type === "ReturnStatement" || parent?.type === "ThrowStatement"
    );
  return parent.object === name && parent.property.type === "Identifier" && PROMISE_METHODS.has(parent.property.name);
}

/** The parts of a node that run whenever it does. */
function partsRunBy(node: Node): readonly (Node | null)[] {
  switch (node.type) {
    case "ExpressionStatement":
    case "TSAsExpression":
      return [node.expression];
    case "AwaitExpression":
    case "ReturnStatement":
    case "ThrowStatement":
      return [node.argument];
    case "VariableDeclaration":
      return [node.declarations[0].init];
    case "AssignmentExpression":
      return node.operator === "=" ? [node.right] : [];
    case "MemberExpression":
      return [node.object];
    case "CallExpression":
    case "NewExpression":
      return [node.callee, ...node.arguments];
    default:
      return [];
  }
}

function useIn(statement: Node, name: string): Node | undefined {
  const pending = [statement];
  for (const node of pending) {
    if (node.type === "Identifier" && node.name === name) return node;
    for (const part of partsRunBy(node)) if (part) pending.push(part);
  }
  return undefined;
}

function statementBeside(statement: Node, offset: 1 | -1): Node | undefined {
  const { parent } = statement;
  const list: readonly Node[] = parent?.type === "BlockStatement" || parent?.type === "Program" ? parent.body : [];
  // By halves, since a block may have thousands.
  let [low, high] = [0, list.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((list[middle] as Node).range[0] < statement.range[0]) low = middle + 1;
    else high = middle;
  }
  return list[low + offset];
}

/** Says which uses of a name count, given its value. */
type Role = (use: Node, value: Node) => boolean;

/** The one use of a declaration's name, if that is in the next statement and has this role. */
function soleUse(declaration: Node | undefined, hasRole: Role): Node | undefined {
  if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const") return undefined;
  const [only, other] = declaration.declarations;
  if (!only || other) return undefined;
  const { id, init } = only;
  // A function is known by its name.
  if (id.type !== "Identifier" || !init || init.type.endsWith("FunctionExpression")) return undefined;
  const next = statementBeside(declaration, 1);
  const use = next && useIn(next, id.name);
  return use && hasRole(use, init) && countNames(declaration.parent).get(id.name) === 2 ? use : undefined;
}

function nameFor(value: Node, hasRole: Role): Node {
  const { parent } = value;
  return (parent?.type === "VariableDeclarator" && parent.init === value && soleUse(parent.parent, hasRole)) || value;
}

function valueFor(name: Node, hasRole: Role): Node {
  if (name.type !== "Identifier") return name;
  let statement: Node = name;
  while (statement.parent && !/Statement$|^VariableDeclaration$/.test(statement.type)) statement = statement.parent;
  const earlier = statementBeside(statement, -1);
  const declarator = earlier?.type === "VariableDeclaration" ? earlier.declarations[0] : undefined;
  const declaresIt = declarator?.id.type === "Identifier" && declarator.id.name === name.name;
  return (declaresIt && soleUse(earlier, hasRole) === name && declarator.init) || name;
}

/** The one use of a declaration's name, if it only hands a value on to be awaited, returned, thrown or chained on. */
export const useOfRelay = (declaration: Node): Node | undefined => soleUse(declaration, isTakenOn);

/** The name by which a value is handed on in that way, or else the value. */
export const standInFor = (value: Node): Node => nameFor(value, isTakenOn);

/** The value that a name hands on in that way, or else the node. */
export const relayedBy = (node: Node): Node => (isTakenOn(node) ? valueFor(node, isTakenOn) : node);

// Other values are often judged by their name, so only a literal is followed to the call that takes it.
const isLiteralArgument: Role = ({ parent }, { type }) =>
  (parent?.type === "CallExpression" || parent?.type === "NewExpression") && LITERAL.test(type);

/** `list`, for the array of `const list = [a, b]; take(list);`, or else the value. */
export const argumentFor = (value: Node): Node => nameFor(value, isLiteralArgument);

/** The way back, from `list` to the array. */
export const literalGivenAs = (node: Node): Node => valueFor(node, isLiteralArgument);

export const preparesArgument = (step: Node): boolean => soleUse(step, isLiteralArgument) !== undefined;

const isLink: Role = ({ parent }, { type }) => parent?.type === "MemberExpression" && type === "CallExpression";

/** `query`, for the call of `const query = from(table); query.insert();`, or else the value. */
export const linkFor = (value: Node): Node => nameFor(value, isLink);

/** The way back, from `query` to the call. */
export const callLinkedBy = (node: Node): Node => valueFor(node, isLink);

export const preparesLink = (step: Node): boolean => soleUse(step, isLink) !== undefined;
