import type { TSESTree } from "@typescript-eslint/utils";
import { COMPUTATIONS, ITERATION_METHODS } from "../../../knowledge/facts/platform/language.ts";
import { CLEANS_UP, IS_A_NICETY } from "../../../knowledge/words/function-names.ts";
import type { File } from "../../../model/handlers/file.ts";
import { optionIn } from "../../../model/resources/option-values.ts";
import { resolve, variableOf } from "../../../model/syntax/bindings.ts";
import {
  argumentOf,
  closest,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  rootOf,
  type Call,
  type Node,
} from "../../../model/syntax/nodes.ts";
import { isInTeardown, isUnused } from "./guarded-work.ts";
import { cannotFail } from "./what-work-does.ts";

/** Whether a function comes from a call that was given an `onError`, as a mutation's does. */
function reportsItself({ callee }: Call, { sourceCode }: File): boolean {
  const declared = variableOf(rootOf(callee), sourceCode)?.defs[0]?.node;
  const made = declared?.type === "VariableDeclarator" ? declared.init : undefined;
  return isCall(made) && made.arguments.some((item) => optionIn(item, "onError", sourceCode));
}

function startsWork(node: Node, file: File): boolean {
  if (node.type !== "CallExpression") return false;
  const name = lastName(node.callee);
  const callback = name === "map" ? argumentOf(node, 0) : undefined;
  if (callback && !isFunction(callback)) return !CLEANS_UP.test(lastName(callback));
  if (name === "" || COMPUTATIONS.has(name) || ITERATION_METHODS.has(name) || name === "flatMap") return false;
  if (CLEANS_UP.test(name) || IS_A_NICETY.test(name) || dottedName(node.callee).startsWith("Promise.")) return false;
  return !cannotFail(node, file);
}

/** `await Promise.allSettled(pages.map(remove))`: it starts work of its own, and none of the results is looked at. */
export function hidesFailedWork(call: TSESTree.CallExpression, file: File): boolean {
  const { sourceCode } = file;
  const [list] = call.arguments;
  if (!list || isInTeardown(call)) return false;
  const nodes = descendants(resolve(list, sourceCode), sourceCode);
  if (nodes.some((node) => isCall(node) && reportsItself(node, file))) return false;
  if (!nodes.some((node) => startsWork(node, file))) return false;
  // Code that picks out the values takes each as optional.
  const scope = closest(call, isFunction) ?? sourceCode.ast;
  return (
    isUnused(call) ||
    !descendants(scope, sourceCode).some((node) => node.range[0] > call.range[1] && lastName(node) === "value")
  );
}
