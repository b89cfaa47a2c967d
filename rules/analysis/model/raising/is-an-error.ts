import type { TSESTree } from "@typescript-eslint/utils";
import type * as TypeScript from "typescript";
import {
  BUILT_IN_ERRORS,
  MAKERS_OF_NON_ERRORS,
  METHODS_THAT_GIVE_STRINGS,
} from "../../knowledge/facts/platform/language.ts";
import { isClass, MAX_ALIASES, readsOf, resolve, variableOf } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import {
  alternativesOf,
  dottedName,
  isCall,
  isFunction,
  isNamed,
  isUndefined,
  keyName,
  lastName,
  memberOf,
  returnedValues,
  rootOf,
  stringValue,
  unwrap,
  unwrapAwait,
  type Call,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";
import { TEXT_PROPERTY } from "../../knowledge/words/value-names.ts";
import { mayPoseAsError } from "./error-classes.ts";
import { frameworkWith, isResponse } from "./framework-signals.ts";

/** Whether a value is one that a framework documents as thrown, or that `allow` names. */
export function isAllowedValue(node: Node, allow: readonly string[], sourceCode: SourceCode): boolean {
  const value = unwrapAwait(resolve(node, sourceCode));
  const maker = isCall(value) ? value.callee : value;
  if (isNamed(node, allow) || isNamed(maker, allow) || isResponse(value)) return true;
  if (frameworkWith(maker, ["thrown", "throwing"], sourceCode)) return true;
  const source = importOf(maker, sourceCode);
  if (source && allow.includes(source.name)) return true;
  const members = typeOf(node, sourceCode)?.members;
  return members?.every((member) => ["Response", ...allow].includes(member.getSymbol()?.name ?? "")) ?? false;
}

function makesNonError(call: Call, sourceCode: SourceCode, depth: number): boolean {
  const name = dottedName(call.callee);
  if (BUILT_IN_ERRORS.has(name)) return false;
  if (MAKERS_OF_NON_ERRORS.has(name)) return !variableOf(rootOf(call.callee), sourceCode);
  const callee = resolve(call.callee, sourceCode);
  if (call.type === "NewExpression")
    return isClass(callee) && !callee.superClass && !mayPoseAsError(callee, sourceCode);
  if (!isFunction(callee)) return callee.type === "MemberExpression" && METHODS_THAT_GIVE_STRINGS.has(lastName(callee));
  const results = returnedValues(callee, sourceCode);
  return results.length > 0 && results.every((result) => isNonErrorBySyntax(result, sourceCode, depth + 1));
}

/** A built-in error class itself, or a name that is annotated as a primitive. */
function isNonErrorName(node: TSESTree.Identifier, sourceCode: SourceCode): boolean {
  const variable = variableOf(node, sourceCode);
  if (!variable) return BUILT_IN_ERRORS.has(node.name);
  return /^TS(String|Number|Boolean)Keyword$/.test(variable.identifiers[0]?.typeAnnotation?.typeAnnotation.type ?? "");
}

/** A member of an enum, or a string in an object of messages that is only ever read. */
function isTableEntry(node: TSESTree.MemberExpression, sourceCode: SourceCode): boolean {
  const variable = variableOf(node.object, sourceCode);
  if (variable?.defs[0]?.node.type === "TSEnumDeclaration") return true;
  const table = resolve(node.object, sourceCode);
  if (!variable || table.type !== "ObjectExpression" || table.properties.length === 0) return false;
  const isOnlyRead = readsOf(variable).every(
    (read) => memberOf(read)?.parent.type !== "AssignmentExpression" && memberOf(read),
  );
  return (
    isOnlyRead && table.properties.every((item) => item.type === "Property" && stringValue(item.value) !== undefined)
  );
}

/** Whether the code alone shows that a value is not an Error. */
export function isNonErrorBySyntax(node: Node, sourceCode: SourceCode, depth = 0): boolean {
  if (depth > MAX_ALIASES) return false;
  const value = resolve(node, sourceCode);
  switch (value.type) {
    case "Literal":
    case "TemplateLiteral":
    case "BinaryExpression":
    case "UnaryExpression":
    case "UpdateExpression":
    case "ArrayExpression":
    case "ObjectExpression":
      return true;
    case "Identifier":
      return isUndefined(value) || isNonErrorName(value, sourceCode);
    case "MemberExpression":
      return TEXT_PROPERTY.test(lastName(value)) || isTableEntry(value, sourceCode);
    case "AssignmentExpression":
      return value.operator === "=" && isNonErrorBySyntax(value.right, sourceCode, depth + 1);
    case "CallExpression":
    case "NewExpression":
      return makesNonError(value, sourceCode, depth);
    case "ConditionalExpression":
    case "LogicalExpression":
    case "SequenceExpression":
      return alternativesOf(value).every((item) => isNonErrorBySyntax(item, sourceCode, depth + 1));
    default:
      return isFunction(value) || isClass(value);
  }
}

function isErrorType(type: TypeScript.Type): boolean {
  return ["name", "message", "stack"].every((name) => type.getProperty(name));
}

/** What the types say of a thrown value. An Error that may be missing counts as one. */
export function verdictByType(node: Node, sourceCode: SourceCode): "error" | "other" | "opaque" | undefined {
  const typed = typeOf(node, sourceCode);
  if (!typed) return undefined;
  if (typed.isOpaque) return unwrap(node).type === "NewExpression" ? undefined : "opaque";
  const { TypeFlags } = typed.ts;
  const present = typed.members.filter(
    ({ flags }) => !(flags & (TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Never)),
  );
  // Narrowing does not see what callbacks assign, so a variable that seems to be null may hold anything.
  if (present.length === 0) return undefined;
  if (present.every(isErrorType)) return "error";
  // `Error | Query` is how a getter that is also a setter is typed, and the caller knows which it gets.
  if (present.some(isErrorType) && present.every(({ flags }) => flags & TypeFlags.Object)) return "opaque";
  // An Error fits `object`, `{}` and `{ message: string }`, so those say no more than `unknown`.
  const mayHoldError = (type: TypeScript.Type): boolean =>
    (type.flags & (TypeFlags.Object | TypeFlags.NonPrimitive | TypeFlags.Intersection)) !== 0 &&
    type.getCallSignatures().length + type.getConstructSignatures().length === 0 &&
    type
      .getProperties()
      .every(
        ({ name, flags }) => /^(name|message|stack|cause|code)$/.test(name) || flags & typed.ts.SymbolFlags.Optional,
      );
  return present.every((type) => isErrorType(type) || mayHoldError(type)) ? "opaque" : "other";
}

/** Whether a value is a plain object that has a stack trace, as an error that is copied for another thread has. */
export function carriesStack(node: Node, sourceCode: SourceCode): boolean {
  const hasStack = (record: Node): boolean =>
    record.type === "ObjectExpression" &&
    record.properties.some((item) => item.type === "Property" && keyName(item.key, item.computed) === "stack");
  const value = resolve(node, sourceCode);
  const factory = value.type === "CallExpression" ? resolve(value.callee, sourceCode) : undefined;
  const records = isFunction(factory) ? returnedValues(factory, sourceCode) : [value];
  return records.length > 0 && records.every((record) => hasStack(resolve(record, sourceCode)));
}
