import type { TSESTree } from "@typescript-eslint/utils";
import { isDroppedByHabit } from "./analysis/faults/no-unhandled-rejection/habits.ts";
import { isStartedKnowingly } from "./analysis/faults/no-unhandled-rejection/is-left-on-purpose.ts";
import { ANSWERS_FETCH_EVENT } from "./analysis/knowledge/facts/libraries/promise-apis.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { functionAround, wrapperAround } from "./analysis/model/handlers/where-a-throw-lands.ts";
import { lateCallbacksIn } from "./analysis/model/promises/late-callbacks.ts";
import { pendingPromiseIn, unhandledPromiseIn } from "./analysis/model/promises/pending-promises.ts";
import { resultOfCallback } from "./analysis/model/promises/result-of-callback.ts";
import { asyncWorkInSyncRunners } from "./analysis/model/promises/sync-runners.ts";
import { resolveFunction } from "./analysis/model/syntax/bindings.ts";
import { isLogLine } from "./analysis/model/syntax/log-lines.ts";
import {
  closest,
  contains,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  operandOf,
  receiverOf,
  returnedValues,
  stepsOf,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "./analysis/model/syntax/nodes.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOfCode } from "./analysis/reporting/describe-handler.ts";
import {
  REMEDIES,
  suggestAwait,
  suggestTwin,
  type Remedy,
} from "./analysis/reporting/edits/choices/no-ineffective-try.ts";
import type { Suggestions } from "./analysis/reporting/edits/choices/offer.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";

type Options = [{ report?: Report }];
type MessageId = "unawaited" | "handedOver" | "cleanup" | "asyncLoop" | "later" | "syncWrapper" | Remedy;

/** The nodes that run as part of a block, and are not guarded again inside it. */
function directlyIn(block: Node, file: File): Node[] {
  return descendants(block, file.sourceCode, (node) =>
    isFunction(node)
      ? !file.handlerGuarding.has(node) && wrapperAround(node, file)?.wrapper === "attempt"
      : node.type !== "BlockStatement" || !file.handlerGuarding.has(node),
  );
}

/** Work that an inner handler starts is its answer to a failure, which the outer guard was not written for. */
function isInInnerHandler(node: Node, block: Node, file: File): boolean {
  return node !== block && closest(node, (outer) => outer === block || file.handlerOwnedBy.has(outer)) !== block;
}

function lastAssignmentIn(block: Node | undefined): TSESTree.AssignmentExpression | undefined {
  const last = block && stepsOf(block).at(-1);
  return last?.type === "ExpressionStatement" && last.expression.type === "AssignmentExpression"
    ? last.expression
    : undefined;
}

/** The values that the handler's would stand in for: what the block returns, or assigns to the same variable. */
function resultsOf(block: Node, { body }: Handler, nodes: readonly Node[]): Node[] {
  if (block.type !== "BlockStatement") return [block];
  const [tried, fallback] = [block, body].map(lastAssignmentIn);
  if (tried && fallback && dottedName(tried.left) === dottedName(fallback.left)) return [tried.right];
  const fn = closest(block, isFunction);
  return nodes.flatMap((node) =>
    node.type === "ReturnStatement" && node.argument && closest(node, isFunction) === fn ? [node.argument] : [],
  );
}

function isBeforeFinally(node: Node): boolean {
  const runsFinally = (outer: Node): boolean =>
    outer.type === "TryStatement" && !!outer.finalizer && !contains(outer.finalizer, node);
  return closest(node, (outer) => isFunction(outer) || runsFinally(outer))?.type === "TryStatement";
}

/** Whether a `using` declaration is still to be disposed of at this node. */
function isAfterUsing(statement: Node): boolean {
  for (let node = statement; node.parent && !isFunction(node); node = node.parent) {
    const isUsing = (item: Node): boolean =>
      item.type === "VariableDeclaration" && item.kind.endsWith("using") && item.range[1] <= node.range[0];
    if (node.parent.type === "BlockStatement" && node.parent.body.some(isUsing)) return true;
  }
  return false;
}

/** Where `await` is not possible, a `try` may be there only for what fails before the promise is made. */
function isMeantForRejection(
  promise: Node,
  { body }: Handler,
  nodes: readonly Node[],
  sourceCode: SourceCode,
): boolean {
  const rejects =
    body && descendants(body, sourceCode).some((node) => isCall(node) && lastName(node.callee) === "reject");
  if (rejects || !isCall(promise)) return false;
  const chain: Node[] = [promise];
  let start = promise;
  while (methodName(start) === "then") {
    const receiver = receiverOf(start);
    if (!isCall(receiver)) return false;
    chain.push((start = receiver));
  }
  // What a chain starts with may throw at once, unless it is `fetch` or an async function.
  if (start !== promise && dottedName(start.callee) !== "fetch" && !resolveFunction(start.callee, sourceCode)?.async)
    return false;
  return nodes.every((node) => !isCall(node) || chain.includes(node) || isLogLine(node));
}

function guardName({ wrapper, seesRejections }: Handler): string {
  return `\`${wrapper ?? "try"}${seesRejections ? "Async" : ""}\``;
}

export default createFileRule<Options, MessageId>({
  name: "no-ineffective-try",
  meta: {
    type: "problem",
    docs: { description: "Disallow failures that the `try` or wrapper around them cannot see" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report a dropped promise that handles most of its failures, or has a comment.",
          ),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      unawaited: "This promise is not awaited, so its rejection skips the {{guard}}. Add `await`.",
      handedOver: "`respondWith` takes this promise over, so its rejection skips the {{guard}}. Give it a `.catch()`.",
      cleanup: "This promise is not awaited, so `{{keyword}}` cleans up before it settles. Add `await`.",
      asyncLoop: "`{{method}}` does not wait, so a rejection here skips the {{guard}}. Use `for…of`.",
      later: "This runs after the {{guard}} has ended, so nothing catches its error. Catch it inside.",
      syncWrapper: "`{{wrapper}}` does not see the rejection of this async function. Use `{{wrapper}}Async`.",
      ...REMEDIES,
    },
  },
  leads: { kinds: ["tries", "asyncFunctions"] },
  order: "first",
  create(context, [options]) {
    const { sourceCode } = context;
    const reported = new Set<Node>();

    function report(
      node: Node,
      messageId: MessageId,
      data: Record<string, string>,
      suggest: Suggestions<Remedy> = [],
    ): void {
      if (reported.has(node)) return;
      reported.add(node);
      claims.add(node);
      context.report({ loc: isFunction(node) ? headOfCode(node, sourceCode) : node.loc, messageId, data, suggest });
    }

    function reportPromise(promise: Node, messageId: MessageId, data: Record<string, string>, file: File): void {
      report(promise, messageId, data, suggestAwait(promise, file));
    }

    function checkGuard(handler: Handler, guarded: Node, file: File): void {
      const { wrapper, seesRejections, site } = handler;
      const fn = wrapper ? resolveFunction(guarded, sourceCode) : undefined;
      if (wrapper && isCall(site) && fn?.async && !fn.generator && !seesRejections) {
        return report(guarded, "syncWrapper", { wrapper }, suggestTwin(site, wrapper, file));
      }
      if (wrapper && fn !== guarded) return;
      const block = fn?.body ?? guarded;
      const guard = guardName(handler);
      const nodes = directlyIn(block, file);
      for (const node of nodes) {
        const [answer] =
          node.type === "CallExpression" && methodName(node) === ANSWERS_FETCH_EVENT ? node.arguments : [];
        if (answer && unhandledPromiseIn(answer, file)) report(answer, "handedOver", { guard });
        const promise = node.type === "ExpressionStatement" ? unhandledPromiseIn(node.expression, file) : undefined;
        if (!promise || promise.type === "AssignmentExpression" || isInInnerHandler(promise, block, file)) continue;
        if (options.report === "all" || !isStartedKnowingly(promise, file))
          reportPromise(promise, "unawaited", { guard }, file);
      }
      if (seesRejections) return;
      const isInAsync = (wrapper ?? "attempt") === "attempt" && functionAround(site, file)?.async === true;
      for (const result of resultsOf(block, handler, nodes)) {
        // An async function awaits whatever thenable it returns, such as a query.
        const promise = unhandledPromiseIn(result, file, isInAsync);
        if (options.report === "harmful" && isCall(promise) && isDroppedByHabit(promise, file)) continue;
        if (promise && (isInAsync || isMeantForRejection(operandOf(promise), handler, nodes, sourceCode))) {
          reportPromise(promise, "unawaited", { guard }, file);
        }
      }
    }

    function checkCleanup(fn: FunctionNode, file: File): void {
      if (!/finally|using\s/.test(sourceCode.getText(fn))) return;
      for (const result of returnedValues(fn, sourceCode)) {
        const keyword = isBeforeFinally(result) ? "finally" : isAfterUsing(result) && "using";
        const promise = keyword && (pendingPromiseIn(result, file, true) ?? resultOfCallback(result, fn, file));
        if (promise) reportPromise(promise, "cleanup", { keyword }, file);
      }
    }

    return (file) => {
      for (const [guarded, handler] of file.handlerGuarding) {
        if (handler.kind !== "promise") checkGuard(handler, guarded, file);
      }
      for (const { call, callback, timing, handler } of lateCallbacksIn(file)) {
        report(callback, timing === "loop" ? "asyncLoop" : "later", {
          method: lastName(call.callee),
          guard: guardName(handler),
        });
      }
      for (const { call, wrapper, given } of asyncWorkInSyncRunners(file))
        report(given, "syncWrapper", { wrapper }, suggestTwin(call, wrapper, file));
      const mayCleanUp =
        file.asyncFunctions.length > 0 &&
        (file.tries.some(({ finalizer }) => finalizer) || sourceCode.text.includes("using"));
      if (mayCleanUp) for (const fn of file.asyncFunctions) checkCleanup(fn, file);
    };
  },
});
