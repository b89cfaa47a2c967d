import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../handlers/file.ts";
import type { ClassNode } from "../syntax/bindings.ts";
import type { FunctionNode, Node } from "../syntax/nodes.ts";

/** A node, with the file that it is in. */
export interface Place<Of extends Node = Node> {
  readonly node: Of;
  readonly file: File;
}

type Code<Kind extends string, Of extends Node> = Place<Of> & { readonly kind: Kind };

/** Something that comes from a package, from Node or from a global. */
interface Library {
  readonly kind: "library";
  /** The specifier, without `node:`. It is empty for a global. */
  readonly module: string;
  /** The way from the module, in which `()` is a call or a `new`: `Pool().query`. The default export is empty. */
  readonly name: string;
  /** The last call or `new` on that way, unless only a type says what it is. */
  readonly made?: Place;
}

/** What an expression stands for. A promise stands for what it is fulfilled with. */
export type Value =
  | Code<"function", FunctionNode>
  | Code<"class", ClassNode>
  | Code<"instance", ClassNode | FunctionNode>
  | Code<"object", TSESTree.ObjectExpression>
  | Code<"module", TSESTree.Program>
  /** An object or a function that is known only by its written type. */
  | Code<"shape", TSESTree.TSInterfaceDeclaration | TSESTree.TSTypeLiteral | TSESTree.TSIntersectionType>
  | Code<"signature", Node & { returnType?: TSESTree.TSTypeAnnotation | undefined }>
  | Library;

/** The questions that lead into one another. Each file that answers one is given them all. */
export interface Lookup {
  valueOf(node: Node | null | undefined, file: File): Value | undefined;
  valueOfType(type: Node | null | undefined, file: File): Value | undefined;
  propertyOf(holder: Value | undefined, name: string): Value | undefined;
}

export function isSameValue(one: Value | undefined, other: Value | undefined): boolean {
  if (!one || !other) return false;
  if (one.kind === "library") return other.kind === "library" && one.module === other.module && one.name === other.name;
  return one.kind === other.kind && one.node === other.node;
}

/** The value that all of the known ones are. */
export function agreedValue(values: readonly (Value | undefined)[]): Value | undefined {
  const [first, ...others] = values.filter((value) => value !== undefined);
  return others.every((other) => isSameValue(first, other)) ? first : undefined;
}

export function firstValue<Item>(items: Iterable<Item>, ask: (item: Item) => Value | undefined): Value | undefined {
  for (const item of items) {
    const value = ask(item);
    if (value) return value;
  }
  return undefined;
}

/** What `new` makes of a value, which is also what its name means as a type. */
export function instanceOf(maker: Value | undefined, made?: Place): Value | undefined {
  if (maker?.kind === "library") return { ...maker, name: `${maker.name}()`, made };
  const isMaker = maker?.kind === "class" || maker?.kind === "function";
  return isMaker ? { kind: "instance", node: maker.node, file: maker.file } : undefined;
}
