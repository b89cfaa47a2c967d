import type { TSESTree } from "@typescript-eslint/utils";
import {
  closest,
  contains,
  descendants,
  isCall,
  isFunction,
  lastName,
  methodName,
  unwrap,
  withCasts,
  type Node,
} from "./analysis/ast.ts";
import { resolveFunction } from "./analysis/bindings.ts";
import { LISTENER_METHODS, TIMERS } from "./analysis/callbacks.ts";
import { createRule } from "./analysis/create-rule.ts";
import { surround, type Edit } from "./analysis/edits.ts";
import { fileOf, type File } from "./analysis/file.ts";
import { destinationOf, functionAround, wrapperAround } from "./analysis/guards.ts";
import type { Handler } from "./analysis/handlers.ts";
import { canReject, unhandledPromiseIn } from "./analysis/promises.ts";

type MessageId = "unawaited" | "cleanup" | "asyncLoop" | "later" | "syncWrapper" | "await";

/** The nodes that run as part of a block, and are not guarded again inside it. */
function directlyIn(block: Node, file: File): Node[] {
  return descendants(block, file.sourceCode, (node) =>
    isFunction(node)
      ? !file.handlerGuarding.has(node) && wrapperAround(node, file)?.wrapper === "attempt"
      : node.type !== "BlockStatement" || !file.handlerGuarding.has(node),
  );
}

