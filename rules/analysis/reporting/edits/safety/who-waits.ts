// Who is left waiting, or is told that all went well, if a failure is only logged.
import { PROMISE_METHODS } from "../../../knowledge/facts/platform/language.ts";
import { CALLBACK_NAMES } from "../../../knowledge/words/function-names.ts";
import { NEXT_HANDLER, RESPONSE_NAME } from "../../../knowledge/words/outcome-names.ts";
import { ENTRY_POINT, SCRIPT_FOLDER } from "../../../knowledge/words/cleanup-names.ts";
import { tellingPath } from "../../../model/environment/telling-path.ts";
import { readsOf, variableOf } from "../../../model/syntax/bindings.ts";
import { nameOf } from "../../../model/syntax/function-declarations.ts";
import {
  callOf,
  callTaking,
  closest,
  isFunction,
  lastName,
  methodName,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";

export interface Source {
  readonly filename: string;
  readonly sourceCode: SourceCode;
}

const CONTINUATION = new RegExp(`^(${[...CALLBACK_NAMES, NEXT_HANDLER].join("|")}|resolve|reject)$|(Callback|Cb)$`);
const COMMAND_FOLDER = /(^|\/)(_scripts|bin|binaries|cli|commands|tools|ci)\//;
const IS_A_COMMAND = /^\uFEFF?#!|\bprocess\.(argv|exit|exitCode)\b/;
const MAX_CALLERS = 3;

export function isExecutor(node: Node): node is FunctionNode {
  const taker = isFunction(node) ? callTaking(node) : undefined;
  return taker?.type === "NewExpression" && lastName(taker.callee) === "Promise";
}

/** Whether a function answers by other means than its result: by a callback, a response, or a promise that it settles. */
export function answersByOtherMeans(fn: FunctionNode, sourceCode: SourceCode): boolean {
  if (isExecutor(fn)) return true;
  const taker = callTaking(fn);
  // The parameter of a `then` is a result, even if it is named as a response is.
  const isThenStep = taker !== undefined && methodName(taker) === "then";
  return sourceCode.getScope(fn).variables.some((variable) => {
    if (CONTINUATION.test(variable.name)) return true;
    if (variable.defs[0]?.type !== "Parameter" || isThenStep) return false;
    return RESPONSE_NAME.test(variable.name) || readsOf(variable).some(callOf);
  });
}

/** Whether a node is written in such a function, however deep. */
export function hasWaiter(node: Node, sourceCode: SourceCode): boolean {
  return closest(node, (outer) => isFunction(outer) && answersByOtherMeans(outer, sourceCode)) !== undefined;
}

/** The call that runs a callback once, as the next step of the code around it. */
function stepTaking(fn: FunctionNode): Node | undefined {
  const taker = callTaking(fn);
  const name = taker ? lastName(taker.callee) : "";
  return PROMISE_METHODS.has(name) || /^(setTimeout|setImmediate|nextTick|forEach)$/.test(name) ? taker : undefined;
}

/** Whether code runs as a step of the file's own top level. */
function runsAtStart(node: Node, sourceCode: SourceCode, depth = 0): boolean {
  const fn = closest(node, isFunction);
  if (!fn || ENTRY_POINT.test(nameOf(fn))) return true;
  const step = callOf(fn) ?? stepTaking(fn);
  if (step) return runsAtStart(step, sourceCode, depth);
  const id = fn.type === "FunctionDeclaration" ? fn.id : fn.parent.type === "VariableDeclarator" ? fn.parent.id : null;
  const variable = id && depth < MAX_CALLERS ? variableOf(id, sourceCode) : undefined;
  return !!variable && readsOf(variable).some((read) => callOf(read) && runsAtStart(read, sourceCode, depth + 1));
}

/** Whether code is part of a script or a command, whose exit code is how its user learns of a failure. */
export function decidesExitCode(node: Node, file: Source): boolean {
  const path = tellingPath({ cwd: process.cwd(), filename: file.filename }, file.sourceCode.text);
  if (SCRIPT_FOLDER.test(path) || COMMAND_FOLDER.test(path) || IS_A_COMMAND.test(file.sourceCode.text)) return true;
  return !/\.(vue|svelte|astro|[jt]sx)$/.test(path) && runsAtStart(node, file.sourceCode);
}

/** Whether a log may stand in for the crash that a failure here causes. */
export function isLogEnough(node: Node, file: Source): boolean {
  return !hasWaiter(node, file.sourceCode) && !decidesExitCode(node, file);
}
