import { resolve, variableOf } from "./bindings.ts";
import { callTaking, methodName, receiverOf, stringValue, type Node, type SourceCode } from "./nodes.ts";

/** The list whose items a name stands for in turn, in `for…of` or in the callback of `forEach` or `map`. */
function listBehind(node: Node, sourceCode: SourceCode): Node | undefined {
  const definition = variableOf(node, sourceCode)?.defs[0];
  if (definition?.type === "Variable") {
    const loop = definition.parent.parent;
    return loop.type === "ForOfStatement" && definition.node.id === definition.name ? loop.right : undefined;
  }
  const isItem = definition?.type === "Parameter" && definition.node.params[0] === definition.name;
  const loop = isItem ? callTaking(definition.node) : undefined;
  return loop && /^(forEach|map)$/.test(methodName(loop)) ? receiverOf(loop) : undefined;
}

/** The strings that an expression is seen to be: in place, by a constant, or as each item of a list. */
export function possibleStrings(node: Node | undefined, sourceCode: SourceCode): string[] {
  const source = node && listBehind(node, sourceCode);
  const list = source && resolve(source, sourceCode);
  const items = list?.type === "ArrayExpression" ? list.elements : [node];
  return items.flatMap((item) => (item && stringValue(resolve(item, sourceCode))) ?? []);
}
