import type { File } from "../handlers/file.ts";
import { contains, descendants, isCall, type FunctionNode, type Node } from "../syntax/nodes.ts";
import { functionOf } from "../values/value-of.ts";
import { isRaise } from "./ways-out.ts";

/** Whether a decorator is the project's own, and has a handler that passes nothing on to the caller. */
function absorbs(decorator: Node, file: File): boolean {
  const fn = functionOf(isCall(decorator) ? decorator.callee : decorator, file);
  if (!fn) return false;
  const handlers = fn.file.handlers.filter(
    ({ kind, site }) => (kind === "catch" || kind === "promise") && contains(fn.node, site),
  );
  return (
    handlers.length > 0 && !handlers.some(({ body }) => body && descendants(body, fn.file.sourceCode).some(isRaise))
  );
}

/** Whether a method's failures end in a wrapper that a decorator puts around it. */
export function isCaughtByDecorator({ parent }: FunctionNode, file: File): boolean {
  const decorators = "decorators" in parent ? parent.decorators : undefined;
  return decorators?.some(({ expression }) => absorbs(expression, file)) === true;
}
