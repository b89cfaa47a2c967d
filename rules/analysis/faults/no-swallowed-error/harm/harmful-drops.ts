// The ways of dropping an error that `recommended` reports. Whatever is not listed here, it leaves alone.
import type { TSESTree } from "@typescript-eslint/utils";
import { ADDING_METHODS } from "../../../knowledge/facts/platform/language.ts";
import { DELETES, LOGS_ALOUD, SETS_STATE } from "../../../knowledge/words/function-names.ts";
import { SAYS_FAILED } from "../../../knowledge/words/prose.ts";
import { SHOWS_FAILURE } from "../../../knowledge/words/value-names.ts";
import { caughtBy, type Caught } from "../../../model/caught-value/follow-value.ts";
import { reportsSuccess } from "../../../model/handlers/error-first-callbacks.ts";
import type { File } from "../../../model/handlers/file.ts";
import { errorGuardOf, type Handler } from "../../../model/handlers/handler.ts";
import { parsesData } from "../../../model/promises/ways-out.ts";
import { isParameterFromOutside, readsOf, variableOf, variablesIn } from "../../../model/syntax/bindings.ts";
import { isLogLine, stepsBesideLogs } from "../../../model/syntax/log-lines.ts";
import {
  closest,
  consumerOf,
  contains,
  descendants,
  dottedName,
  isBooleanLiteral,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  receiverOf,
  stepsOf,
  unwrap,
  unwrapAwait,
  valueGivenBy,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { calledValue } from "../../../model/values/value-of.ts";
import { reachedUnhandled } from "../dropping-paths.ts";
import { isInRecovery, isInTeardown, isUnused, readsUnder, workUnder, writes, type Step } from "./guarded-work.ts";

export type Harm =
  "logsWithoutError" | "dropsOtherKinds" | "looksLikeSuccess" | "silentWrite" | "neverRead" | "leavesCallerWaiting";

interface Drop {
  readonly handler: Handler;
  readonly body: Node;
  readonly caught: Caught;
  /** Finding the work costs the most, so each shape asks for it last. */
  readonly work: () => readonly Step[];
  readonly file: File;
  readonly sourceCode: SourceCode;
}

const awaits = (work: readonly Step[]): boolean => work.some(({ isAwaited }) => isAwaited);

const MANY_ACTIONS = 4;

/** Whether so much is done under one handler that it cannot be meant for all of it. */
const isLong = (work: readonly Step[]): boolean =>
  awaits(work) && work.filter(({ acts }) => acts).length >= MANY_ACTIONS;

/** The statements of a handler, or the expression that it is. */
function effectsOf(body: Node): Node[] {
  return stepsOf(body).map((step) => {
    // At the end of a function, `return log()` is `() => log()`.
    const result = step.type === "ReturnStatement" && isFunction(step.parent.parent) ? step.argument : undefined;
    return unwrapAwait(result ?? (step.type === "ExpressionStatement" ? step.expression : step));
  });
}

/** The call with which a handler logs, whatever happens. */
export function logCallIn(body: Node): TSESTree.CallExpression | undefined {
  return effectsOf(body).find(
    (node): node is TSESTree.CallExpression =>
      node.type === "CallExpression" && LOGS_ALOUD.test(dottedName(node.callee)),
  );
}

/** Whether a log shows data beside its words where parsing failed. The data says more than the parser would. */
function showsUnparsedInput(log: TSESTree.CallExpression, { guarded }: Handler, sourceCode: SourceCode): boolean {
  const showsData = log.arguments.slice(1).some(({ type }) => type !== "Literal");
  return showsData && guarded !== undefined && descendants(guarded, sourceCode).some(parsesData);
}

/** Whether a handler shows that it wants no reason: it names its error `_`, logs as news, or ends with its own answer. */
function isOnlyNote(log: TSESTree.CallExpression, { parameter }: Handler, body: Node): boolean {
  const exits = effectsOf(body).some((step) => isCall(step) && dottedName(step.callee) === "process.exit");
  return exits || methodName(log) === "info" || (!!parameter && lastName(parameter).startsWith("_"));
}

/** `catch (error) { log.error("Rotation failed") }` */
function logsWithoutError({ handler, body, caught, work, sourceCode }: Drop): boolean {
  const log = caught.shares.size === 0 && handler.kind !== "callback" ? logCallIn(body) : undefined;
  if (!log || isOnlyNote(log, handler, body)) return false;
  const steps = work();
  if (handler.guarded && steps.length === 0) return false;
  if (!awaits(steps) && showsUnparsedInput(log, handler, sourceCode)) return false;
  // Code that awaits fails in more ways than a fixed sentence can name.
  return awaits(steps) || SAYS_FAILED.test(log.arguments.map((item) => sourceCode.getText(item)).join(" "));
}

/** Whether a test lets every Error through. */
function acceptsAnyError(test: Node): boolean {
  if (test.type === "LogicalExpression") return test.operator === "||" && [test.left, test.right].some(acceptsAnyError);
  return test.type === "BinaryExpression" && test.operator === "instanceof" && lastName(test.right) === "Error";
}

/** Whether the statement after a `try` is there for its failure: it gives another answer, or tries the same again. */
function hasSecondChance({ site, guarded }: Handler, work: readonly Step[], sourceCode: SourceCode): boolean {
  const block = site.type === "CatchClause" ? site.parent.parent : undefined;
  const steps = block?.type === "BlockStatement" ? stepsOf(block) : [];
  const next = steps[steps.indexOf(site.parent) + 1];
  if (!next || !guarded) return false;
  if (next.type === "ReturnStatement") return stepsOf(guarded).at(-1)?.type === "ReturnStatement";
  const again = sourceCode.getText(next);
  return work.some(({ call, isAwaited }) => call && isAwaited && again.includes(sourceCode.getText(call)));
}

/** `if (error instanceof ApiError) { if (error.status === 403) …; else throw error; }` drops all that is no ApiError. */
function isMeantForTheRest(rethrow: Node, outer: Node | undefined): boolean {
  const inner = closest(rethrow, ({ type }) => type === "IfStatement");
  const isRest =
    inner?.type === "IfStatement" && inner !== outer && !!inner.alternate && contains(inner.alternate, rethrow);
  return isRest && outer?.type === "IfStatement" && !outer.alternate;
}

/** `catch (error) { if (error.status === 409) showFull() }` */
function dropsOtherKinds({ handler, body, caught, work, file, sourceCode }: Drop): boolean {
  if (handler.kind === "callback") return false;
  const steps = stepsOf(body).filter(({ type }) => type !== "VariableDeclaration");
  const isBranch = (step: Node): boolean =>
    step.type === "IfStatement" && caught.shares.has(step.test) && !acceptsAnyError(step.test);
  if (steps.length === 0 || !steps.every(isBranch)) return false;
  // A handler that picks out one failure of a read has said which one it expects.
  if (!awaits(work()) && readsUnder(handler, file).every((step) => readsDisk(step, file))) return false;
  if (hasSecondChance(handler, work(), sourceCode)) return false;
  const nodes = descendants(body, sourceCode);
  // A handler that rethrows has chosen which errors matter.
  const rethrows = nodes.filter(
    (node) => node.type === "ThrowStatement" && caught.shares.get(node.argument) === "self",
  );
  if (rethrows.length > 0)
    return steps.length === 1 && rethrows.some((rethrow) => isMeantForTheRest(rethrow, steps[0]));
  return ![...reachedUnhandled(handler, body, sourceCode)].some(
    ({ type }) => type.endsWith("Statement") && type !== "IfStatement" && type !== "BlockStatement",
  );
}

function isEmptyResult(node: Node): boolean {
  const value = unwrap(node);
  if (value.type === "ArrayExpression") return value.elements.length === 0;
  if (value.type === "ObjectExpression") return value.properties.length === 0;
  return value.type === "NewExpression" && /^(Map|Set)$/.test(dottedName(value.callee)) && value.arguments.length === 0;
}

/** Whether a step reads the disk, where nothing being there is an answer. */
function readsDisk({ call }: Step, file: File): boolean {
  const callee = call && calledValue(call, file);
  return callee?.kind === "library" && /^fs\b/.test(callee.module);
}

/** `try { return await query() } catch { return [] }` */
function looksLikeSuccess({ handler, body, work, file }: Drop): boolean {
  const [step, next] = stepsOf(body);
  const value = step && !next ? valueGivenBy(step) : undefined;
  if (!value || !isEmptyResult(value)) return false;
  // A result that nobody reads misleads nobody, and one that is kept for later or among others is optional.
  const isTaken = /^(AwaitExpression|ReturnStatement|ArrowFunctionExpression)$/.test(consumerOf(handler.site).type);
  if (handler.kind === "promise" && (!isTaken || isUnused(handler.site))) return false;
  // The body of a response is read for what it may hold.
  const loads = work().some(
    (one) => one.isAwaited && !/^(json|text)$/.test(lastName(one.callee)) && !readsDisk(one, file),
  );
  // Taken apart at once, an empty value only gives each part its default.
  const taker = consumerOf(consumerOf(handler.site));
  const isTakenApart = taker.type === "VariableDeclarator" && taker.id.type !== "Identifier";
  return loads && !isTakenApart;
}

/** Whether a step of a handler only puts state back or takes a note, which tells nobody. */
function isSilent(step: Node, sourceCode: SourceCode): boolean {
  if (step.type === "ReturnStatement") return !step.argument;
  if (step.type === "AssignmentExpression") {
    return (
      step.right.type === "Literal" &&
      (step.left.type === "Identifier" || !SHOWS_FAILURE.test(sourceCode.getText(step)))
    );
  }
  if (step.type !== "CallExpression") return false;
  const name = lastName(step.callee);
  if (ADDING_METHODS.has(name))
    return (
      receiverOf(step)?.type === "Identifier" && step.arguments.every((item) => unwrap(item).type === "Identifier")
    );
  return SETS_STATE.test(name) && !SHOWS_FAILURE.test(name) && step.arguments.every(isBooleanLiteral);
}

/** `try { await api.save(form) } catch { setBusy(false) }` */
function silentWrite({ handler, body, work, file, sourceCode }: Drop): boolean {
  return (
    handler.kind !== "callback" &&
    effectsOf(body).every((step) => isSilent(step, sourceCode)) &&
    work().some((step) => step.isAwaited && (writes(step, file) || (step.acts && DELETES.test(lastName(step.callee)))))
  );
}

/** `store.clear((err) => done())` */
function neverRead({ handler, body, caught, work, sourceCode }: Drop): boolean {
  const { kind, owner, parameter } = handler;
  if (kind !== "callback" || caught.shares.size > 0 || work().length === 0 || !isFunction(owner)) return false;
  if (parameter && lastName(parameter).startsWith("_")) return false;
  // A test of the result stands for one of the error.
  const results = variablesIn(owner.params[1] ?? null, sourceCode).flatMap(readsOf);
  const isTested = (read: Node): boolean =>
    /^(IfStatement|(Logical|Unary|Binary|Conditional)Expression)$/.test(consumerOf(read).type) ||
    memberOf(read)?.optional === true;
  return !results.some((read) => contains(body, read) && isTested(read));
}

/** `read((err, rows) => { if (err) return; callback(null, rows) })` */
function leavesCallerWaiting({ handler, body, sourceCode }: Drop): boolean {
  const [guard, { owner }] = [errorGuardOf(handler), handler];
  if (!guard || !owner) return false;
  const rest = stepsBesideLogs(body).slice(1);
  const [exit] = stepsOf(guard.consequent);
  const answers = (node: Node): boolean =>
    isCall(node) && reportsSuccess(node) && isParameterFromOutside(node.callee, owner, sourceCode);
  const leaves = exit?.type === "ReturnStatement" && !exit.argument;
  return leaves && rest.some((step) => descendants(step, sourceCode).some(answers));
}

const SHAPES: Readonly<Record<Harm, (drop: Drop) => boolean>> = {
  leavesCallerWaiting,
  neverRead,
  logsWithoutError,
  dropsOtherKinds,
  looksLikeSuccess,
  silentWrite,
};

const HARMS = Object.keys(SHAPES) as Harm[];

/** The harm that a handler does by dropping its error, where its shape shows one. */
export function harmOf(handler: Handler, body: Node, file: File): Harm | undefined {
  const { sourceCode } = file;
  const drop = {
    handler,
    body,
    caught: caughtBy(handler, sourceCode),
    work: () => workUnder(handler, file),
    file,
    sourceCode,
  };
  const harm = HARMS.find((name) => SHAPES[name](drop));
  if (!harm) return undefined;
  const isMinor = harm === "silentWrite" || harm === "logsWithoutError" ? isInRecovery : isInTeardown;
  return isMinor(handler.site) ? undefined : harm;
}

/** `try { await save(); isSaved = true; } catch {}`: the code after it can tell that the work failed. */
export function notesSuccess({ guarded, site }: Handler, sourceCode: SourceCode): boolean {
  const steps = guarded?.type === "BlockStatement" ? effectsOf(guarded).filter((step) => !isLogLine(step)) : [];
  return steps.some((step, index) => {
    const isNote = step.type === "AssignmentExpression" && (index > 0 || step.right.type !== "Literal");
    const variable = isNote ? variableOf(step.left, sourceCode) : undefined;
    const fn = closest(site, isFunction);
    const isReadAfter = (read: Node): boolean => read.range[0] > site.range[1] && closest(read, isFunction) === fn;
    return !!variable && readsOf(variable).some(isReadAfter);
  });
}

/** `try { saveDraft() } catch {}`: the function under an empty handler whose effect somebody relies on. */
export function hiddenAction(handler: Handler, file: File): Node | undefined {
  const { sourceCode } = file;
  const { site, guarded } = handler;
  // What a `then` makes of a reply is an optional value, whatever was sent for it.
  const givesValue = isCall(guarded) && methodName(guarded) === "then" && !isUnused(site);
  const work = givesValue || isInRecovery(site) || notesSuccess(handler, sourceCode) ? [] : workUnder(handler, file);
  const action = work.find((step) => writes(step, file));
  return (action ?? (isLong(work) ? work.find(({ isAwaited }) => isAwaited) : undefined))?.callee;
}
