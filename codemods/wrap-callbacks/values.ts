import * as t from "@babel/types";
import { keyName, withoutCasts } from "../common/syntax/nodes.ts";
import { endOf, startOf } from "../common/syntax/ranges.ts";
import { bindingOf, isGlobal, isWritten, usesOf, type Binding } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import type { CallbackSite } from "./site.ts";

export const BUILT_IN_ERRORS: ReadonlySet<string> = new Set(
  ["", "Eval", "Range", "Reference", "Syntax", "Type", "URI"].map((kind) => `${kind}Error`),
);
const GLOBAL_CONSTANTS = new Set(["undefined", "NaN", "Infinity"]);
const PLAIN_CONSTRUCTORS = new Set([...BUILT_IN_ERRORS, "Map", "Set", "Date", "URL", "String", "Number", "Boolean"]);

/** Whether `node` is a primitive that is the same whenever it is evaluated. */
export function isConstant(tree: Tree, node: t.Node): boolean {
  if (t.isUnaryExpression(node)) {
    return ["-", "!", "void"].includes(node.operator) && isConstant(tree, node.argument);
  }
  if (t.isTemplateLiteral(node)) return node.expressions.length === 0;
  return (t.isLiteral(node) && !t.isRegExpLiteral(node)) || isGlobal(tree, node, GLOBAL_CONSTANTS);
}

function cannotBeThen(property: t.ObjectExpression["properties"][number]): boolean {
  if (t.isSpreadElement(property) || property.computed) return false;
  return !["then", "__proto__"].includes(keyName(property.key, false) ?? "");
}

/** Every value that a variable is given, if each is in plain sight. */
function valuesOf(tree: Tree, binding: Binding): t.Node[] | undefined {
  const { declaration, id } = binding;
  if (!t.isVariableDeclarator(declaration) || declaration.id !== id) return undefined;
  const statement = tree.parentOf(declaration) as t.VariableDeclaration;
  if (statement.declare || t.isForXStatement(tree.parentOf(statement))) return undefined;
  const writes = usesOf(binding, tree)
    .filter((use) => isWritten(tree, use))
    .map((use) => tree.parentOf(use));
  if (!writes.every((write): write is t.AssignmentExpression => t.isAssignmentExpression(write))) return undefined;
  return [...(declaration.init ? [declaration.init] : []), ...writes.map(({ right }) => right)];
}

/** Whether an async function could return `expression` without waiting for it. */
export function isNeverThenable(site: CallbackSite, expression: t.Node, seen = new Set<t.Node>()): boolean {
  const { tree, options } = site;
  const node = withoutCasts(expression);
  const recurse = (inner: t.Node): boolean => isNeverThenable(site, inner, seen);
  if (seen.has(node)) return false;
  seen.add(node);
  if (t.isAwaitExpression(node) || t.isLiteral(node) || t.isArrayExpression(node) || isConstant(tree, node))
    return true;
  if (t.isUnaryExpression(node) || t.isBinaryExpression(node) || t.isUpdateExpression(node)) return true;
  if (t.isFunction(node) || t.isJSXElement(node) || t.isJSXFragment(node)) return true;
  if (t.isObjectExpression(node) && node.properties.every(cannotBeThen)) return true;
  if ((t.isNewExpression(node) || t.isCallExpression(node)) && isGlobal(tree, node.callee, PLAIN_CONSTRUCTORS)) {
    return true;
  }
  if (t.isConditionalExpression(node)) return recurse(node.consequent) && recurse(node.alternate);
  if (t.isLogicalExpression(node)) return (node.operator === "&&" || recurse(node.left)) && recurse(node.right);

  const binding = bindingOf(tree, node);
  if (binding && valuesOf(tree, binding)?.every(recurse)) return true;
  return options.types?.isNeverThenable({ start: startOf(node), end: endOf(node) }) ?? false;
}
