// What the project's own classes are, whichever file declares them.
import type { File } from "../handlers/file.ts";
import { MAX_ALIASES, type ClassNode } from "../syntax/bindings.ts";
import { contains, dottedName, lastName, type Node, type SourceCode } from "../syntax/nodes.ts";
import { baseClassOf, valueOf } from "../values/value-of.ts";
import type { Place } from "../values/value.ts";

/** Whether a class may make itself an error by hand, whatever it extends. */
export function mayPoseAsError(node: ClassNode, sourceCode: SourceCode): boolean {
  const name = node.id?.name;
  return (
    node.declare ||
    /\b(stack|captureStackTrace|implements)\b/.test(sourceCode.getText(node)) ||
    sourceCode.text.includes(`${name}.prototype`) ||
    sourceCode.text.includes(`inherits(${name}`)
  );
}

/** A class and its bases, as far as they are the project's. */
function lineageOf(maker: Node, file: File): Place<ClassNode>[] {
  const classes: Place<ClassNode>[] = [];
  for (let value = valueOf(maker, file); value?.kind === "class"; value = baseClassOf(value)) {
    if (classes.push(value) > MAX_ALIASES) break;
  }
  return classes;
}

/** Whether a value is made by `new` from a class that has no Error among its bases. */
export function isPlainInstance(value: Node, file: File): boolean {
  const classes = value.type === "NewExpression" ? lineageOf(value.callee, file) : [];
  const root = classes.at(-1);
  return !!root && !root.node.superClass && !classes.some((one) => mayPoseAsError(one.node, one.file.sourceCode));
}

function ownsMessage({ node, file }: Place<ClassNode>): boolean {
  const isKept = (member: Node): boolean =>
    (member.type === "PropertyDefinition" && !member.declare && lastName(member.key) === "message") ||
    (member.type === "MethodDefinition" && lastName(member.key) === "toJSON");
  // Once `super(message)` has made the property, assigning to it leaves it hidden.
  const passesUp = /\bsuper\(\s*[^\s)]/.test(file.sourceCode.getText(node));
  const assigns = file.assignments
    .get("message")
    ?.some(({ left }) => dottedName(left) === "this.message" && contains(node, left));
  return node.body.body.some(isKept) || (!passesUp && assigns === true);
}

/** Whether the JSON of a class's instances holds their message, as that of a built-in error does not. */
export function keepsMessageInJson(maker: Node, file: File): boolean {
  return lineageOf(maker, file).some(ownsMessage);
}
