import type { TSESTree } from "@typescript-eslint/utils";
import { effectOf, isLog } from "./analysis/faults/no-false-success/handler-steps.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import { destinationOf, wrapperAround } from "./analysis/model/handlers/where-a-throw-lands.ts";
import { throwsSignal } from "./analysis/model/raising/framework-signals.ts";
import { isBehindFlag } from "./analysis/model/raising/is-error-pending.ts";
import { isClass, isReassigned, resolveFunction, variableOf } from "./analysis/model/syntax/bindings.ts";
import { callsNamed } from "./analysis/model/syntax/landmarks.ts";
import { isLogLine } from "./analysis/model/syntax/log-lines.ts";
import {
  closest,
  contains,
  descendants,
  dottedName,
  isFunction,
  isLoop,
  isNullish,
  lastName,
  methodName,
  receiverOf,
  returnedValues,
  stepsOf,
  unwrapAwait,
  type Node,
} from "./analysis/model/syntax/nodes.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption } from "./analysis/reporting/report-option.ts";

const CAN_THROW = /^(ThrowStatement|(Call|New|Await|Yield|TaggedTemplate|Member)Expression)$/;

/** An error is pending in `finally` unless a catch clause takes it and cannot fail itself. */
function mayHavePendingError({ handler }: TSESTree.TryStatement, { sourceCode }: File): boolean {
  return (
    !handler || descendants(handler, sourceCode, (node) => !isLogLine(node)).some(({ type }) => CAN_THROW.test(type))
  );
}

function targetOf(jump: TSESTree.BreakStatement | TSESTree.ContinueStatement): Node | undefined {
  return closest(jump, (node) =>
    jump.label
      ? node.type === "LabeledStatement" && node.label.name === jump.label.name
      : isLoop(node) || (node.type === "SwitchStatement" && jump.type === "BreakStatement"),
  );
}

/** The `return`, `throw`, `break` and `continue` statements that leave `block`. */
function jumpsOutOf(block: Node, file: File): Node[] {
  const enters = (node: Node): boolean =>
    !isClass(node) && (!isFunction(node) || wrapperAround(node, file)?.wrapper === "attempt");
  return descendants(block, file.sourceCode, enters).filter((node) => {
    if (node.type === "ReturnStatement") return closest(node, isFunction) === closest(block, isFunction);
    if (node.type === "BreakStatement" || node.type === "ContinueStatement")
      return !contains(block, targetOf(node) ?? block);
    if (node.type !== "ThrowStatement") return false;
    const { handler } = destinationOf(node, file);
    return !handler || !contains(block, handler.site);
  });
}

/** Whether a jump throws the error of a catch clause around the `try`, so that the first failure wins over a later one. */
function rethrowsEarlier(jump: Node, statement: Node, { sourceCode }: File): boolean {
  const variable = jump.type === "ThrowStatement" ? variableOf(jump.argument, sourceCode) : undefined;
  const clause = variable && !isReassigned(variable) ? variable.defs[0]?.node : undefined;
  return clause?.type === "CatchClause" && contains(clause, statement);
}

/** What makes the callback of a promise's `.finally()` fail. What it returns is otherwise ignored. */
function failuresOf(callback: Node, file: File): Node[] {
  const fn = resolveFunction(callback, file.sourceCode);
  if (!fn || !contains(callback, fn)) return [];
  const rejections = returnedValues(fn, file.sourceCode).filter((value) => {
    const call = unwrapAwait(value);
    return call.type === "CallExpression" && dottedName(call.callee) === "Promise.reject";
  });
  return [...jumpsOutOf(fn.body, file).filter(({ type }) => type === "ThrowStatement"), ...rejections];
}

/** Whether a promise comes from a `catch` whose handler only logs and gives a plain value, so that it cannot reject. */
function isSettledByHandler(promise: Node | undefined, file: File): boolean {
  const body = promise && file.handlerAt.get(promise)?.body;
  const cannotFail = (step: Node): boolean => {
    const effect = effectOf(step);
    const isResolved = effect.type === "CallExpression" && dottedName(effect.callee) === "Promise.resolve";
    const [value] = isResolved ? effect.arguments : [effect];
    return !value || value.type === "Literal" || isNullish(value) || isLog(step, file);
  };
  return !!body && stepsOf(body).every(cannotFail);
}

/** The calls, such as `redirect`, that end a `finally` by throwing, where that undoes what a failure has led to. */
function signalsIn({ handler, finalizer }: TSESTree.TryStatement, file: File): TSESTree.CallExpression[] {
  if (!finalizer || (handler && !jumpsOutOf(handler.body, file).some(givesFailure))) return [];
  const calls = finalizer.body.map(effectOf).filter((effect) => effect.type === "CallExpression");
  return calls.filter((call) => throwsSignal(call, file.sourceCode));
}

function givesFailure(jump: Node): boolean {
  return jump.type === "ThrowStatement" || (jump.type === "ReturnStatement" && jump.argument !== null);
}

export default createFileRule({
  name: "no-unsafe-finally",
  meta: {
    type: "problem",
    docs: { description: "Disallow jumps out of `finally` that discard a pending error" },
    schema: [
      {
        type: "object",
        properties: { report: reportOption("Whether to report in every file, or to leave out examples and the like.") },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      discards: "This `{{keyword}}` in `finally` discards any error on its way out. Move it after the `try`.",
      signal: "`{{name}}` throws, so in `finally` it discards the outcome of a failure. Move it after the `try`.",
      replaces: "Failing in `finally` replaces any error on its way out. Log this failure, or throw it later.",
    },
  },
  leads: { kinds: ["tries"], calls: ["finally"] },
  create(context) {
    return (file) => {
      // A set, as one jump can leave several nested blocks.
      const jumps = new Set<Node>();
      for (const statement of file.tries) {
        for (const node of signalsIn(statement, file))
          context.report({ node, messageId: "signal", data: { name: lastName(node.callee) } });
        if (!statement.finalizer || !mayHavePendingError(statement, file)) continue;
        for (const jump of jumpsOutOf(statement.finalizer, file))
          if (!isBehindFlag(jump, statement, file.sourceCode) && !rethrowsEarlier(jump, statement, file))
            jumps.add(jump);
      }
      for (const call of callsNamed(file, ["finally"])) {
        const [callback] = call.arguments;
        if (!callback || methodName(call) !== "finally" || isSettledByHandler(receiverOf(call), file)) continue;
        for (const jump of failuresOf(callback, file)) jumps.add(jump);
      }
      for (const node of jumps) {
        const keyword = /^(Return|Break|Continue)Statement$/.exec(node.type)?.[1]?.toLowerCase();
        if (keyword) context.report({ node, messageId: "discards", data: { keyword } });
        else context.report({ node, messageId: "replaces" });
      }
    };
  },
});
