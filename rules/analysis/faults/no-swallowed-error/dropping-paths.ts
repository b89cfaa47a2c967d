import { caughtBy } from "../../model/caught-value/follow-value.ts";
import {
  findingOf,
  whileMayBeError,
  whileUnidentified,
  type Finding,
} from "../../model/caught-value/what-a-condition-learns.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { handsOnNewError, isRejection } from "../../model/raising/find-raises.ts";
import {
  callOf,
  closest,
  dottedName,
  isCall,
  isFunction,
  isNullish,
  lastName,
  receiverOf,
  stepsOf,
  withCasts,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { hasOpenPath, type Branches, type PathQuestion } from "../../model/syntax/open-paths.ts";
import { FAILS } from "../../knowledge/words/function-names.ts";
import { ERROR_NAME } from "../../knowledge/words/value-names.ts";
import { idleUseOf, isUnreturnedRejection } from "./idle-uses.ts";
import { asksForListener, decidesRelevance, listenersOf } from "./is-failure-moot.ts";

/** Whether a call ends in failure, as a `throw` does. Whether the cause is kept is another question. */
function fails(node: Node, sourceCode: SourceCode): boolean {
  if (node.type !== "CallExpression" || isUnreturnedRejection(node)) return false;
  const first = node.arguments[0];
  if (/^assert(\.ok)?$/.test(dottedName(node.callee))) return first?.type === "Literal" && !first.value;
  return FAILS.test(lastName(node.callee)) || handsOnNewError(node, sourceCode) || isRejection(node, sourceCode);
}

/** Whether a listener takes the error from its emitter, which keeps it there, as a media player does. */
function readsKeptError(node: Node, { kind, site }: Handler): boolean {
  if (kind !== "listener" || node.type !== "MemberExpression" || !ERROR_NAME.test(lastName(node))) return false;
  const emitter = isCall(site) ? receiverOf(site) : undefined;
  const isWritten = node.parent.type === "AssignmentExpression" && node.parent.left === node;
  return !!emitter && !isWritten && dottedName(node.object) === dottedName(emitter) && !callOf(node)?.arguments.length;
}

/** What runs when a test, which may be part of a larger condition, sends the path its way or the other. */
function outcomesOf(test: Node): readonly [whenTrue?: Node, whenFalse?: Node] {
  const parent = withCasts(test).parent as Node;
  if (parent.type === "LogicalExpression") return outcomesOf(parent);
  if (parent.type === "UnaryExpression") {
    const [whenTrue, whenFalse] = outcomesOf(parent);
    return [whenFalse, whenTrue];
  }
  if (parent.type !== "IfStatement" && parent.type !== "ConditionalExpression") return [];
  const { consequent, alternate } = parent;
  if (alternate) return [consequent, alternate];
  const steps = parent.parent.type === "BlockStatement" ? stepsOf(parent.parent) : [];
  const leaves = /^(Return|Throw|Continue)Statement$/.test(stepsOf(consequent).at(-1)?.type ?? "");
  return [consequent, leaves ? steps[steps.indexOf(parent) + 1] : undefined];
}

/** Where a handler shows an Error's message and has other words for the rest, which have none: the Error's branch. */
function answersNonErrors(finding: Finding, test: Node): Branches | undefined {
  const [ifTrue, ifFalse] = whileMayBeError(finding, test);
  const holdsForErrors = ifTrue === ifFalse ? finding.when === true : ifTrue;
  const [whenTrue, whenFalse] = outcomesOf(test);
  const [forErrors, forOthers] = holdsForErrors ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
  const answer = forOthers && stepsOf(forOthers)[0];
  if (!forErrors || !answer || stepsOf(forErrors).at(-1)?.type === "ThrowStatement") return undefined;
  const isSilent =
    answer.type === "ReturnStatement" ? !answer.argument : answer.type === "ContinueStatement" || isNullish(answer);
  return isSilent ? undefined : [holdsForErrors, !holdsForErrors];
}

/** Whether a test turns the failure into an exit status, as `error ? 1 : 0` does. */
function givesStatus(test: Node): boolean {
  const [whenTrue, whenFalse] = outcomesOf(test);
  return whenTrue?.type === "Literal" && whenTrue.value === 1 && whenFalse?.type === "Literal" && whenFalse.value === 0;
}

interface Watcher {
  readonly visit?: (node: Node) => void;
  readonly assumes?: PathQuestion["assumes"];
}

/** Follows the paths on which the error has been neither used nor identified, and calls `visit` for their nodes. */
function followUnhandled(
  handler: Handler,
  body: Node,
  sourceCode: SourceCode,
  { visit, assumes }: Watcher = {},
): boolean {
  const caught = caughtBy(handler, sourceCode);
  let listeners: Set<string> | undefined;
  const question: PathQuestion = {
    closes(node) {
      visit?.(node);
      return (
        (caught.uses.has(node) && !idleUseOf(node, handler, sourceCode)) ||
        fails(node, sourceCode) ||
        readsKeptError(node, handler)
      );
    },
    branches(test) {
      const finding = findingOf(test, caught, sourceCode);
      if (finding?.learns === "absent" && givesStatus(test)) return [false, false];
      if (finding) return (finding.learns === "shape" && answersNonErrors(finding, test)) || whileUnidentified(finding);
      if (caught.uses.size === 0) return [true, true];
      const forListener = asksForListener(test, (listeners ??= listenersOf(caught, sourceCode)));
      return forListener ?? (decidesRelevance(test, handler, caught, sourceCode) ? [false, false] : [true, true]);
    },
    staysOpenInCase: (discriminant) => !caught.shares.has(discriminant),
    assumes,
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
  followUnhandled(handler, body, sourceCode, { visit: (node) => reached.add(node) });
  return reached;
}

// Each condition that is tried costs a pass over the handler.
const MAX_CONDITIONS_TRIED = 6;

/** A path that drops the error: by how a condition comes out, or else by the statement or the block that ends it. */
export type DroppingPath = { readonly condition: Node; readonly outcome: boolean } | { readonly end: Node };

export function droppingPathIn(handler: Handler, body: Node, sourceCode: SourceCode): DroppingPath {
  const conditions: Node[] = [];
  let end: Node | undefined;
  followUnhandled(handler, body, sourceCode, {
    visit(node) {
      if (/^(Return|Continue)Statement$/.test(node.type) && closest(node, isFunction) === closest(body, isFunction))
        end ??= node;
    },
    assumes: (condition) => void conditions.push(condition),
  });
  for (const condition of conditions.slice(-MAX_CONDITIONS_TRIED).reverse()) {
    const dropsIf = (outcome: boolean): boolean =>
      followUnhandled(handler, body, sourceCode, { assumes: (other) => (other === condition ? outcome : undefined) });
    const outcome = dropsIf(true);
    if (outcome !== dropsIf(false)) return { condition, outcome };
  }
  return { end: end ?? body };
}
