// A `const` that only hands a value to the next statement, to be awaited, returned, thrown or chained on.
// `const saving = save(); await saving;` says what `await save()` does, so the questions in nodes.ts see through it.
import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";

type Node = TSESTree.Node;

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
    for (const [key, child] of Object.entries(node)) {
      if (key === "parent" || key === "tokens" || key === "comments") continue;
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
  return list[list.indexOf(statement) + offset];
}

/** The one use of a declaration's name, if the declaration is such a `const`. */
export function useOfRelay(declaration: Node | undefined): Node | undefined {
  if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const") return undefined;
  const [only, other] = declaration.declarations;
  if (!only || other) return undefined;
  const { id, init } = only;
  // A function is known by its name.
  if (id.type !== "Identifier" || !init || init.type.endsWith("FunctionExpression")) return undefined;
  const next = statementBeside(declaration, 1);
  const use = next && useIn(next, id.name);
  return use && isTakenOn(use) && countNames(declaration.parent).get(id.name) === 2 ? use : undefined;
}

/** The name by which a value is handed on, or else the value. */
export function standInFor(value: Node): Node {
  const { parent } = value;
  return (parent?.type === "VariableDeclarator" && parent.init === value && useOfRelay(parent.parent)) || value;
}

/** The value that a name hands on, or else the node. */
export function relayedBy(node: Node): Node {
  if (node.type !== "Identifier" || !isTakenOn(node)) return node;
  let statement: Node = node;
  while (statement.parent && !/Statement$|^VariableDeclaration$/.test(statement.type)) statement = statement.parent;
  const earlier = statementBeside(statement, -1);
  return (
    (earlier?.type === "VariableDeclaration" && useOfRelay(earlier) === node && earlier.declarations[0].init) || node
  );
}
