import type { TSESTree } from "@typescript-eslint/utils";
import { consumerOf, keyName, lastName, withCasts, type FunctionNode, type SourceCode } from "./nodes.ts";

const HOLDS_FUNCTION =
  /^(VariableDeclarat(or|ion)|Export\w+Declaration|Property|(Method|Property)Definition|AssignmentExpression|ExpressionStatement)$/;

export function nameOf(fn: FunctionNode): string {
  if (fn.id) return fn.id.name;
  const parent = consumerOf(fn);
  if (parent.type === "VariableDeclarator") return lastName(parent.id);
  if (parent.type === "AssignmentExpression") return lastName(parent.left);
  return ("computed" in parent && "key" in parent && keyName(parent.key, parent.computed)) || "";
}

/** The comments directly above a function's declaration. */
export function commentsOn(fn: FunctionNode, sourceCode: SourceCode): TSESTree.Comment[] {
  let declaration = withCasts(fn);
  while (declaration.parent && HOLDS_FUNCTION.test(declaration.parent.type)) declaration = declaration.parent;
  const attached: TSESTree.Comment[] = [];
  for (const comment of sourceCode.getCommentsBefore(declaration).toReversed()) {
    if (comment.loc.end.line < (attached[0] ?? declaration).loc.start.line - 1) break;
    attached.unshift(comment);
  }
  return attached;
}
