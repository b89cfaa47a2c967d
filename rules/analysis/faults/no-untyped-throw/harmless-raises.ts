// Values that are no Errors, and that `recommended` leaves alone since nobody would miss their stack trace.
import { caughtBy } from "../../model/caught-value/follow-value.ts";
import type { File } from "../../model/handlers/file.ts";
import { destinationOf } from "../../model/handlers/where-a-throw-lands.ts";
import { variableOf } from "../../model/syntax/bindings.ts";
import { isCall, isFunction, stringValue, unwrap, type Node } from "../../model/syntax/nodes.ts";

/** Whether an executor rejects a promise that is awaited under a handler that does not look at the value. */
function isLocalRejection(node: Node, file: File): boolean {
  const executor = variableOf(isCall(node) ? node.callee : node, file.sourceCode)?.defs[0]?.node;
  const handler = isFunction(executor) ? destinationOf(executor.body, file).handler : undefined;
  return handler?.body !== undefined && caughtBy(handler, file.sourceCode).shares.size === 0;
}

/** Whether a `throw` only carries a record or a code to a handler around it. Text would be read as an error's message. */
function isLocalMessage(node: Node, file: File): boolean {
  const value = node.type === "ThrowStatement" ? unwrap(node.argument) : undefined;
  const isRecord =
    value?.type === "ObjectExpression" || (value?.type === "Literal" && stringValue(value) === undefined);
  return isRecord && destinationOf(node, file).handler?.owner !== undefined;
}

export function staysLocal(raise: Node, file: File): boolean {
  return isLocalRejection(raise, file) || isLocalMessage(raise, file);
}
