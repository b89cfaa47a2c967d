// Handlers that only log, after which the code reads from the result that the failed work was to give.
import { ITERATION_METHODS } from "../../knowledge/facts/platform/language.ts";
import { GIVEN_ON_FAILURE } from "../../knowledge/words/outcome-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { errorGuardOf, type Handler } from "../../model/handlers/handler.ts";
import { isNeverGivenError } from "../../model/values/never-given-error.ts";
import { readsOf, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { isLogLine } from "../../model/syntax/log-lines.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  parametersOf,
  stepsOf,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { logCallIn } from "../no-swallowed-error/harm/harmful-drops.ts";

export interface MissingResult {
  /** The call that logs the failure. */
  readonly call: Call;
  /** The read that then throws. */
  readonly reached: Node;
}

/** The code that runs on failure, and the variable that is then left empty. */
type Gap = readonly [onFailure: Node | undefined, result: Variable | undefined];

/** `let user; try { user = await load(); } catch …` */
function gapAfterCatch({ guarded, body, site }: Handler, { sourceCode }: File): Gap {
  const [step] = guarded ? stepsOf(guarded).slice(-1) : [];
  const assignment = step?.type === "ExpressionStatement" ? step.expression : undefined;
  const variable = assignment?.type === "AssignmentExpression" ? variableOf(assignment.left, sourceCode) : undefined;
  const isEmptyBefore =
    variable?.defs[0]?.type === "Variable" &&
    variable.defs[0].parent.parent === site.parent.parent &&
    variable.references.filter((use) => use.isWrite()).length === 1;
  return [body, isEmptyBefore ? variable : undefined];
}

/** `const user = await load().catch(…)` */
function gapAfterChain({ site, body }: Handler, { sourceCode }: File): Gap {
  const awaited = consumerOf(site);
  const declarator = awaited.type === "AwaitExpression" ? consumerOf(awaited) : undefined;
  return [body, declarator?.type === "VariableDeclarator" ? variableOf(declarator.id, sourceCode) : undefined];
}

/** `load((error, user) => { if (error) …; })` */
function gapInCallback(handler: Handler, { sourceCode }: File): Gap {
  const [guard, { owner }] = [errorGuardOf(handler), handler];
  const result = isFunction(owner) ? parametersOf(owner)[1] : undefined;
  if (!guard || guard.alternate || !result) return [undefined, undefined];
  return [guard.consequent, !GIVEN_ON_FAILURE.has(lastName(result)) ? variableOf(result, sourceCode) : undefined];
}

const GAPS: Partial<Record<Handler["kind"], (handler: Handler, file: File) => Gap>> = {
  catch: gapAfterCatch,
  promise: gapAfterChain,
  callback: gapInCallback,
};

const BRANCHES = /^(If|Switch|Try|While|For\w*)Statement$|^(Conditional|Logical)Expression$|Function/;

/** Whether a read runs whatever happens, once the code before it in `block` has. */
function alwaysRuns(read: Node, block: Node): boolean {
  for (let node = read; node.parent && node !== block; node = node.parent) {
    const { parent } = node;
    const isFirst = ("test" in parent && parent.test === node) || ("left" in parent && parent.left === node);
    if (parent !== block && BRANCHES.test(parent.type) && !isFirst) return false;
  }
  return true;
}

function missingResultOf(handler: Handler, file: File): MissingResult | undefined {
  const [onFailure, result] = GAPS[handler.kind]?.(handler, file) ?? [];
  const logs = onFailure && result ? stepsOf(onFailure) : [];
  const [call] = logs.flatMap((step) => logCallIn(step) ?? []);
  if (!onFailure || !result || !call || !logs.every((step) => logCallIn(step) || isLogLine(step))) return undefined;
  const read = readsOf(result).find(({ range }) => range[0] >= onFailure.range[1]);
  // A `!` says that its author knows better.
  const member = read && read.parent?.type !== "TSNonNullExpression" ? memberOf(read) : undefined;
  const { block } = result.scope;
  if (!member || member.optional || !contains(block, member)) return undefined;
  // A read for each item of a list is as good as certain, and a `return` there only skips one item.
  const inner = closest(member, isFunction);
  const loop = inner && inner !== block && callTaking(inner);
  const perItem = loop && ITERATION_METHODS.has(methodName(loop)) && alwaysRuns(member, inner) ? loop : undefined;
  if (!alwaysRuns(perItem ?? member, block)) return undefined;
  // Anything in between that can leave may be there for the failure.
  const leaves = (node: Node): boolean =>
    node.range[0] >= onFailure.range[1] &&
    node.range[1] <= (perItem ?? member).range[0] &&
    (/^(Return|Throw|Continue|Break)Statement$/.test(node.type) || (isCall(node) && lastName(node.callee) === "exit"));
  const between = descendants(block, file.sourceCode, ({ range }) => range[1] > onFailure.range[1]);
  return between.some(leaves) || isNeverGivenError(handler, file) ? undefined : { call, reached: member };
}

export function missingResultsIn(file: File): MissingResult[] {
  return file.handlers.flatMap((handler) => (handler.filtered ? [] : (missingResultOf(handler, file) ?? [])));
}
