// Copies of a caught value that lose nothing, or nothing that would be missed.
import { caughtBy } from "../../model/caught-value/follow-value.ts";
import { reachedNodes } from "../../model/caught-value/what-a-condition-learns.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { failureOf } from "../../model/promises/how-it-fails.ts";
import { keepsMessageInJson } from "../../model/raising/error-classes.ts";
import { raisesIn } from "../../model/raising/find-raises.ts";
import { callTaking, contains, type Node } from "../../model/syntax/nodes.ts";
import { workUnder } from "../no-swallowed-error/harm/guarded-work.ts";

/** Whether a copy is made only once `instanceof` has shown a class whose JSON holds its message. */
export function copiesOwnFields(copy: Node, handler: Handler, body: Node, file: File): boolean {
  const { sourceCode } = file;
  const reached = reachedNodes(
    body,
    caughtBy(handler, sourceCode),
    (_, test) => {
      const isClassTest = test.type === "BinaryExpression" && test.operator === "instanceof";
      return [!(isClassTest && keepsMessageInJson(test.right, file)), true];
    },
    sourceCode,
  );
  return !reached.has(copy);
}

function raisesOwnFields(file: File): boolean {
  return raisesIn(file).some(({ value }) => value?.type === "NewExpression" && keepsMessageInJson(value.callee, file));
}

/** Whether the failure of the guarded work comes through another file, which raises errors that keep their message. */
function failsWithOwnFields(handler: Handler, file: File): boolean {
  return workUnder(handler, file).some(
    ({ call, isAwaited }) =>
      call && isAwaited && failureOf(call, file)?.path.some((step) => step.file !== file && raisesOwnFields(step.file)),
  );
}

/** Whether the same call is given the whole error beside its copy. */
function isBesideWhole(copy: Node, handler: Handler, { sourceCode }: File): boolean {
  const { shares, uses } = caughtBy(handler, sourceCode);
  return [...uses].some((use) => {
    const call = shares.get(use) === "part" || contains(use, copy) ? undefined : callTaking(use);
    return call !== undefined && call !== copy && contains(call, copy);
  });
}

/** Whether a copy most likely still says what failed. What an emitter gives is a system error, whose `code` survives. */
export function isHarmlessCopy(copy: Node, handler: Handler, file: File): boolean {
  return handler.kind === "listener" || isBesideWhole(copy, handler, file) || failsWithOwnFields(handler, file);
}
