import { isPassedByName, type Handler } from "../../model/handlers/handler.ts";
import { findVariable, isReassigned, variableOf } from "../../model/syntax/bindings.ts";
import { descendants, isFunction, type Node, type SourceCode } from "../../model/syntax/nodes.ts";
import type { Edit } from "./text.ts";

function isPropertyName(node: Node): boolean {
  return node.parent?.type === "MemberExpression" && node.parent.property === node && !node.parent.computed;
}

/** A name for the caught value at `place`, with the edit that binds it where the handler has no parameter. */
export function bindingAt(
  place: Node,
  handler: Handler,
  sourceCode: SourceCode,
): { name: string; bind: Edit } | undefined {
  const { owner, parameter } = handler;
  if (!owner) return undefined;
  if (parameter) {
    const variable = parameter.type === "Identifier" ? variableOf(parameter, sourceCode) : undefined;
    if (!variable || isReassigned(variable) || findVariable(variable.name, place, sourceCode) !== variable)
      return undefined;
    return { name: variable.name, bind: () => [] };
  }
  // A named function may have other callers.
  if (isPassedByName(handler) || (isFunction(owner) && owner.params.length > 0)) return undefined;
  const taken = new Set(
    descendants(owner, sourceCode)
      .filter((node) => !isPropertyName(node))
      .map((node) => ("name" in node ? node.name : undefined)),
  );
  const name = ["error", "cause", "caught"].find((candidate) => !taken.has(candidate));
  const anchor = sourceCode.getFirstToken(owner, ({ value }) => value === (isFunction(owner) ? "(" : "catch"));
  if (!name || !anchor || (isFunction(owner) && owner.typeParameters)) return undefined;
  return { name, bind: (fixer) => [fixer.insertTextAfter(anchor, isFunction(owner) ? name : ` (${name})`)] };
}
