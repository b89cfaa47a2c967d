import {
  closest,
  descendants,
  dottedName,
  isCall,
  isFunction,
  isLoop,
  isNullish,
  lastName,
  stepsOf,
  stringValue,
  type Node,
  type SourceCode,
} from "./ast.ts";
import { resolve } from "./bindings.ts";
import { caughtBy, type Caught } from "./caught.ts";
import { findingOf, whileUnidentified } from "./conditions.ts";
import type { Handler } from "./handlers.ts";
import { hasOpenPath, type Branches, type PathQuestion } from "./paths.ts";
import { handsOnNewError, isRejection } from "./rejections.ts";

/** Words for state that makes a failure moot: the work was called off, has ended, or is told what to do on failure. */
const MOOT = `aborted canceled cancelled destroyed closed closing disposed settled ended finished done terminated stopped
  shutdown mounted unmounted stale ignore ignored expected silent quiet suppress optional reported throw throws rethrow
  bail first error errors attempt attempts retry retries tries`;
const MOOT_WORDS = new Set(MOOT.split(/\s+/));

/** Whether a call ends in failure, as a `throw` does. Whether the cause is kept is another question. */
function fails(node: Node, sourceCode: SourceCode): boolean {
  if (node.type !== "CallExpression") return false;
  const first = node.arguments[0];
  if (/^assert(\.ok)?$/.test(dottedName(node.callee))) return first?.type === "Literal" && !first.value;
  return (
    /^(fail|reject|throw([A-Z]\w*)?)$/.test(lastName(node.callee)) ||
    handsOnNewError(node) ||
    isRejection(node, sourceCode)
  );
}

/** The functions that are given the error, and the objects that they are methods of. */
function listenersOf({ uses }: Caught, sourceCode: SourceCode): Set<string> {
  const callees = [...uses].flatMap(({ parent }) =>
    isCall(parent) ? [parent.callee, resolve(parent.callee, sourceCode)] : [],
  );
  const paths = callees.map((callee) => dottedName(callee).split("."));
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
function decidesRelevance(test: Node, { site, kind, owner }: Handler, sourceCode: SourceCode): boolean {
  const names = descendants(test, sourceCode).map(lastName);
  const words = names.flatMap((name) => name.split(/_|(?<=[a-z])(?=[A-Z])/));
  if (words.some((word) => MOOT_WORDS.has(word.toLowerCase()))) return true;
  // A callback that has its result has no error.
  const result = kind === "callback" && isFunction(owner) ? owner.params[1] : undefined;
  const subject = test.type === "BinaryExpression" && isNullish(test.right) ? test.left : test;
  if (result?.type === "Identifier" && dottedName(subject) === result.name) return true;
  const counts =
    test.type === "BinaryExpression" &&
    (test.left.type === "UpdateExpression" || names.some((name) => /^(i|n|left|\w*count|remaining)$/i.test(name)));
  return counts && closest(site, isLoop) !== undefined;
}

/** Whether `if (error instanceof Error)` shows the message and has other words for the rest, which have none. */
function answersNonErrors(test: Node): boolean {
  const branch = test.parent;
  if (branch?.type !== "IfStatement" || test.type !== "BinaryExpression" || test.operator !== "instanceof")
    return false;
  const last = stepsOf(branch.consequent).at(-1);
  if (last?.type === "ThrowStatement") return false;
  return branch.alternate !== null || (last?.type === "ReturnStatement" && stepsOf(branch.parent).at(-1) !== branch);
}

/** Follows the paths on which the error has been neither used nor identified, and calls `visit` for their nodes. */
function followUnhandled(handler: Handler, body: Node, sourceCode: SourceCode, visit?: (node: Node) => void): boolean {
  const caught = caughtBy(handler, sourceCode);
  let listeners: Set<string> | undefined;
  const question: PathQuestion = {
    closes(node) {
      visit?.(node);
      return caught.uses.has(node) || fails(node, sourceCode);
    },
    branches(test) {
      const finding = findingOf(test, caught, sourceCode);
      if (finding)
        return finding.learns === "shape" && answersNonErrors(test) ? [true, false] : whileUnidentified(finding);
      if (caught.uses.size === 0) return [true, true];
      const forListener = asksForListener(test, (listeners ??= listenersOf(caught, sourceCode)));
      return forListener ?? (decidesRelevance(test, handler, sourceCode) ? [false, false] : [true, true]);
    },
    staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
  };
  return hasOpenPath(body, question, sourceCode);
}

/** Whether some path through a handler neither throws, uses nor identifies the error. */
export function dropsError(handler: Handler, sourceCode: SourceCode): boolean {
  // The value of `withFallback` is not run, whatever it is.
  if (!handler.owner) return handler.body !== undefined;
  return followUnhandled(handler, handler.owner.body, sourceCode);
}

/** The nodes that a handler reaches before it has used or identified the error. */
export function reachedUnhandled(handler: Handler, body: Node, sourceCode: SourceCode): ReadonlySet<Node> {
  const reached = new Set<Node>();
  followUnhandled(handler, body, sourceCode, (node) => reached.add(node));
  return reached;
}
