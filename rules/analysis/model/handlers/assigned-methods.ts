import { isClass, type ClassNode } from "../syntax/bindings.ts";
import {
  closest,
  descendants,
  dottedName,
  isFunction,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";

const assignments = new WeakMap<Node, ReadonlyMap<string, Node[]>>();

/** The values that a class gives each `this.name`. */
function assignmentsIn(owner: ClassNode, sourceCode: SourceCode): ReadonlyMap<string, Node[]> {
  const known = assignments.get(owner);
  if (known) return known;
  const found = new Map<string, Node[]>();
  for (const node of descendants(owner, sourceCode, (inner) => !isClass(inner))) {
    const path = node.type === "AssignmentExpression" ? dottedName(node.left) : "";
    if (node.type !== "AssignmentExpression" || !path.startsWith("this.")) continue;
    const value = unwrap(node.right);
    if (!found.get(path)?.push(value)) found.set(path, [value]);
  }
  assignments.set(owner, found);
  return found;
}

/** The function that `this.name` stands for, where its class assigns it once, as a constructor does. */
export function assignedMethod(node: Node, sourceCode: SourceCode): FunctionNode | undefined {
  const member = unwrap(node);
  if (member.type !== "MemberExpression" || member.object.type !== "ThisExpression") return undefined;
  const owner = closest(member, isClass);
  const [value, other] = (owner && assignmentsIn(owner, sourceCode).get(dottedName(member))) ?? [];
  return isFunction(value) && !other ? value : undefined;
}
