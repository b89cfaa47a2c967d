// What a type annotation says that a value is, with no compiler.
import type { File } from "../handlers/file.ts";
import { findVariable } from "../syntax/bindings.ts";
import { keyName, lastName, stringValue, type Node } from "../syntax/nodes.ts";
import { agreedValue, firstValue, instanceOf, type Lookup, type Value } from "./value.ts";

/** Types whose members are those of their first argument. */
const PASSES_THROUGH = /^(Promise|PromiseLike|Awaited|Readonly|Required|Partial|NonNullable|Pick|Omit)$/;

/** What the name of a type stands for, given what it names: a class stands for its instances. */
const asType = (named: Value | undefined): Value | undefined =>
  named?.kind === "class" || named?.kind === "library" ? instanceOf(named) : named;

function valueOfReference(name: Node, first: Node | undefined, file: File, lookup: Lookup): Value | undefined {
  const definitions = name.type === "Identifier" ? findVariable(name.name, name, file.sourceCode)?.defs : undefined;
  const declared = definitions?.find(({ type }) => type === "Type")?.node;
  if (declared)
    return declared.type === "TSTypeParameter"
      ? lookup.valueOfType(declared.constraint, file)
      : lookup.valueOf(declared, file);
  if (definitions?.length || name.type !== "Identifier") return asType(lookup.valueOf(name, file));
  if (PASSES_THROUGH.test(name.name)) return lookup.valueOfType(first, file);
  if (name.name === "InstanceType") return instanceOf(lookup.valueOfType(first, file));
  return instanceOf({ kind: "library", module: "", name: name.name });
}

export function valueOfWrittenType(type: Node, file: File, lookup: Lookup): Value | undefined {
  switch (type.type) {
    case "TSTypeAnnotation":
      return lookup.valueOfType(type.typeAnnotation, file);
    case "TSTypeReference":
      return valueOfReference(type.typeName, type.typeArguments?.params[0], file, lookup);
    case "TSInterfaceHeritage":
      return valueOfReference(type.expression, type.typeArguments?.params[0], file, lookup);
    case "TSTypeQuery":
      return lookup.valueOf(type.exprName, file);
    case "TSUnionType":
      return agreedValue(type.types.map((member) => lookup.valueOfType(member, file)));
    case "TSIndexedAccessType": {
      const name = type.indexType.type === "TSLiteralType" ? stringValue(type.indexType.literal) : undefined;
      return name === undefined ? undefined : lookup.propertyOf(lookup.valueOfType(type.objectType, file), name);
    }
    case "TSTypeLiteral":
    case "TSIntersectionType":
      return { kind: "shape", node: type, file };
    case "TSFunctionType":
      return { kind: "signature", node: type, file };
    default:
      return undefined;
  }
}

export function propertyOfShape(
  { node, file }: Value & { kind: "shape" },
  name: string,
  lookup: Lookup,
): Value | undefined {
  const members =
    node.type === "TSIntersectionType" ? [] : node.type === "TSTypeLiteral" ? node.members : node.body.body;
  const named = members.filter((member) => "key" in member && keyName(member.key, member.computed) === name);
  const [member, overload] = named;
  if (member?.type === "TSMethodSignature") return overload ? undefined : { kind: "signature", node: member, file };
  if (member?.type === "TSPropertySignature") return lookup.valueOfType(member.typeAnnotation, file);
  const bases: readonly Node[] =
    node.type === "TSIntersectionType" ? node.types : "extends" in node ? node.extends : [];
  return firstValue(bases, (base) => lookup.propertyOf(lookup.valueOfType(base, file), name));
}

/** Whether a written type is `Promise<…>`, and so does more than allow one. */
export function namesPromise(annotation: { readonly typeAnnotation: Node } | undefined): boolean {
  const type = annotation?.typeAnnotation;
  return type?.type === "TSTypeReference" && lastName(type.typeName) === "Promise";
}
