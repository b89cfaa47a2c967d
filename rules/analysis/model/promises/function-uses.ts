import { RETURN_THEIR_CALLBACK } from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../handlers/file.ts";
import { mentionsOfMethod, readsOf } from "../syntax/bindings.ts";
import { nameOf } from "../syntax/function-declarations.ts";
import { callTaking, consumerOf, lastName, type FunctionNode, type Node } from "../syntax/nodes.ts";

/** The node that declares a function's name: itself, or the variable that holds it. */
function declarationOf(fn: FunctionNode): Node | undefined {
  if (fn.type === "FunctionDeclaration") return fn;
  const hook = callTaking(fn);
  const parent = consumerOf(hook && RETURN_THEIR_CALLBACK.has(lastName(hook.callee)) ? hook : fn);
  return parent.type === "VariableDeclarator" ? parent : undefined;
}

export function nameFor(fn: FunctionNode): string {
  const declaration = declarationOf(fn);
  return declaration?.type === "VariableDeclarator" ? lastName(declaration.id) : nameOf(fn);
}

/** The places that name a function which is declared once. */
export function usesOf(fn: FunctionNode, { sourceCode }: File): Node[] {
  const declaration = declarationOf(fn);
  if (!declaration) return mentionsOfMethod(fn, sourceCode) ?? [fn];
  const [variable] =
    declaration.type === "FunctionDeclaration" && !declaration.id ? [] : sourceCode.getDeclaredVariables(declaration);
  return variable ? readsOf(variable) : [];
}
