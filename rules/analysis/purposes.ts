// What the function around a handler says of itself, by its name and its comment.
import type { TSESTree } from "@typescript-eslint/utils";
import { closest, isFunction, keyName, lastName, type FunctionNode, type Node, type SourceCode } from "./ast.ts";
import type { Handler } from "./handlers.ts";

const HOLDS_FUNCTION =
  /^(VariableDeclarat(or|ion)|Export\w+Declaration|Property|(Method|Property)Definition|AssignmentExpression|ExpressionStatement)$/;

/** The function that speaks for a handler: the handler is its only one, and is in none of its branches or loops. */
export function functionServedBy({ site, kind }: Handler, sourceCode: SourceCode): FunctionNode | undefined {
  if (kind === "callback" || kind === "listener" || kind === "event") return undefined;
  const fn = closest(site, (node) => isFunction(node) || /^(If|Switch|For\w*|\w*While)Statement$/.test(node.type));
  if (!isFunction(fn)) return undefined;
  return (sourceCode.getText(fn).match(/\bcatch\s*[({]/g)?.length ?? 0) <= 1 ? fn : undefined;
}

export function nameOf({ id, parent }: FunctionNode): string {
  if (id) return id.name;
  if (parent.type === "VariableDeclarator") return lastName(parent.id);
  if (parent.type === "AssignmentExpression") return lastName(parent.left);
  return ("computed" in parent && "key" in parent && keyName(parent.key, parent.computed)) || "";
}

/** The comments directly above a function's declaration. */
export function commentsOn(fn: FunctionNode, sourceCode: SourceCode): TSESTree.Comment[] {
  let declaration: Node = fn;
  while (declaration.parent && HOLDS_FUNCTION.test(declaration.parent.type)) declaration = declaration.parent;
  const attached: TSESTree.Comment[] = [];
  for (const comment of sourceCode.getCommentsBefore(declaration).toReversed()) {
    if (comment.loc.end.line < (attached[0] ?? declaration).loc.start.line - 1) break;
    attached.unshift(comment);
  }
  return attached;
}
