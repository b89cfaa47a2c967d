import type { Executor } from "../../../faults/no-hanging-promise/executors.ts";
import { findVariable } from "../../../model/syntax/bindings.ts";
import {
  callOf,
  closest,
  contains,
  isFunction,
  lastName,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { mayLackCatch } from "../safety/has-catch-method.ts";
import { isFollowedByWork, stepsAfter } from "../safety/what-follows.ts";
import type { Edit } from "../text.ts";

/** Makes an edit that uses the executor's `reject` at `place`, and declares that parameter where it is missing. */
export function withReject(
  fn: FunctionNode,
  place: Node,
  sourceCode: SourceCode,
  edit: (name: string) => Edit,
): Edit | undefined {
  const [resolve, reject] = fn.params;
  const name = reject ? lastName(reject) : "reject";
  const known = findVariable(name, place, sourceCode);
  if (reject) return known?.identifiers[0] === reject ? edit(name) : undefined;
  // A new parameter must not hide a `reject` that the executor takes from outside.
  if (!resolve || known || /\breject\b/.test(sourceCode.getText(fn))) return undefined;
  const isBare = sourceCode.getTokenAfter(resolve)?.value === "=>";
  return (fixer) => [
    isBare ? fixer.replaceText(resolve, `(${lastName(resolve)}, reject)`) : fixer.insertTextAfter(resolve, ", reject"),
    ...edit(name)(fixer),
  ];
}

function resolveCallsIn({ resolves }: Executor): Node[] {
  return resolves.flatMap((read) => callOf(read) ?? []);
}

/** Turns `throw error` into `return reject(error)`. */
export function rejectInstead(node: Node, executor: Executor, sourceCode: SourceCode): Edit | undefined {
  if (node.type !== "ThrowStatement" || node.argument.type === "SequenceExpression") return undefined;
  const [keyword, first] = sourceCode.getFirstTokens(node, 2);
  const last = sourceCode.getLastToken(node, ({ value }) => value !== ";");
  if (!keyword || !first || !last || sourceCode.commentsExistBetween(keyword, first)) return undefined;
  // A `return` in an inner callback would not leave the function that the `throw` leaves.
  if (!executor.settling.has(closest(node, isFunction) ?? node)) return undefined;
  // Once a promise is resolved, `reject` does nothing, and the error would be lost.
  if (
    resolveCallsIn(executor).some((call) =>
      stepsAfter(call).some((step) => step.range[0] > call.range[0] && contains(step, node)),
    )
  )
    return undefined;
  return withReject(executor.fn, node, sourceCode, (name) => (fixer) => [
    fixer.replaceTextRange([keyword.range[0], first.range[0]], `return ${name}(`),
    fixer.insertTextAfter(last, ")"),
  ]);
}

export function catchWithReject(chain: Node, executor: Executor, sourceCode: SourceCode): Edit | undefined {
  const goesOn = (call: Node): boolean => contains(chain, call) && isFollowedByWork(call, sourceCode);
  if (mayLackCatch(chain, sourceCode) || resolveCallsIn(executor).some(goesOn)) return undefined;
  return withReject(executor.fn, chain, sourceCode, (name) => (fixer) => [
    fixer.insertTextAfter(chain, `.catch(${name})`),
  ]);
}
