// A line that only logs changes nothing of how the code around it fails.
import { LOG_LINE } from "../../knowledge/words/function-names.ts";
import { dottedName, stepsOf, unwrap, type Node } from "./nodes.ts";
import { preparesArgument } from "./relays.ts";

/** Whether a call, or the statement of one, logs nothing but fixed words and plain names. */
export function isLogLine(node: Node): boolean {
  const call = unwrap(node.type === "ExpressionStatement" ? node.expression : node);
  if (call.type !== "CallExpression" || !LOG_LINE.test(dottedName(call.callee))) return false;
  return call.arguments.map(unwrap).every(({ type }) => type === "Literal" || type === "Identifier");
}

/** The steps of a block, less those that only log, or only name an argument of the next. */
export function stepsBesideLogs(body: Node): Node[] {
  return stepsOf(body).filter((step) => !isLogLine(step) && !preparesArgument(step));
}
