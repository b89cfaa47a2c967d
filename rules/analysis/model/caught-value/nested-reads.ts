import type { TSESTree } from "@typescript-eslint/utils";
import { ON_EVERY_ERROR } from "../../knowledge/facts/platform/language.ts";
import { isReassigned, variableOf } from "../syntax/bindings.ts";
import {
  closest,
  consumerOf,
  isFunction,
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

/** The part of the handler in which a write is sure to have run: all that follows, or the rest of a rare branch. */
function reachOf(write: Node): TSESTree.Range {
  const branch = closest(
    write,
    (node) => node.type === "IfStatement" || node.type === "CatchClause" || isFunction(node),
  );
  // `if (!error.list && other) error.list = other` leaves it missing when there is no other.
  const isRare =
    branch?.type === "IfStatement" &&
    !branch.alternate &&
    branch.test.type === "LogicalExpression" &&
    branch.test.operator === "&&";
  return [write.range[1], isRare ? branch.range[1] : Infinity];
}

const writes = new WeakMap<Caught, Map<string, TSESTree.Range[]>>();

/** Where each of the error's properties has been assigned by the handler. Kept, since every read in it asks. */
function writesIn(caught: Caught): ReadonlyMap<string, readonly TSESTree.Range[]> {
  let found = writes.get(caught);
  if (found) return found;
  writes.set(caught, (found = new Map<string, TSESTree.Range[]>()));
  for (const node of caught.shares.keys()) {
    const consumer = consumerOf(node);
    if (node.type !== "MemberExpression" || consumer.type !== "AssignmentExpression") continue;
    if (consumer.left !== withCasts(node)) continue;
    const reaches = found.get(lastName(node));
    if (reaches) reaches.push(reachOf(node));
    else found.set(lastName(node), [reachOf(node)]);
  }
  return found;
}

/** Whether the handler has itself given the error this property, as in `error.context ??= {}`. */
function isWrittenBefore(name: string, { range: [at] }: Node, caught: Caught): boolean {
  return !!writesIn(caught)
    .get(name)
    ?.some(([start, end]) => start <= at && at < end);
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
