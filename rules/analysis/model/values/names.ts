// What a name or `this` stands for.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { VUE_FUNCTION_GROUPS } from "../../knowledge/facts/libraries/components.ts";
import { GLOBAL_OBJECTS } from "../../knowledge/facts/platform/statuses.ts";
import type { File } from "../handlers/file.ts";
import { findVariable, isReassigned, type Variable } from "../syntax/bindings.ts";
import { closest, isFunction, isNullish, keyName, stringValue, type Node } from "../syntax/nodes.ts";
import { importedValue, wholeOf } from "./exports.ts";
import { agreedValue, type Lookup, type Value } from "./value.ts";

/** What a part of a declaration or of a parameter is given: by a value, or else by a written type. */
function valueOfPattern(pattern: Node, file: File, lookup: Lookup): Value | undefined {
  const { parent } = pattern;
  let given: Value | undefined;
  if (parent?.type === "VariableDeclarator") given = lookup.valueOf(parent.init, file);
  else if (parent?.type === "AssignmentPattern") given = valueOfPattern(parent, file, lookup);
  else if (parent?.type === "Property") {
    const name = keyName(parent.key, parent.computed);
    given = name === undefined ? undefined : lookup.propertyOf(valueOfPattern(parent.parent, file, lookup), name);
  }
  return given ?? ("typeAnnotation" in pattern ? lookup.valueOfType(pattern.typeAnnotation, file) : undefined);
}

function valueOfImport(node: Node, file: File, lookup: Lookup): Value | undefined {
  if (node.type === "TSImportEqualsDeclaration") {
    const { moduleReference: named } = node;
    const specifier = named.type === "TSExternalModuleReference" ? stringValue(named.expression) : undefined;
    return specifier ? importedValue(specifier, "*", file, lookup) : lookup.valueOf(named, file);
  }
  const whole = node.type === "ImportNamespaceSpecifier" ? "*" : "default";
  const name = node.type === "ImportSpecifier" ? (keyName(node.imported, false) ?? "") : whole;
  return importedValue((node.parent as TSESTree.ImportDeclaration).source.value, name, file, lookup);
}

/** What all that is assigned to a variable has in common, as in `let client; … client = connect()`. */
function valueOfWrites({ references }: Variable, file: File, lookup: Lookup): Value | undefined {
  const values = references.flatMap((use): (Value | undefined)[] => {
    const { parent } = use.identifier;
    if (!use.isWrite() || (use.writeExpr && isNullish(use.writeExpr))) return [];
    const isWhole = parent.type === "AssignmentExpression" || parent.type === "VariableDeclarator";
    return [isWhole ? lookup.valueOf(use.writeExpr, file) : undefined];
  });
  return values.includes(undefined) ? undefined : agreedValue(values);
}

function valueOfDefinition(
  variable: Variable,
  definition: TSESLint.Scope.Definition,
  file: File,
  lookup: Lookup,
): Value | undefined {
  const name = definition.name as TSESTree.Identifier;
  if (definition.type === "ImportBinding") return valueOfImport(definition.node, file, lookup);
  if (isReassigned(variable)) {
    const written = definition.type === "Variable" ? valueOfWrites(variable, file, lookup) : undefined;
    return written ?? lookup.valueOfType(name.typeAnnotation, file);
  }
  if (definition.type === "Variable" || definition.type === "Parameter") return valueOfPattern(name, file, lookup);
  return /^(FunctionName|ClassName|Type)$/.test(definition.type) ? lookup.valueOf(definition.node, file) : undefined;
}

export function valueOfName(node: TSESTree.Identifier, file: File, lookup: Lookup): Value | undefined {
  const variable = findVariable(node.name, node, file.sourceCode);
  const definition =
    variable?.defs.findLast(({ type }) => type !== "Type" && type !== "TSModuleName") ?? variable?.defs[0];
  if (variable && definition) return valueOfDefinition(variable, definition, file, lookup);
  if (node.name === "exports") return wholeOf(file, lookup);
  return { kind: "library", module: "", name: GLOBAL_OBJECTS.has(node.name) ? "" : node.name };
}

/** The object that the functions of a literal are called on: itself, or the Vue component that it is an option of. */
function ownerOf(literal: TSESTree.ObjectExpression): TSESTree.ObjectExpression {
  const { parent } = literal;
  const isGroup = parent.type === "Property" && VUE_FUNCTION_GROUPS.has(keyName(parent.key, parent.computed) ?? "");
  return isGroup && parent.parent.type === "ObjectExpression" ? parent.parent : literal;
}

function bindsThis(node: Node): boolean {
  if (node.type === "PropertyDefinition" || node.type === "StaticBlock") return true;
  return isFunction(node) && node.type !== "ArrowFunctionExpression";
}

export function valueOfThis(node: Node, file: File, lookup: Lookup): Value | undefined {
  const owner = closest(node, bindsThis);
  const member = isFunction(owner) ? owner.parent : owner;
  if (member?.parent?.type === "ClassBody") {
    const isStatic = member.type === "StaticBlock" || ("static" in member && member.static);
    return { kind: isStatic ? "class" : "instance", node: member.parent.parent, file };
  }
  if (!isFunction(owner)) return undefined;
  const [first] = owner.params;
  if (first?.type === "Identifier" && first.name === "this") return lookup.valueOfType(first.typeAnnotation, file);
  if (member?.type === "Property" && member.parent.type === "ObjectExpression")
    return { kind: "object", node: ownerOf(member.parent), file };
  // By convention, a function that is called with `new` has a capital.
  if (/^[A-Z]/.test(owner.id?.name ?? "")) return { kind: "instance", node: owner, file };
  const target = member?.type === "AssignmentExpression" ? member.left : undefined;
  return target?.type === "MemberExpression" ? lookup.valueOf(target.object, file) : undefined;
}
