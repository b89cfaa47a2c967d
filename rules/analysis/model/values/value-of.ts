// What an expression stands for, in this file or another. Undefined means unknown.
import type { TSESTree } from "@typescript-eslint/utils";
import { GIVE_THEIR_ARGUMENT } from "../../knowledge/facts/libraries/components.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { memberKey, type ClassNode } from "../syntax/bindings.ts";
import {
  dottedName,
  isNullish,
  lastName,
  methodName,
  receiverOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { importedValue, wholeOf } from "./exports.ts";
import { valueOfName, valueOfThis } from "./names.ts";
import { baseOf, findProperty, resultOf } from "./properties.ts";
import { agreedValue, instanceOf, type Lookup, type Place, type Value } from "./value.ts";
import { valueOfWrittenType } from "./written-types.ts";

/** Names can lead to names for as long as a project is, and the stack cannot. */
const MAX_DEPTH = 80;
let depth = 0;

const valuesIn = oncePerFile(() => new Map<Node, Value | undefined>());
const propertiesIn = oncePerFile(() => new Map<Node, Map<string, Value | undefined>>());

/** Asks a question once. One that leads back to itself, as imports in a circle do, is unknown there. */
function ask<Key>(known: Map<Key, Value | undefined>, key: Key, find: () => Value | undefined): Value | undefined {
  if (known.has(key) || depth >= MAX_DEPTH) return known.get(key);
  known.set(key, undefined);
  depth += 1;
  try {
    const value = find();
    known.set(key, value);
    return value;
  } finally {
    depth -= 1;
  }
}

function valueOfCall(call: TSESTree.CallExpression, file: File): Value | undefined {
  const name = lastName(call.callee);
  const [first] = call.arguments;
  const specifier = name === "require" ? stringValue(first) : undefined;
  if (specifier) return importedValue(specifier, "*", file, lookup);
  if (methodName(call) === "bind") return valueOf(receiverOf(call), file);
  const callee = valueOf(calleeOf(call), file);
  if (callee?.kind === "function") return resultOf(callee.node, callee.file, lookup);
  if (callee?.kind === "signature") return lookup.valueOfType(callee.node.returnType, callee.file);
  if (GIVE_THEIR_ARGUMENT.has(name)) return valueOf(first, file);
  return callee?.kind === "library" ? instanceOf(callee, { node: call, file }) : undefined;
}

function evaluate(node: Node, file: File): Value | undefined {
  switch (node.type) {
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return { kind: "function", node, file };
    case "ClassDeclaration":
    case "ClassExpression":
      return { kind: "class", node, file };
    case "ObjectExpression":
      return { kind: "object", node, file };
    case "TSInterfaceDeclaration":
      return { kind: "shape", node, file };
    case "TSDeclareFunction":
      return { kind: "signature", node, file };
    case "TSTypeAliasDeclaration":
      return lookup.valueOfType(node.typeAnnotation, file);
    case "Identifier":
      return isNullish(node) ? undefined : valueOfName(node, file, lookup);
    case "ThisExpression":
      return valueOfThis(node, file, lookup);
    case "Super": {
      const self = valueOfThis(node, file, lookup);
      if (self?.kind !== "instance" && self?.kind !== "class") return undefined;
      const base = baseOf(self.node, file, lookup);
      return self.kind === "class" ? base : instanceOf(base);
    }
    case "MemberExpression": {
      if (dottedName(node) === "module.exports") return wholeOf(file, lookup);
      const name = memberKey(node.property, node.computed);
      const holder = valueOf(node.object, file);
      // Nothing is known of a library's member whose name is worked out.
      return name === undefined || (holder?.kind === "library" && name.startsWith("["))
        ? undefined
        : propertyOf(holder, name);
    }
    case "TSQualifiedName":
      return propertyOf(valueOf(node.left, file), node.right.name);
    case "CallExpression":
      return valueOfCall(node, file);
    case "NewExpression":
      return instanceOf(valueOf(node.callee, file), { node, file });
    case "ImportExpression": {
      const specifier = stringValue(node.source);
      return specifier ? importedValue(specifier, "*", file, lookup) : undefined;
    }
    case "AwaitExpression":
      return valueOf(node.argument, file);
    case "AssignmentExpression":
      return valueOf(node.right, file);
    case "ChainExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSInstantiationExpression":
      return valueOf(node.expression, file);
    case "TSAsExpression":
    case "TSTypeAssertion":
      return valueOf(node.expression, file) ?? lookup.valueOfType(node.typeAnnotation, file);
    case "ConditionalExpression":
      return agreedValue([valueOf(node.consequent, file), valueOf(node.alternate, file)]);
    case "LogicalExpression":
      return agreedValue([node.operator === "&&" ? undefined : valueOf(node.left, file), valueOf(node.right, file)]);
    default:
      return undefined;
  }
}

export function valueOf(node: Node | null | undefined, file: File): Value | undefined {
  return node ? ask(valuesIn(file), node, () => evaluate(node, file)) : undefined;
}

export function propertyOf(holder: Value | undefined, name: string): Value | undefined {
  if (!holder || holder.kind === "library") return holder && findProperty(holder, name, lookup);
  const holders = propertiesIn(holder.file);
  const known = holders.get(holder.node) ?? new Map<string, Value | undefined>();
  holders.set(holder.node, known);
  return ask(known, `${holder.kind} ${name}`, () => findProperty(holder, name, lookup));
}

const lookup: Lookup = {
  valueOf,
  propertyOf,
  valueOfType: (type, file) =>
    type ? ask(valuesIn(file), type, () => valueOfWrittenType(type, file, lookup)) : undefined,
};

/** What a class, or a function that `util.inherits` is given, extends. */
export function baseClassOf({ node, file }: Place<ClassNode | FunctionNode>): Value | undefined {
  return baseOf(node, file, lookup);
}

/** What a call calls: `load`, for both `load()` and `load.call(this)`. */
export function calleeOf(call: Call): Node {
  const method = methodName(call);
  return ((method === "call" || method === "apply") && receiverOf(call)) || call.callee;
}

/** What a call runs. An object may have a method of its own that is named `call` or `apply`. */
export function calledValue(call: Call, file: File): Value | undefined {
  const [callee, direct] = [calleeOf(call), valueOf(call.callee, file)];
  return callee === call.callee || direct?.kind === "function" ? direct : valueOf(callee, file);
}

/** The function of the project that an expression stands for. */
export function functionOf(node: Node, file: File): Place<FunctionNode> | undefined {
  const value = valueOf(node, file);
  return value?.kind === "function" ? value : undefined;
}

/** The function of the project that a call runs. */
export function functionCalledBy(call: Call, file: File): Place<FunctionNode> | undefined {
  const value = calledValue(call, file);
  return value?.kind === "function" ? value : undefined;
}
