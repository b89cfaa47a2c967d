import type { Finding } from "../../../faults/no-false-success/finding.ts";
import { callOf, consumerOf, dottedName, type Node, type SourceCode } from "../../../model/syntax/nodes.ts";
import type { Edit } from "../text.ts";
import { offer, type Suggestions } from "./offer.ts";

/** Only a call for its effect can be left out with nothing else the wiser. */
function callIfSet(read: Node, sourceCode: SourceCode): Edit | undefined {
  const call = callOf(read);
  if (!call || read.type !== "MemberExpression" || read.computed || read.object.type !== "Identifier") return undefined;
  const consumer = consumerOf(call);
  const statement = consumer.type === "AwaitExpression" ? consumerOf(consumer) : consumer;
  const dot = sourceCode.getTokenBefore(read.property);
  return statement.type === "ExpressionStatement" && dot ? (fixer) => [fixer.insertTextBefore(dot, "?")] : undefined;
}

function bind(method: Node, sourceCode: SourceCode): Edit | undefined {
  if (method.type !== "MemberExpression" || dottedName(method.object) === "") return undefined;
  // A listener that is bound here could not be removed by its old name.
  if (/\.(off|remove\w*Listener)\(/.test(sourceCode.text)) return undefined;
  const object = sourceCode.getText(method.object);
  return /[?\s]/.test(object) ? undefined : (fixer) => [fixer.insertTextAfter(method, `.bind(${object})`)];
}

export function suggestForFailingHandler(
  { shape, node }: Finding<string>,
  sourceCode: SourceCode,
): Suggestions<"callIfSet" | "bind"> {
  if (shape === "readsUnset") return offer("callIfSet", node && callIfSet(node, sourceCode));
  return offer("bind", shape === "losesThis" && node && bind(node, sourceCode));
}
