// Failures after which a transaction commits, or seems to have.
import { RUNS_TRANSACTION, UNDOES_TRANSACTION } from "../../knowledge/facts/libraries/outcomes.ts";
import { WRITES } from "../../knowledge/words/function-names.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { nameFor, usesOf } from "../../model/promises/function-uses.ts";
import { readsOf, variablesIn } from "../../model/syntax/bindings.ts";
import {
  callTaking,
  closest,
  contains,
  dottedName,
  isCall,
  isFunction,
  isLoop,
  lastName,
  parametersOf,
  receiverOf,
  returnedValues,
  stepsOf,
  stringValue,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import type { Finding } from "./finding.ts";
import {
  awaitedCallsIn,
  effectOf,
  isCleanup,
  isLog,
  isLogger,
  nodesRunBy,
  statementOf,
  stepsAfterHandler,
  workOf,
} from "./handler-steps.ts";

export type TransactionShape = "commits" | "rollsBackQuietly";
type Found = Finding<TransactionShape> | undefined;

/** Whether a step is a method of this name, or sends it as SQL. */
function issues(step: Node, command: RegExp): boolean {
  const call = effectOf(step);
  if (call.type !== "CallExpression") return false;
  const sql = stringValue(call.arguments[0]);
  if (sql !== undefined) return lastName(call.callee) !== "commit" && command.test(sql.replace(/;$/, ""));
  return call.arguments.length === 0 && !!receiverOf(call) && command.test(lastName(call.callee));
}

const commits = (step: Node): boolean => issues(step, /^commit(Transaction)?$/i);
const rollsBack = (step: Node): boolean => issues(step, UNDOES_TRANSACTION);

/** Whether a call, or one in the chain that builds it, changes data. */
function changesData(call: Node | undefined): boolean {
  if (!isCall(call)) return false;
  const name = lastName(call.callee);
  const sql = stringValue(call.arguments[0]) ?? "";
  return (
    WRITES.test(name) ||
    /^(del(ete)?|destroy|remove|(in|de)crement)(?![a-z])/.test(name) ||
    /^\s*(insert|update|delete)\s/i.test(sql) ||
    changesData(receiverOf(call))
  );
}

/** Whether a handler ends as a success would. A function that is given the error may throw it. */
function absorbs({ body, given, parameter }: Handler, file: File): boolean {
  if (!body) return !!given && isLogger(given, file);
  return !nodesRunBy(body, file).some((node) => {
    if (node.type !== "CallExpression") return node.type === "ThrowStatement" || node.type === "AssignmentExpression";
    if (UNDOES_TRANSACTION.test(lastName(node.callee)) || rollsBack(node) || lastName(node.callee) === "reject")
      return true;
    const takesError = node.arguments.some((item) => parameter && dottedName(item) === lastName(parameter));
    return takesError && lastName(node.callee) !== "String" && !isLogger(node.callee, file);
  });
}

/** The first of the writes under a handler, if a failure can come between two of them. */
function interruptedWrite(
  { guarded }: Handler,
  isInTransaction: (call: Node) => boolean,
  file: File,
): Node | undefined {
  const writes = guarded
    ? awaitedCallsIn(guarded, file).filter((call) => changesData(call) && isInTransaction(call))
    : [];
  const loop = writes[0] && closest(writes[0], isLoop);
  return writes.length > 1 || (guarded && loop && contains(guarded, loop)) ? writes.at(-1)?.callee : undefined;
}

function isTransactionCallback(fn: FunctionNode, file: File): boolean {
  const isTaken = (use: Node): boolean => RUNS_TRANSACTION.test(lastName(callTaking(use)?.callee ?? fn));
  return usesOf(fn, file).some(isTaken);
}

function commitAfter(handler: Handler, fn: FunctionNode, file: File): Found {
  const after = stepsAfterHandler(handler, file);
  const next = after.find((step) => !isLog(step, file));
  const isManaged = statementOf(handler)?.parent === fn.body && isTransactionCallback(fn, file);
  if (!(next && commits(next)) && !isManaged) return undefined;
  const throwsLater = after.some((step) => nodesRunBy(step, file).some(({ type }) => type === "ThrowStatement"));
  if (throwsLater || !absorbs(handler, file)) return undefined;
  const uses = isManaged ? variablesIn(parametersOf(fn)[0] ?? null, file.sourceCode).flatMap(readsOf) : [];
  const isInTransaction = (call: Node): boolean => uses.length === 0 || uses.some((use) => contains(call, use));
  const subject = interruptedWrite(handler, isInTransaction, file);
  return subject && { shape: "commits", handler, subject, isHarmful: true };
}

/** `try { …; await t.commit(); } catch { await t.rollback(); }`, at the end of a function that gives nothing. */
function quietRollback(handler: Handler, fn: FunctionNode, file: File): Found {
  const { body, guarded } = handler;
  const steps = body ? stepsOf(body) : [];
  if (!guarded || !steps.some(rollsBack) || !nodesRunBy(guarded, file).some(commits)) return undefined;
  const tellsNobody = (step: Node): boolean => rollsBack(step) || isCleanup(step) || isLog(step, file);
  if (![...steps, ...stepsAfterHandler(handler, file)].every(tellsNobody)) return undefined;
  if (statementOf(handler)?.parent !== fn.body || returnedValues(fn, file.sourceCode).length > 0) return undefined;
  const subject = workOf(handler, file).find(changesData)?.callee ?? workOf(handler, file)[0]?.callee;
  // A job may log and carry on. A migration that does so is recorded as done.
  const isHarmful = !steps.some((step) => isLog(step, file)) || /^(up|down)$/.test(nameFor(fn));
  return subject && { shape: "rollsBackQuietly", handler, subject, isHarmful };
}

export function falseCommitsIn(file: File): Finding<TransactionShape>[] {
  if (!/ransaction|commit/i.test(file.sourceCode.text)) return [];
  return file.handlers.flatMap((handler) => {
    const fn = handler.kind === "catch" ? closest(handler.site, isFunction) : undefined;
    return (fn && (commitAfter(handler, fn, file) ?? quietRollback(handler, fn, file))) ?? [];
  });
}
