// Handlers that would hide a failure which shows today, if an edit brought it to them.
import { effectOf, isLog, isLogger, mayExit } from "../../../faults/no-false-success/handler-steps.ts";
import { reachedUnhandled, dropsError } from "../../../faults/no-swallowed-error/dropping-paths.ts";
import { FAILS_ACTION } from "../../../knowledge/facts/libraries/outcomes.ts";
import { caughtBy } from "../../../model/caught-value/follow-value.ts";
import { fateOfRejection, isSurvived } from "../../../model/environment/loose-failures.ts";
import type { File } from "../../../model/handlers/file.ts";
import type { Handler } from "../../../model/handlers/handler.ts";
import {
  closest,
  contains,
  descendants,
  dottedName,
  isCall,
  lastName,
  stepsOf,
  valueGivenBy,
  type Node,
} from "../../../model/syntax/nodes.ts";
import { partsOf, stepsAfter } from "./what-follows.ts";
import { landingsOf, type Landing } from "./where-it-lands.ts";
import { decidesExitCode, hasWaiter } from "./who-waits.ts";

/** Levels that a logger leaves out unless it is asked for them. */
const QUIET_LEVEL = /^(debug|trace|verbose|silly)$/;

function isQuietLog(node: Node): boolean {
  return isCall(node) && QUIET_LEVEL.test(lastName(node.callee));
}

function isThrow({ type }: Node): boolean {
  return type === "ThrowStatement";
}

/** Whether a handler shows nothing of the error, on some path or on all. */
function showsNothing(handler: Handler, body: Node, { sourceCode }: File): boolean {
  if (dropsError(handler, sourceCode) || [...reachedUnhandled(handler, body, sourceCode)].some(isThrow)) return true;
  const isQuiet = (use: Node): boolean =>
    closest(use, (outer) => contains(body, outer) && isQuietLog(outer)) !== undefined;
  const { uses } = caughtBy(handler, sourceCode);
  return uses.size > 0 && [...uses].every(isQuiet);
}

/** Whether a handler would lose an error with no fallback to show for it: it gives up, or throws a vaguer one. */
export function losesError(handler: Handler, file: File): boolean {
  const { body, site } = handler;
  if (!body || !showsNothing(handler, body, file)) return false;
  const steps = stepsOf(body).filter((step) => !isLog(step, file) && !isQuietLog(effectOf(step)));
  const last = steps.at(-1);
  if (partsOf(body, file.sourceCode).some(isThrow)) return true;
  if (last?.type === "ReturnStatement") return steps.length === 1 && !last.argument;
  const next = site.type === "CatchClause" ? stepsAfter(site.parent).filter((step) => !isLog(step, file)) : [];
  return next[0] ? isThrow(next[0]) : steps.length === 0;
}

function mayFailProcess(node: Node, file: File): boolean {
  if (node.type === "AssignmentExpression") return /exit_?code$/i.test(dottedName(node.left));
  if (!isCall(node)) return false;
  if (dottedName(node.callee) !== "process.exit")
    return FAILS_ACTION.endsWith(`.${lastName(node.callee)}`) || mayExit(node.callee, file);
  const [code] = node.arguments;
  return !!code && !(code.type === "Literal" && code.value === 0);
}

/** Whether a script or a command gives up in a handler, and leaves its exit code at 0. */
function endsWithZero({ handler: { site, body, given }, file }: Landing): boolean {
  if (!decidesExitCode(site, file) || hasWaiter(site, file.sourceCode)) return false;
  if (!body) return !!given && isLogger(given, file);
  if (descendants(body, file.sourceCode).some((node) => mayFailProcess(node, file))) return false;
  const isFallback = (step: Node): boolean => valueGivenBy(step) !== undefined && !isLog(step, file);
  return !stepsOf(body).some(isFallback);
}

/** Whether a failure at a node, which today ends the process, might end it with 0 once it is passed on. */
export function mayExitWithZero(node: Node, file: File): boolean {
  return !isSurvived(fateOfRejection(file)) && landingsOf(node, file).some(endsWithZero);
}