/** What a block returns; a concise arrow's expression is returned too. */
function resultsOf(block: Node, nodes: readonly Node[]): Node[] {
  if (block.type !== "BlockStatement") return [block];
  const fn = closest(block, isFunction);
  return nodes.flatMap((node) =>
    node.type === "ReturnStatement" && node.argument && closest(node, isFunction) === fn ? [node.argument] : [],
  );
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

export default createRule<[], MessageId>({
  name: "no-ineffective-try",
  meta: {
    type: "problem",
    docs: { description: "Disallow failures that the `try` or wrapper around them cannot see" },
    hasSuggestions: true,
    schema: [],
    messages: {
      unawaited:
        "This promise is not awaited, so its rejection goes past the {{guard}}. Await it, or give it a `.catch()`.",
      cleanup: "This promise is not awaited, so `{{keyword}}` cleans up before it settles. Await it.",
      asyncLoop:
        "`{{method}}` does not wait for an async callback, so its rejections go past the {{guard}}. Use `for…of`, or `await Promise.all(items.map(…))`.",
      later:
        "This callback runs after the {{guard}} has ended, so nothing catches what it throws. Handle the error inside the callback.",
      syncWrapper: "`{{wrapper}}` does not see the rejection of this async function. Use `{{wrapper}}Async`.",
      await: "Add `await`.",
    },
  },
  create(context) {
    const { sourceCode } = context;
    const reported = new Set<Node>();

    function report(node: Node, messageId: MessageId, data: Record<string, string>, fix?: Edit): void {
      if (reported.has(node)) return;
      reported.add(node);
      const loc = isFunction(node) ? { start: node.loc.start, end: node.body.loc.start } : node.loc;
      context.report({ loc, messageId, data, suggest: fix ? [{ messageId: "await", fix }] : [] });
    }

    function reportPromise(promise: Node, messageId: MessageId, data: Record<string, string>): void {
      const canAwait = closest(promise, isFunction)?.async ?? sourceCode.ast.sourceType === "module";
      // A cast describes the promise, so `await` has to go outside it.
      const outer = withCasts(promise);
      const isTight = !/^TS(As|Satisfies)Expression$/.test(outer.type);
      const fix = surround(outer, isTight ? "await " : "await (", isTight ? "" : ")", sourceCode);
      report(promise, messageId, data, canAwait ? fix : undefined);
    }

    function checkCallback(call: TSESTree.CallExpression, guard: string, nodes: readonly Node[], file: File): void {
      const name = lastName(call.callee);
      const isLoop =
        methodName(call) === "forEach" || (methodName(call) === "map" && call.parent.type === "ExpressionStatement");
      const isListener = LISTENER_METHODS.has(methodName(call));
      if (!isLoop && !isListener && !TIMERS.has(name)) return;
      const given = call.arguments[isListener ? 1 : 0];
      if (!given) return;
      const wrapper = file.handlerAt.get(unwrap(given));
      const fn = wrapper ? wrapper.owner : resolveFunction(given, sourceCode);
      if (!isFunction(fn)) return;
      const isAsync = wrapper ? wrapper.seesRejections : fn.async;
      const throws = descendants(fn, sourceCode).some(
        (node) => node.type === "ThrowStatement" && destinationOf(node, file).leaves === (wrapper?.site ?? fn),
      );
      const fails = throws || (isAsync && !isListener && !wrapper && canReject(fn, file));
      if (!fails) return;
      if (isLoop) {
        if (isAsync) report(unwrap(given), "asyncLoop", { method: name, guard });
        return;
      }
      // An event that is emitted inside the block calls its listeners there.
      if (isListener && nodes.some((node) => isCall(node) && methodName(node) === "emit")) return;
      report(unwrap(given), "later", { guard });
    }

    function checkGuard(handler: Handler, guarded: Node, file: File): void {
      const { wrapper, seesRejections, site } = handler;
      const fn = wrapper ? resolveFunction(guarded, sourceCode) : undefined;
      if (wrapper && fn?.async && !fn.generator && !seesRejections) return report(guarded, "syncWrapper", { wrapper });
      if (wrapper && fn !== guarded) return;
      const block = fn?.body ?? guarded;
      const guard = wrapper ? `\`${wrapper}${seesRejections ? "Async" : ""}\`` : "`try`";
      const nodes = directlyIn(block, file);
      for (const node of nodes) {
        if (node.type === "CallExpression") checkCallback(node, guard, nodes, file);
        const promise = node.type === "ExpressionStatement" ? unhandledPromiseIn(node.expression, file) : undefined;
        if (promise && promise.type !== "AssignmentExpression") reportPromise(promise, "unawaited", { guard });
      }
      if (seesRejections) return;
      const isInAsync = (wrapper ?? "attempt") === "attempt" && functionAround(site, file)?.async === true;
      for (const result of resultsOf(block, nodes)) {
        const promise = unhandledPromiseIn(result, file);
        if (promise && (isInAsync || isMeantForRejection(promise, handler, nodes)))
          reportPromise(promise, "unawaited", { guard });
      }
    }

    /** Where `await` is not possible, a `try` may be there only for what fails before the promise is made. */
    function isMeantForRejection(promise: Node, { body }: Handler, nodes: readonly Node[]): boolean {
      const rejects =
        body && descendants(body, sourceCode).some((node) => isCall(node) && lastName(node.callee) === "reject");
      return (
        !rejects &&
        isCall(promise) &&
        methodName(promise) !== "then" &&
        nodes.every((node) => !isCall(node) || node === promise)
      );
    }

    function checkCleanup({ argument }: TSESTree.ReturnStatement, hasUsing: boolean, file: File): void {
      if (!argument || !closest(argument, isFunction)?.async) return;
      const boundary = closest(
        argument,
        (node) =>
          isFunction(node) ||
          (node.type === "TryStatement" && node.finalizer !== null && !contains(node.finalizer, argument)),
      );
      const keyword =
        boundary?.type === "TryStatement" ? "finally" : hasUsing && isAfterUsing(argument) ? "using" : undefined;
      const promise = keyword && unhandledPromiseIn(argument, file);
      if (promise) reportPromise(promise, "cleanup", { keyword });
    }

    return {
      "Program:exit"() {
        const file = fileOf(context);
        for (const [guarded, handler] of file.handlerGuarding)
          if (handler.kind !== "promise") checkGuard(handler, guarded, file);
        const hasUsing = /\busing\s+[\w$]+\s*[:=]/.test(sourceCode.text);
        if (hasUsing || file.tries.some(({ finalizer }) => finalizer))
          for (const statement of file.returns) checkCleanup(statement, hasUsing, file);
      },
    };
  },
});
