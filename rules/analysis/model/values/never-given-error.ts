// Callbacks that are written to take an error, and that the function they are passed to never gives one.
import { readsOf, variableOf } from "../syntax/bindings.ts";
import {
  callOf,
  callTaking,
  consumerOf,
  isCall,
  isNullish,
  parametersOf,
  withCasts,
  type Call,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { namesakesOf } from "./namesakes.ts";
import { functionCalledBy } from "./value-of.ts";
import type { Place } from "./value.ts";
import type { File } from "../handlers/file.ts";
import type { Handler } from "../handlers/handler.ts";

/** How many functions may hand a callback on. */
const REACH = 4;

/** Whether a read only asks if there is a callback. */
function isTest(read: Node): boolean {
  const consumer = consumerOf(read);
  if (consumer.type === "LogicalExpression") return consumer.operator === "&&" && consumer.left === read;
  return /^(Unary|Binary)Expression$/.test(consumer.type) || ("test" in consumer && consumer.test === read);
}

function onlySucceeds(call: Call, callback: Node, file: File, reach: number): boolean {
  if (reach === 0) return false;
  const callee = functionCalledBy(call, file);
  const callees = callee ? [callee] : namesakesOf(call, file);
  const index = call.arguments.findIndex((item) => item === withCasts(callback));
  return callees.length > 0 && callees.every((fn) => givesNoError(fn, index, reach));
}

function givesNoError(fn: Place<FunctionNode>, index: number, reach: number): boolean {
  const parameter = parametersOf(fn.node)[index];
  const variable = parameter && variableOf(parameter, fn.file.sourceCode);
  const uses = variable ? readsOf(variable).filter((read) => !isTest(read)) : [];
  if (uses.length === 0 || /\barguments\b/.test(fn.file.sourceCode.getText(fn.node))) return false;
  return uses.every((use) => {
    const answer = callOf(use);
    if (answer) return !answer.arguments[0] || isNullish(answer.arguments[0]);
    const taker = callTaking(use);
    return taker !== undefined && onlySucceeds(taker, use, fn.file, reach - 1);
  });
}

export function isNeverGivenError({ kind, site, given }: Handler, file: File): boolean {
  return kind === "callback" && isCall(site) && given !== undefined && onlySucceeds(site, given, file, REACH);
}
