// Failures after which the process exits with 0.
import type { TSESTree } from "@typescript-eslint/utils";
import { ACTIONS_MODULE, FAILS_ACTION } from "../../knowledge/facts/libraries/outcomes.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { CLEANS_UP } from "../../knowledge/words/function-names.ts";
import { runtimeOf } from "../../model/environment/where-it-runs.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { nameFor, usesOf } from "../../model/promises/function-uses.ts";
import { readsOf, resolve, resolveFunction, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  dottedName,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  stepsOf,
  unwrap,
  type Node,
} from "../../model/syntax/nodes.ts";
import type { Finding } from "./finding.ts";
import {
  awaitedCallsIn,
  effectOf,
  failureBranchOf,
  isCleanup,
  isJump,
  isLog,
  isLogger,
  libraryNameOf,
  mayExit,
  nodesRunBy,
  statementOf,
  statementsAfter,
  stepsAfterHandler,
  workIn,
  workOf,
} from "./handler-steps.ts";

export type ExitShape = "exitsWithZero" | "overridesExitCode" | "exitsInFinally" | "endsWithZero" | "keepsZero";
type Found = Finding<ExitShape> | undefined;

const isZero = (node: Node): boolean => node.type === "Literal" && node.value === 0;

/** The call, if a step is `process.exit(0)` or `process.exit()`. */
function successfulExit(step: Node, file: File): TSESTree.CallExpression | undefined {
  const call = effectOf(step);
  if (call.type !== "CallExpression" || lastName(call.callee) !== "exit") return undefined;
  const [code] = call.arguments;
  const isSuccess = !code || isZero(resolve(code, file.sourceCode));
  return isSuccess && libraryNameOf(call.callee, file) === "process.exit" ? call : undefined;
}

function setsExitCode(step: Node, file: File): boolean {
  const effect = effectOf(step);
  if (effect.type === "CallExpression") return libraryNameOf(effect.callee, file) === FAILS_ACTION;
  return (
    effect.type === "AssignmentExpression" && dottedName(effect.left) === "process.exitCode" && !isZero(effect.right)
  );
}

/** Whether a failing code is set before the work starts, for only a success to take back. */
function failsByDefault(site: Node, file: File): boolean {
  return (file.assignments.get("exitCode") ?? []).some((assignment) => {
    const block = consumerOf(assignment).parent;
    return !!block && contains(block, site) && assignment.range[1] < site.range[0] && setsExitCode(assignment, file);
  });
}

/** A program that was asked to stop has not failed because its clean-up has. */
function isShuttingDown(site: Node, work: readonly Node[]): boolean {
  const isListener = (fn: Node): boolean => LISTENER_METHODS.has(lastName(callTaking(fn)?.callee ?? fn));
  const stops = (fn: Node): boolean =>
    isFunction(fn) && (CLEANS_UP.test(nameFor(fn)) || /exit|signal|restart/i.test(nameFor(fn)) || isListener(fn));
  return (work.length <= 2 && work.some(isCleanup)) || closest(site, stops) !== undefined;
}

/** Whether a handler calls the failure an error. One that only warns takes it to be bearable. */
function complains({ given, parameter }: Handler, steps: readonly Node[], file: File): boolean {
  const isLoud = (callee: Node): boolean => /error$|stderr/i.test(dottedName(callee)) && isLogger(callee, file);
  const printsError = ({ callee, arguments: items }: TSESTree.CallExpression): boolean =>
    lastName(callee) === "log" && items.some((item) => parameter && dottedName(item) === lastName(parameter));
  const calls = steps.flatMap((step) => nodesRunBy(step, file)).filter((node) => node.type === "CallExpression");
  return (!!given && isLoud(given)) || calls.some((call) => isLoud(call.callee) || printsError(call));
}

/** Whether a statement is the last that a program runs, and the first in its function or file that waits. */
function isWholeProgram(statement: Node | undefined, file: File, depth = 0): boolean {
  const block = statement?.parent;
  if (!statement || !block || depth > 3) return false;
  if (!statementsAfter(statement).every((step) => step.type.startsWith("Export") || isLog(step, file))) return false;
  if (awaitedCallsIn(block, file).some(({ range }) => range[1] < statement.range[0])) return false;
  if (block.type === "Program") return true;
  const owner = block.type === "BlockStatement" ? block.parent : block;
  if (owner.type === "IfStatement") return isWholeProgram(owner, file, depth + 1);
  const [use, other] = isFunction(owner) ? usesOf(owner, file) : [];
  const call = use && !other ? callOf(use) : undefined;
  const caller = call && closest(call, ({ type }) => type.endsWith("Statement") || type.includes("Function"));
  return caller?.type === "ExpressionStatement" && isWholeProgram(caller, file, depth + 1);
}

function endOfProgram(handler: Handler, subject: Node, file: File): Found {
  if (handler.kind === "callback" || !isWholeProgram(statementOf(handler), file)) return undefined;
  // Somebody reads the exit code of a command or an action. A server's start may leave it running.
  const isHarmful = file.modules.has(ACTIONS_MODULE) || file.sourceCode.text.startsWith("#!");
  return isHarmful || runtimeOf(file) === "node" ? { shape: "endsWithZero", handler, subject, isHarmful } : undefined;
}

