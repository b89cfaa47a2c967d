import type * as TypeScript from "typescript";
import type { Node, SourceCode } from "../syntax/nodes.ts";
import { typeInformationOf, type TypeInformation } from "./compiler.ts";

export interface TypedNode extends TypeInformation {
  /** The members of the node's union type, or the type alone, with type parameters replaced by their constraints. */
  readonly members: readonly TypeScript.Type[];
  /** The type is `any` or `unknown`, which says nothing. */
  readonly isOpaque: boolean;
}

export function typeOf(node: Node, sourceCode: SourceCode): TypedNode | undefined {
  const information = typeInformationOf(sourceCode);
  // A template's expressions may have no counterpart in the compiler's tree.
  if (!information?.services.esTreeNodeToTSNodeMap.has(node)) return undefined;
  const { ts, checker, services } = information;
  const declared = services.getTypeAtLocation(node);
  const type = checker.getBaseConstraintOfType(declared) ?? declared;
  const opaque = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;
  return { ...information, members: type.isUnion() ? type.types : [type], isOpaque: (type.flags & opaque) !== 0 };
}

/** Whether an expression can be a promise; undefined where the types do not say. */
export function isPromiseByType(node: Node, sourceCode: SourceCode): boolean | undefined {
  const typed = typeOf(node, sourceCode);
  if (!typed || typed.isOpaque) return undefined;
  return typed.members.some((member) => member.getProperty("then") !== undefined);
}
