import { ON_EVERY_ERROR } from "../facts/language.ts";
import { isReassigned, variableOf } from "../syntax/bindings.ts";
import {
  consumerOf,
  keyName,
  lastName,
  memberOf,
  unwrap,
  withCasts,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import type { Caught } from "./follow-value.ts";

/** The read, or the destructuring, that throws if a value is undefined. */
function readFrom(value: Node): Node | undefined {
  const member = memberOf(value);
  if (member) return member.optional ? undefined : member;
  const consumer = consumerOf(value);
  return consumer.type === "VariableDeclarator" && consumer.id.type === "ObjectPattern" ? consumer.id : undefined;
}

const firstWrites = new WeakMap<Caught, Map<string, number>>();

/** Where the handler first assigns each of the error's properties. Kept, since every read in it asks. */
function firstWritesIn(caught: Caught): ReadonlyMap<string, number> {
  let writes = firstWrites.get(caught);
  if (writes) return writes;
  firstWrites.set(caught, (writes = new Map<string, number>()));
  for (const node of caught.shares.keys()) {
    const consumer = consumerOf(node);
    if (node.type !== "MemberExpression" || consumer.type !== "AssignmentExpression") continue;
    const name = lastName(node);
    if (consumer.left === withCasts(node)) writes.set(name, Math.min(node.range[1], writes.get(name) ?? Infinity));
  }
  return writes;
}

/** Whether the handler has itself given the error this property, as in `error.context ??= {}`. */
function isWrittenBefore(name: string, read: Node, caught: Caught): boolean {
  return (firstWritesIn(caught).get(name) ?? Infinity) <= read.range[0];
}

/** The `{ data }` in `{ response: { data } }`. */
export function nestedPatternIn(pattern: Node | undefined): Node | undefined {
  if (pattern?.type !== "ObjectPattern") return undefined;
  for (const item of pattern.properties) {
    if (item.type !== "Property" || item.value.type !== "ObjectPattern") continue;
    if (!ON_EVERY_ERROR.has(keyName(item.key, item.computed) ?? "")) return item.value;
  }
  return undefined;
}

/** `error.response.status`, or its like by destructuring, which throws for every error that has no `response`. */
export function nestedReadOf(error: Node, caught: Caught): Node | undefined {
  const property = memberOf(error);
  if (!property) return nestedPatternIn(readFrom(error));
  const read = readFrom(property);
  const name = lastName(property);
  return read && !ON_EVERY_ERROR.has(name) && !isWrittenBefore(name, read, caught) ? read : undefined;
}

/** A read from a variable that holds one property of `source`: an expression, or the pattern of a parameter. */
export function readThroughAlias(
  alias: Node,
  caught: Caught,
  sourceCode: SourceCode,
): { read: Node; source: Node } | undefined {
  const read = readFrom(alias);
  const variable = read && variableOf(alias, sourceCode);
  const declared = variable?.identifiers[0]?.parent;
  if (!read || !variable || !declared || isReassigned(variable)) return undefined;
  let name: string | undefined;
  let source: Node | null = null;
  if (declared.type === "Property") {
    const pattern = declared.parent;
    name = keyName(declared.key, declared.computed);
    source = pattern.parent.type === "VariableDeclarator" ? pattern.parent.init : pattern;
  } else if (declared.type === "VariableDeclarator" && declared.init) {
    const value = unwrap(declared.init);
    name = lastName(value);
    if (value.type === "MemberExpression") source = value.object;
  }
  if (!name || !source || ON_EVERY_ERROR.has(name) || isWrittenBefore(name, read, caught)) return undefined;
  return { read, source: unwrap(source) };
}
