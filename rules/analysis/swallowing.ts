import {
  closest,
  descendants,
  dottedName,
  isCall,
  isFunction,
  isLoop,
  lastName,
  stringValue,
  unwrap,
  type Node,
  type SourceCode,
} from "./ast.ts";
import { caughtBy, makesError, type Caught } from "./caught.ts";
import { findingOf, whileUnidentified } from "./conditions.ts";
import type { Handler } from "./handlers.ts";
import { hasOpenPath, type Branches } from "./paths.ts";
import { isRejection } from "./rejections.ts";

/** Names of state that makes a failure moot or expected: the work was called off, or has failed or finished already. */
const MAKES_MOOT =
  /abort|cancel|destroy|closed|closing|dispos|settled|ended|finished|^(is)?done$|mounted|stopped|stale|ignore|expected|silent|quiet|suppress|optional|reported|throw|^(first|has|had)\w*err/i;
const COUNTS_ATTEMPTS = /attempt|retr(y|ies)|^tries/i;

/** Whether a call ends in failure, as a `throw` does. Whether the cause is kept is another question. */
function fails(node: Node, sourceCode: SourceCode): boolean {
  if (node.type !== "CallExpression") return false;
  if (/^(fail|reject|throw([A-Z]\w*)?)$/.test(lastName(node.callee)) || isRejection(node, sourceCode)) return true;
  const first = node.arguments[0];
  if (/^assert(\.ok)?$/.test(dottedName(node.callee))) return first?.type === "Literal" && !first.value;
  return isCall(first) && makesError(first) && /^(callback|cb|done|next)$/.test(lastName(node.callee));
}

/** The functions that are given the error, and the objects that they are methods of. */
function listenersOf({ uses }: Caught): Set<string> {
  const paths = [...uses].map(({ parent }) => (isCall(parent) ? dottedName(parent.callee).split(".") : []));
  return new Set(paths.flatMap((path) => path.map((_, index) => path.slice(0, index + 1).join("."))).filter(Boolean));
}

/** The branches of a condition that only asks if there is anyone to tell, as in `if (onError) onError(error)`. */
function asksForListener(test: Node, listeners: ReadonlySet<string>): Branches | undefined {
  if (test.type !== "BinaryExpression") return listeners.has(dottedName(test)) ? [true, false] : undefined;
  const { left, operator, right } = test;
  if (!listeners.has(dottedName(left.type === "UnaryExpression" ? left.argument : left))) return undefined;
  const isPresent = operator.startsWith("=") === (stringValue(right) === "function");
  return [isPresent, !isPresent];
}

/** Whether a condition decides on purpose if the error still matters, as a check of `signal.aborted` or of attempts does. */
function decidesRelevance(test: Node, { site }: Handler, sourceCode: SourceCode): boolean {
  const names = descendants(test, sourceCode).map(lastName);
  if (names.some((name) => MAKES_MOOT.test(name) || COUNTS_ATTEMPTS.test(name))) return true;
  const counts = test.type === "BinaryExpression" && names.some((name) => /^(i|n|\w*count)$/i.test(name));
  return counts && closest(site, isLoop) !== undefined;
}

/** Whether some path through a handler neither throws, uses nor identifies the error. */
export function dropsError(handler: Handler, sourceCode: SourceCode): boolean {
  if (!handler.body) return false;
  const caught = caughtBy(handler, sourceCode);
  const body = unwrap(handler.body);
  // The value of `withFallback` is not run, whatever it is.
  if (!handler.owner || isFunction(body)) return caught.uses.size === 0;
  let listeners: Set<string> | undefined;
  return hasOpenPath(
    handler.body,
    {
      closes: (node) => caught.uses.has(node) || fails(node, sourceCode),
      branches(test) {
        const finding = findingOf(test, caught, sourceCode);
        if (finding) return whileUnidentified(finding);
        if (caught.uses.size === 0) return [true, true];
        return decidesRelevance(test, handler, sourceCode)
          ? [false, false]
          : (asksForListener(test, (listeners ??= listenersOf(caught))) ?? [true, true]);
      },
      staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
    },
    sourceCode,
  );
}