function exitAfter(handler: Handler, file: File): Found {
  const branch = failureBranchOf(handler);
  if (!branch && !(handler.kind === "promise" && handler.given && isLogger(handler.given, file))) return undefined;
  const own = branch ? stepsOf(branch) : [];
  let isMarked = false;
  let exit: TSESTree.CallExpression | undefined;
  for (const step of [...own, ...stepsAfterHandler(handler, file)]) {
    if ((exit = successfulExit(step, file))) break;
    if (setsExitCode(step, file)) isMarked = true;
    else if (step.type === "ReturnStatement" && !step.argument) continue;
    else if (!isLog(step, file) && !isCleanup(step)) return undefined;
    else if (nodesRunBy(step, file).some((node) => node.type === "CallExpression" && mayExit(node.callee, file)))
      return undefined;
  }
  const work = workOf(handler, file);
  const subject = work[0]?.callee;
  if (!subject) return undefined;
  if (isMarked)
    return exit?.arguments[0]
      ? { shape: "overridesExitCode", handler, node: exit, subject, isHarmful: true }
      : undefined;
  if (!complains(handler, own, file) || isShuttingDown(handler.site, work)) return undefined;
  if (!exit?.arguments[0] && failsByDefault(handler.site, file)) return undefined;
  if (!exit) return endOfProgram(handler, subject, file);
  // A 0 that is written in the handler itself was most likely chosen.
  const isChosen = !!branch && contains(branch, exit) && exit.arguments.length > 0;
  return { shape: "exitsWithZero", handler, subject, isHarmful: !isChosen };
}

function holdsExitCode(variable: Variable): boolean {
  const isExitedWith = (read: Node): boolean => {
    const consumer = consumerOf(read);
    if (consumer.type === "AssignmentExpression") return dottedName(consumer.left) === "process.exitCode";
    return consumer.type === "CallExpression" && dottedName(consumer.callee) === "process.exit";
  };
  return /^exit_?(code|status)$/i.test(variable.name) || readsOf(variable).some(isExitedWith);
}

/** `let code = 0; try { code = await run(); } catch { … } process.exit(code);` */
function codeLeftAtZero(handler: Handler, file: File): Found {
  const { site, guarded } = handler;
  if (site.type !== "CatchClause" || !guarded) return undefined;
  for (const step of stepsOf(guarded).map(effectOf)) {
    if (step.type !== "AssignmentExpression" || step.left.type !== "Identifier") continue;
    const variable = variableOf(step.left, file.sourceCode);
    const [first, ...writes] = variable?.references.filter((use) => use.isWrite()) ?? [];
    if (!variable || !first?.writeExpr || !isZero(unwrap(first.writeExpr)) || !holdsExitCode(variable)) continue;
    const tells = (node: Node): boolean =>
      isJump(node) ||
      node.type === "AssignmentExpression" ||
      (node.type === "CallExpression" && mayExit(node.callee, file));
    if (!writes.every(({ identifier }) => contains(guarded, identifier)) || nodesRunBy(site, file).some(tells))
      continue;
    if (readsOf(variable).some(({ range }) => range[0] > site.range[1]))
      return { shape: "keepsZero", handler, subject: step.left, isHarmful: true };
  }
  return undefined;
}

/** `try { await run(); } finally { process.exit(0); }` */
function exitInFinally(guarded: Node, finalizer: Node, file: File): Found {
  const steps = stepsOf(finalizer);
  const [exit] = steps.flatMap((step) => successfulExit(step, file) ?? []);
  if (!exit || (exit.arguments.length === 0 && file.assignments.has("exitCode"))) return undefined;
  const work = workIn(guarded, file);
  if (!work[0] || isShuttingDown(guarded, work)) return undefined;
  const isOnlyExit = (step: Node): boolean => contains(step, exit) || isLog(step, file) || isCleanup(step);
  if (!steps.every(isOnlyExit)) return undefined;
  return { shape: "exitsInFinally", node: exit, subject: work[0].callee, isHarmful: true };
}

function passesErrorOn(handler: Handler | undefined, file: File): boolean {
  const steps = handler?.body ? stepsOf(handler.body) : [];
  return !handler || (steps.at(-1)?.type === "ThrowStatement" && steps.slice(0, -1).every((step) => isLog(step, file)));
}

function exitsInFinally(file: File): Found[] {
  const ofBlocks = file.tries.map(({ block, finalizer }) =>
    finalizer && passesErrorOn(file.handlerGuarding.get(block), file)
      ? exitInFinally(block, finalizer, file)
      : undefined,
  );
  const ofChains = callsNamed(file, ["finally"]).map((call) => {
    const [promise, [given]] = [receiverOf(call), call.arguments];
    const fn = given && resolveFunction(given, file.sourceCode);
    if (!promise || !fn || !passesErrorOn(file.handlerAt.get(promise), file)) return undefined;
    const isHandledEarlier = file.handlers.some(
      (other) => other.site !== promise && other.site.range[0] === promise.range[0] && contains(promise, other.site),
    );
    return isHandledEarlier || methodName(call) === "" ? undefined : exitInFinally(promise, fn.body, file);
  });
  return [...ofBlocks, ...ofChains];
}

export function lostExitCodesIn(file: File): Finding<ExitShape>[] {
  const exits = file.calls.has("exit");
  const judges = (handler: Handler): boolean =>
    !handler.filtered &&
    /^(catch|promise|callback)$/.test(handler.kind) &&
    (exits || isWholeProgram(statementOf(handler), file));
  const hasCode = exits || /exit_?(code|status)/i.test(file.sourceCode.text);
  return [
    ...file.handlers.filter(judges).map((handler) => exitAfter(handler, file)),
    ...(hasCode ? file.handlers.map((handler) => codeLeftAtZero(handler, file)) : []),
    ...(exits ? exitsInFinally(file) : []),
  ].filter((finding) => finding !== undefined);
}
