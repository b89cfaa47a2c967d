import type { File } from "../../../model/handlers/file.ts";
import { destinationOf } from "../../../model/handlers/where-a-throw-lands.ts";
import { readsOf, variableOf } from "../../../model/syntax/bindings.ts";
import { nameOf } from "../../../model/syntax/function-declarations.ts";
import { callsNamed } from "../../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  isFunction,
  memberOf,
  type FunctionNode,
  type Node,
} from "../../../model/syntax/nodes.ts";
import { answersByOtherMeans, isExecutor } from "./who-waits.ts";

const MAX_CALLERS = 3;

/** A framework calls these, and has nobody to pass a failure to. */
const CALLED_BY_FRAMEWORK = /^_?(on|handle)[A-Z]|^(mounted|created|componentDid\w+)$/;

/** The places in this file that name a function, other than to export it. */
function usesOf(fn: FunctionNode, file: File): Node[] {
  const id = fn.type === "FunctionDeclaration" ? fn.id : fn.parent.type === "VariableDeclarator" ? fn.parent.id : null;
  const variable = id && variableOf(id, file.sourceCode);
  const uses = variable ? readsOf(variable) : callsNamed(file, [nameOf(fn)]).map(({ callee }) => callee);
  const isExport = ({ parent }: Node): boolean => /^(Export|Property|Assignment)/.test(parent?.type ?? "");
  return uses.filter((use) => !isExport(use) && !contains(fn, use));
}

function isRejectionReceived(promise: Node, file: File, depth: number): boolean {
  const member = memberOf(promise);
  const link = member && callOf(member);
  if (link) return file.handlerAt.has(link) || isRejectionReceived(link, file, depth);
  const isDropped = /^(ExpressionStatement|UnaryExpression|LogicalExpression)$/.test(consumerOf(promise).type);
  return !isDropped && isThrowReceived(promise, file, depth);
}

/**
 * Whether a new throw at a node reaches somebody: a handler, a caller, or whoever runs the script. From a callback or a
 * dropped promise it would end the process, or leave a caller waiting.
 */
export function isThrowReceived(node: Node, file: File, depth = 0): boolean {
  const fn = closest(node, isFunction);
  const { handler } = destinationOf(node, file);
  if (handler || !fn) return true;
  if (isExecutor(fn) && fn.async) return false;
  const run = callOf(fn) ?? (isExecutor(fn) ? callTaking(fn) : undefined);
  if (run)
    return fn.async || isExecutor(fn) ? isRejectionReceived(run, file, depth) : isThrowReceived(run, file, depth);
  if (callTaking(fn) || /^JSX/.test(fn.parent.type) || CALLED_BY_FRAMEWORK.test(nameOf(fn))) return false;
  if (answersByOtherMeans(fn, file.sourceCode)) return false;
  if (depth === MAX_CALLERS) return true;
  return usesOf(fn, file).every((use) => {
    const call = callOf(use);
    return call && (fn.async ? isRejectionReceived : isThrowReceived)(call, file, depth + 1);
  });
}
