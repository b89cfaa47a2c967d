import { CHAINING_METHODS } from "../../knowledge/facts/platform/emitters.ts";
import { methodName, receiverOf, unwrapAwait, type Node } from "./nodes.ts";

/** `socket`, for `socket.setEncoding("utf8").on("data", take)`. */
export function withoutChaining(node: Node): Node {
  const inner = unwrapAwait(node);
  const receiver = inner.type === "CallExpression" && CHAINING_METHODS.has(methodName(inner)) && receiverOf(inner);
  return receiver ? withoutChaining(receiver) : inner;
}
