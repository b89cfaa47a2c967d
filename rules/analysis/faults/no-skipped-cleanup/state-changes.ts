// Statements that say that work has started, or that it is over.
import { BUSY_FLAG } from "../../knowledge/words/cleanup-names.ts";
import {
  argumentOf,
  dottedName,
  isNullish,
  keyName,
  lastName,
  methodName,
  receiverOf,
  unwrap,
  type Node,
} from "../../model/syntax/nodes.ts";

export interface Change {
  /** What is changed, as it is written: a variable, a field, a map or a setter. */
  readonly target: string;
  /** A `busy` flag is set or cleared. A `cached` value is stored or forgotten. */
  readonly kind: "busy" | "cached";
  readonly isReset: boolean;
  readonly value?: Node;
}

function flagChange(target: string, given: Node | undefined): Change | undefined {
  const value = given && unwrap(given);
  if (value?.type !== "Literal" || typeof value.value !== "boolean" || !BUSY_FLAG.test(target)) return undefined;
  return { target, kind: "busy", isReset: !value.value };
}

export function changeBy(node: Node): Change | undefined {
  if (node.type === "AssignmentExpression") {
    const [target, value] = [dottedName(node.left), unwrap(node.right)];
    if (!target) return undefined;
    return flagChange(target, value) ?? { target, kind: "cached", isReset: isNullish(value), value };
  }
  if (node.type !== "CallExpression") return undefined;
  const [first, second] = [argumentOf(node, 0), argumentOf(node, 1)];
  const method = methodName(node);
  if (method === "set" || method === "delete") {
    const target = dottedName(receiverOf(node) ?? node);
    return target ? { target, kind: "cached", isReset: method === "delete", value: second } : undefined;
  }
  if (!/^set[A-Z]/.test(lastName(node.callee))) return undefined;
  if (first?.type !== "ObjectExpression") return flagChange(dottedName(node.callee), first);
  return first.properties
    .map((item) => item.type === "Property" && flagChange(keyName(item.key, item.computed) ?? "", item.value))
    .find((change) => typeof change === "object");
}
