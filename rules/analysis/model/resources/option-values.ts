import { resolve } from "../syntax/bindings.ts";
import { keyName, unwrap, type Node, type SourceCode } from "../syntax/nodes.ts";

/** The value of one option, in an object that is written in place or named. */
export function optionIn(options: Node | undefined, name: string, sourceCode: SourceCode): Node | undefined {
  const object = options && resolve(options, sourceCode);
  if (object?.type !== "ObjectExpression") return undefined;
  const found = object.properties.findLast(
    (item) => item.type === "Property" && keyName(item.key, item.computed) === name,
  );
  return found?.type === "Property" ? unwrap(found.value) : undefined;
}
