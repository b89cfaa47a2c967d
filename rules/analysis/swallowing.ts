import {
  closest,
  descendants,
  dottedName,
  isCall,
  isFunction,
  isLoop,
  lastName,
  rootOf,
  unwrap,
  type Node,
  type SourceCode,
} from "./ast.ts";
import { caughtBy, makesError, type Caught } from "./caught.ts";
import { findingOf, openUnless } from "./conditions.ts";
import type { Handler } from "./handlers.ts";
import { hasOpenPath, type Branches } from "./paths.ts";
import { isRejection } from "./rejections.ts";

/** Whether a call ends in failure, as a `throw` does. Whether the cause is kept is another question. */
function fails(node: Node, sourceCode: SourceCode): boolean {
  if (node.type !== "CallExpression") return false;
  if (/^(fail|reject|throw([A-Z]\w*)?)$/.test(lastName(node.callee)) || isRejection(node, sourceCode)) return true;
  const first = node.arguments[0];
  return isCall(first) && makesError(first) && /^(callback|cb|done|next)$/.test(lastName(node.callee));
}

/** Whether a condition only asks if there is anyone to tell, as in `if (onError) onError(error)`. */
function asksForListener(test: Node, caught: Caught): Branches | undefined {
  let subject = test;
  let present = true;
  if (test.type === "BinaryExpression") {
    subject = test.left.type === "UnaryExpression" ? test.left.argument : test.left;
    present = test.operator.startsWith("=") === (test.right.type === "Literal" && test.right.value === "function");
  }
  const name = dottedName(subject);
  if (!name) return undefined;
  for (const use of caught.uses) {
    const call = use.parent;
    if (isCall(call) && `${dottedName(call.callee)}.`.startsWith(`${name}.`)) return [present, !present];
  }
  return undefined;
}

/** Whether a condition decides between trying again and giving up with the error. */
function decidesRetry(test: Node, { site }: Handler, sourceCode: SourceCode): boolean {
  if (descendants(test, sourceCode).some((node) => /attempt|retr(y|ies)|^tries/i.test(lastName(node)))) return true;
  const counts =
    test.type === "BinaryExpression" &&
    /^[<>]|^[=!]==?$/.test(test.operator) &&
    /^(i|n|\w*count)$/i.test(lastName(rootOf(test.left.type === "UpdateExpression" ? test.left.argument : test.left)));
  return counts && closest(site, isLoop) !== undefined;
}

/** Whether some path through a handler neither throws, uses nor identifies the error. */
export function dropsError(handler: Handler, sourceCode: SourceCode): boolean {
  if (!handler.body) return false;
  const caught = caughtBy(handler, sourceCode);
  const body = unwrap(handler.body);
  // The value of `withFallback` is not run, whatever it is.
  if (!handler.owner || isFunction(body)) return caught.uses.size === 0;
  return hasOpenPath(
    handler.body,
    {
      closes: (node) => caught.uses.has(node) || fails(node, sourceCode),
      branches(test) {
        const finding = findingOf(test, caught, sourceCode);
        if (finding) return finding.learns === "shape" ? [true, true] : openUnless(finding);
        if (caught.uses.size === 0) return [true, true];
        return decidesRetry(test, handler, sourceCode)
          ? [false, false]
          : (asksForListener(test, caught) ?? [true, true]);
      },
      staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
    },
    sourceCode,
  );
}
