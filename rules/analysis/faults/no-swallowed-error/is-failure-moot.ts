import type { Caught } from "../../model/caught-value/follow-value.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { readsOf, resolve, resolveFunction, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import {
  closest,
  contains,
  descendants,
  dottedName,
  isBooleanLiteral,
  isCall,
  isFunction,
  isLoop,
  isNullish,
  lastName,
  stringValue,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import type { Branches } from "../../model/syntax/open-paths.ts";
import { ERROR_NAME, LOOP_COUNT, MOOT_WORDS } from "../../knowledge/words/value-names.ts";

const WORD_BREAK = /_|(?<=[a-z])(?=[A-Z])/;

/** The functions that are given the error, and the objects that they are methods of. */
export function listenersOf({ uses }: Caught, sourceCode: SourceCode): Set<string> {
  const callees = [...uses].flatMap((use) => {
    const call = isCall(use.parent) ? use.parent : undefined;
    return call ? [call.callee, resolve(call.callee, sourceCode)] : [];
  });
  const paths = callees.map((callee) => dottedName(callee).split("."));
  return new Set(paths.flatMap((path) => path.map((_, index) => path.slice(0, index + 1).join("."))).filter(Boolean));
}

/** Whether a condition asks if the log that is given the error is on, as in `if (this.traceEnabled) this.trace(error)`. */
function asksForLogLevel(test: Node, listeners: ReadonlySet<string>): boolean {
  const path = dottedName(isCall(test) ? test.callee : test);
  if (!/enabled$/i.test(path)) return false;
  const logger = path
    .replace(/(^|\.)is(?=[A-Z]\w*$)/, "$1")
    .replace(/\.?enabled$/i, "")
    .toLowerCase();
  return [...listeners].some((listener) => listener.toLowerCase() === logger);
}

/** The branches of a condition that only asks if there is anyone to tell, as in `if (onError) onError(error)`. */
export function asksForListener(test: Node, listeners: ReadonlySet<string>): Branches | undefined {
  if (test.type !== "BinaryExpression") {
    return listeners.has(dottedName(test)) || asksForLogLevel(test, listeners) ? [true, false] : undefined;
  }
  const { left, operator, right } = test;
  if (!listeners.has(dottedName(left.type === "UnaryExpression" ? left.argument : left))) return undefined;
  const isPresent = operator.startsWith("=") === (stringValue(right) === "function");
  return [isPresent, !isPresent];
}

/** Whether a variable from outside the handler tracks the work: it is switched, counted up, or given the error. */
function tracksProgress({ references }: Variable, { uses }: Caught): boolean {
  return references.some(
    ({ init, writeExpr, identifier }) =>
      identifier.parent.type === "UpdateExpression" ||
      (identifier.parent.type === "AssignmentExpression" && /^[+-]=$/.test(identifier.parent.operator)) ||
      (!init && writeExpr && (isBooleanLiteral(writeExpr) || uses.has(writeExpr))),
  );
}

/** Whether a variable says which attempt this is: a loop around the handler sets it, or a call that starts over does. */
function countsAttempts({ defs: [definition] }: Variable, owner: Node, test: Node, sourceCode: SourceCode): boolean {
  if (!definition || test.type !== "BinaryExpression") return false;
  if (definition.type === "Parameter") {
    const startsOver = (node: Node): boolean =>
      isCall(node) && resolveFunction(node.callee, sourceCode) === definition.node;
    return descendants(owner, sourceCode).some(startsOver);
  }
  const loop = definition.parent?.parent;
  // A loop's element that is compared with a literal is data, and not a position.
  return loop !== undefined && isLoop(loop) && contains(loop, owner) && stringValue(test.right) === undefined;
}

/** Whether a constant holds an earlier error that is only ever tested, so that it cannot stand in for this one. */
function isUnreportedError(node: Node, sourceCode: SourceCode): boolean {
  const name = node.type === "Identifier" ? node.name : "";
  const variable = ERROR_NAME.test(name) && !name.includes("On") ? variableOf(node, sourceCode) : undefined;
  return !!variable && resolve(node, sourceCode) !== node && readsOf(variable).length === 1;
}

/** Whether a condition decides on purpose if the error still matters, as a check of `signal.aborted` or of attempts does. */
export function decidesRelevance(test: Node, handler: Handler, caught: Caught, sourceCode: SourceCode): boolean {
  const { site, kind, owner = site } = handler;
  const nodes = descendants(test, sourceCode);
  for (const node of nodes) {
    const name = lastName(node);
    if (!name) continue;
    if (isUnreportedError(node, sourceCode)) continue;
    if (name.split(WORD_BREAK).some((word) => MOOT_WORDS.has(word.toLowerCase()))) return true;
    // A React ref holds what is true now, as against when the work began.
    if (node.type === "MemberExpression" && name === "current") return true;
    const isRead = node.type === "Identifier" && node.parent.type !== "MemberExpression";
    const variable = isRead ? variableOf(node, sourceCode) : undefined;
    if (!variable || variable.identifiers.some((id) => contains(owner, id))) continue;
    if (tracksProgress(variable, caught) || countsAttempts(variable, owner, test, sourceCode)) return true;
  }
  // A callback that has its result has no error.
  const result = kind === "callback" && isFunction(owner) ? owner.params[1] : undefined;
  const subject = test.type === "BinaryExpression" && isNullish(test.right) ? test.left : test;
  if (result?.type === "Identifier" && dottedName(subject) === result.name) return true;
  const counts =
    test.type === "BinaryExpression" &&
    (test.left.type === "UpdateExpression" || nodes.some((node) => LOOP_COUNT.test(lastName(node))));
  return counts && closest(site, isLoop) !== undefined;
}
