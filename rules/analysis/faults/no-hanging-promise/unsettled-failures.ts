// Ways to wait that have an end for success, and none for failure.
import type { TSESTree } from "@typescript-eslint/utils";
import { LOGGER_METHOD } from "../../knowledge/words/value-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { errorGuardOf, type Handler } from "../../model/handlers/handler.ts";
import { isHandled } from "../../model/promises/is-promise.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import {
  closest,
  consumerOf,
  dottedName,
  expressionOf,
  isFunction,
  methodName,
  receiverOf,
  stepsOf,
  unwrap,
  valueGivenBy,
  type Node,
} from "../../model/syntax/nodes.ts";
import { dropOf, endOfChain } from "../no-unhandled-rejection/dropped-promises.ts";
import type { Executor } from "./executors.ts";

function resolvesInThen(chain: Node, { resolving }: Executor): boolean {
  for (let link: Node | undefined = chain; link?.type === "CallExpression"; link = receiverOf(link)) {
    const [step] = link.arguments;
    // What `finally` does, it does for a failure too.
    if (step && resolving.has(step)) return methodName(link) === "then";
  }
  return false;
}

/** The chains that resolve the promise, and that nothing else looks at. */
function chainsIn(executor: Executor, file: File): TSESTree.CallExpression[] {
  return executor.nodes.filter((node): node is TSESTree.CallExpression => {
    if (node.type !== "CallExpression" || endOfChain(node) !== node || !resolvesInThen(node, executor)) return false;
    const consumer = consumerOf(node);
    const isResult = (consumer.type === "ReturnStatement" ? closest(consumer, isFunction) : consumer) === executor.fn;
    return isResult || dropOf(node, file) !== undefined;
  });
}

export function chainsWithNoHandler(executor: Executor, file: File): TSESTree.CallExpression[] {
  return chainsIn(executor, file).filter((chain) => !isHandled(chain, file));
}

export function onlyLogs(body: Node): boolean {
  const logs = (step: Node): boolean => {
    const value = expressionOf(step);
    if (!value) return true;
    return (
      value.type === "CallExpression" && LOGGER_METHOD.test(dottedName(value.callee).split(".").slice(-2).join("."))
    );
  };
  return stepsOf(body).some((step) => step.type !== "ReturnStatement" || step.argument) && stepsOf(body).every(logs);
}

/** Whether a handler gives `reject` back, as `(error) => reject` does, and so never calls it. */
function onlyNamesReject({ body }: Handler, { settling, resolving }: Executor): boolean {
  const [step, next] = body ? stepsOf(body) : [];
  const value = step && !next ? valueGivenBy(step) : undefined;
  return (
    !!value &&
    unwrap(value).type === "Identifier" &&
    step?.type !== "ExpressionStatement" &&
    settling.has(value) &&
    !resolving.has(value)
  );
}

/** The branch of an error-first callback that leaves early for its error. */
function earlyExitOf(handler: Handler): Node | undefined {
  const [first, { body }] = [errorGuardOf(handler), handler];
  if (!first) return undefined;
  const leaves =
    stepsOf(first.consequent).at(-1)?.type === "ReturnStatement" || (body && stepsBesideLogs(body).length === 1);
  return leaves ? first.consequent : undefined;
}

/** The handlers that stand in for the code that resolves, and settle nothing themselves. */
export function handlersThatDoNotSettle(executor: Executor, file: File): Handler[] {
  const { resolving, settling, nodes, resolves } = executor;
  const ofChains = chainsIn(executor, file).flatMap((chain) => file.handlerAt.get(chain) ?? []);
  // With a second way to resolve, such as a retry or a timeout, the wait may still end.
  const others = resolves.length === 1 ? nodes.flatMap((node) => file.handlerAt.get(node) ?? []) : [];
  return [...new Set([...ofChains, ...others])].filter((handler) => {
    const { kind, body, guarded } = handler;
    if (onlyNamesReject(handler, executor)) return true;
    if (!body || resolves.length > 1 || executor.rejects.length > 0) return false;
    if (kind === "callback") {
      const exit = earlyExitOf(handler);
      return !!exit && resolving.has(body) && !settling.has(exit) && onlyLogs(exit);
    }
    const standsIn =
      kind === "promise" ? ofChains.includes(handler) : kind === "catch" && !!guarded && resolving.has(guarded);
    return standsIn && !settling.has(body) && onlyLogs(body);
  });
}
