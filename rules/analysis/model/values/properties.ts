// What a property of a value stands for.
import type { TSESTree } from "@typescript-eslint/utils";
import { REACT_PROPS, VUE_METHODS } from "../../knowledge/facts/libraries/components.ts";
import type { File } from "../handlers/file.ts";
import { readImported } from "../project/disk.ts";
import { importedModule } from "../project/modules.ts";
import { constructorOf, isClass, memberKey, type ClassNode } from "../syntax/bindings.ts";
import { COMPUTED } from "../syntax/landmarks.ts";
import { memoizeWeakly } from "../syntax/memoize.ts";
import {
  callOf,
  dottedName,
  isFunction,
  isNullish,
  returnedValues,
  stringValue,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { exportedValue, wholeOf } from "./exports.ts";
import { agreedValue, firstValue, instanceOf, isSameValue, type Lookup, type Value } from "./value.ts";
import { propertyOfShape } from "./written-types.ts";

type Member = Exclude<TSESTree.ClassElement, TSESTree.StaticBlock | TSESTree.TSIndexSignature>;

/** By name, with `static ` before it where it is that. An overloaded method's body comes last, and so is the one kept. */
const membersOf = memoizeWeakly((node: ClassNode) => {
  const members = new Map<string, Member>();
  for (const member of node.body.body) {
    if (!("key" in member) || ("kind" in member && member.kind === "set")) continue;
    members.set(`${member.static ? "static " : ""}${memberKey(member.key, member.computed)}`, member);
  }
  return members;
});

/** What calling a function gives. */
export function resultOf(fn: FunctionNode, file: File, lookup: Lookup): Value | undefined {
  if (fn.generator) return undefined;
  const results = returnedValues(fn, file.sourceCode).map((value) => lookup.valueOf(value, file));
  return agreedValue(results) ?? lookup.valueOfType(fn.returnType, file);
}

/** What the holder's own file assigns to a property of it, as in `this.pool = …` and `Queue.prototype.add = …`. */
function assignedValue(holder: Value, name: string, file: File, lookup: Lookup): Value | undefined {
  const assignments = (file.assignments.get(name.replace(/^#/, "")) ?? []).filter(
    ({ left, right }) =>
      left.type === "MemberExpression" &&
      memberKey(left.property, left.computed) === name &&
      !isNullish(right) &&
      isSameValue(lookup.valueOf(left.object, file), holder),
  );
  if (assignments.length === 0) return copiedValue(holder, name, file, lookup);
  return agreedValue(assignments.map(({ right }) => lookup.valueOf(right, file)));
}

/** The same for `Object.assign(exports, { … })`. */
function copiedValue(holder: Value, name: string, file: File, lookup: Lookup): Value | undefined {
  return firstValue(file.calls.get("assign")?.toReversed() ?? [], ({ callee, arguments: [target, ...sources] }) => {
    const literal = sources.at(-1);
    if (dottedName(callee) !== "Object.assign" || literal?.type !== "ObjectExpression") return undefined;
    const value = lookup.propertyOf(lookup.valueOf(literal, file), name);
    return value && isSameValue(lookup.valueOf(target, file), holder) ? value : undefined;
  });
}

/** Whether the holder's file wraps its members one by one, as in `exports[key] = guard(exports[key])`. */
function isRewrapped(holder: Value & { kind: "module" | "object" }, lookup: Lookup): boolean {
  const { file } = holder;
  return (file.assignments.get(COMPUTED) ?? []).some(({ left, right }) => {
    if (left.type !== "MemberExpression" || right.type !== "CallExpression") return false;
    const isMember = (node: Node): boolean => file.sourceCode.getText(node) === file.sourceCode.getText(left);
    return right.arguments.some(isMember) && isSameValue(lookup.valueOf(left.object, file), holder);
  });
}

/** What a file adds to an object that it is handed, as in `require("./search")(Posts)`. */
function mixedInValue(holder: Value & { kind: "module" | "object" }, name: string, lookup: Lookup): Value | undefined {
  const { file } = holder;
  return firstValue(file.calls.get("require") ?? [], (required) => {
    const [given] = callOf(required)?.arguments ?? [];
    const specifier = stringValue(required.arguments[0]);
    if (!given || !specifier || !isSameValue(lookup.valueOf(given, file), holder)) return undefined;
    const module = importedModule(specifier, file, (filename) => !!readImported(filename)?.includes(`.${name} =`));
    const mixin = typeof module === "string" ? undefined : wholeOf(module, lookup);
    if (mixin?.kind !== "function" || !mixin.node.params[0]) return undefined;
    const target = `${dottedName(mixin.node.params[0])}.${name}`;
    return lookup.valueOf(
      mixin.file.assignments.get(name)?.find(({ left }) => dottedName(left) === target)?.right,
      mixin.file,
    );
  });
}

function propertyOfObject({ node, file }: Value & { kind: "object" }, name: string, lookup: Lookup): Value | undefined {
  for (const property of node.properties.toReversed()) {
    if (property.type === "SpreadElement") {
      const spread = lookup.valueOf(property.argument, file);
      const value = spread?.kind === "library" ? undefined : lookup.propertyOf(spread, name);
      // What cannot be read may replace any property before it.
      if (value || !spread || spread.kind === "library") return value;
    } else if (memberKey(property.key, property.computed) === name && property.kind !== "set") {
      const isGetter = property.kind === "get" && isFunction(property.value);
      return isGetter ? resultOf(property.value, file, lookup) : lookup.valueOf(property.value, file);
    }
  }
  // A Vue component has its `methods` as its own.
  const methods = name === VUE_METHODS ? undefined : lookup.propertyOf({ kind: "object", node, file }, VUE_METHODS);
  return methods?.kind === "object" ? lookup.propertyOf(methods, name) : undefined;
}

function parameterProperty(node: ClassNode, name: string): Node | undefined {
  for (const item of constructorOf(node)?.params ?? []) {
    const parameter = item.type === "TSParameterProperty" ? item.parameter : undefined;
    const id = parameter?.type === "AssignmentPattern" ? parameter.left : parameter;
    if (id?.type === "Identifier" && id.name === name) return id;
  }
  return undefined;
}

/** The class that a class extends, or that `util.inherits` gives a function. */
export function baseOf(node: ClassNode | FunctionNode, file: File, lookup: Lookup): Value | undefined {
  if (isClass(node)) return lookup.valueOf(node.superClass, file);
  const isChild = ({ arguments: [child] }: TSESTree.CallExpression): boolean =>
    !!child && dottedName(child) === node.id?.name;
  return lookup.valueOf(file.calls.get("inherits")?.find(isChild)?.arguments[1], file);
}

function propertyOfClass(
  holder: Value & { kind: "class" | "instance" | "function" },
  name: string,
  lookup: Lookup,
): Value | undefined {
  const { node, file } = holder;
  const isInstance = holder.kind === "instance";
  if (!isInstance && name === "prototype") return instanceOf(holder);
  const member = isClass(node) ? membersOf(node).get(isInstance ? name : `static ${name}`) : undefined;
  if (member && "kind" in member) {
    const { value, kind } = member;
    if (!isFunction(value))
      return kind === "get" ? lookup.valueOfType(value.returnType, file) : { kind: "signature", node: value, file };
    return kind === "get" ? resultOf(value, file, lookup) : { kind: "function", node: value, file };
  }
  const own =
    lookup.valueOf(member?.value, file) ??
    assignedValue(holder, name, file, lookup) ??
    lookup.valueOfType(member?.typeAnnotation, file) ??
    (isInstance && isClass(node) ? lookup.valueOf(parameterProperty(node, name), file) : undefined);
  if (own || member) return own;
  if (!isInstance) return isClass(node) ? lookup.propertyOf(baseOf(node, file, lookup), name) : undefined;
  if (isClass(node) && name === REACT_PROPS) return lookup.valueOfType(node.superTypeArguments?.params[0], file);
  // A field that is given something unknown is still no member of the base.
  if (file.assignments.get(name)?.some(({ left }) => dottedName(left) === `this.${name}`)) return undefined;
  const prototype = isClass(node)
    ? undefined
    : assignedValue({ kind: "function", node, file }, "prototype", file, lookup);
  return firstValue([prototype, instanceOf(baseOf(node, file, lookup))], (base) => lookup.propertyOf(base, name));
}

export function findProperty(holder: Value, name: string, lookup: Lookup): Value | undefined {
  if ((holder.kind === "module" || holder.kind === "object") && isRewrapped(holder, lookup)) return undefined;
  switch (holder.kind) {
    case "library":
      if (name === "default") return holder;
      return { ...holder, name: holder.name ? `${holder.name}.${name}` : name };
    case "module":
      return (
        exportedValue(holder.file, name, lookup) ??
        assignedValue(holder, name, holder.file, lookup) ??
        mixedInValue(holder, name, lookup)
      );
    case "object":
      return (
        propertyOfObject(holder, name, lookup) ??
        assignedValue(holder, name, holder.file, lookup) ??
        mixedInValue(holder, name, lookup)
      );
    case "shape":
      return propertyOfShape(holder, name, lookup);
    case "signature":
      return undefined;
    default:
      return propertyOfClass(holder, name, lookup);
  }
}
