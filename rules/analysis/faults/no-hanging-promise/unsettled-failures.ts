// Ways to wait that have an end for success, and none for failure.
import type { TSESTree } from "@typescript-eslint/utils";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { ALWAYS_LOAD, SUCCESS_EVENTS } from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { isHandled } from "../../model/promises/is-promise.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import {
  closest,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  stepsOf,
  stringValue,
  unwrap,
  type Node,
} from "../../model/syntax/nodes.ts";
import { dropOf, endOfChain } from "../no-unhandled-rejection/dropped-promises.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import { LOGGER_METHOD } from "../../knowledge/words/value-names.ts";
import { FRAME_NAME } from "../../knowledge/words/waiting.ts";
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
    if (node.type !== "CallExpression" || !executor.resolving.has(node) || endOfChain(node) !== node) return false;
    const consumer = consumerOf(node);
    const isResult = (consumer.type === "ReturnStatement" ? closest(consumer, isFunction) : consumer) === executor.fn;
    return resolvesInThen(node, executor) && (isResult || dropOf(node, file) !== undefined);
  });
}

export function chainsWithNoHandler(executor: Executor, file: File): TSESTree.CallExpression[] {
  return chainsIn(executor, file).filter((chain) => !isHandled(chain, file));
}

function onlyLogs(body: Node): boolean {
  const logs = (step: Node): boolean => {
    const value =
      step.type === "ExpressionStatement" ? step.expression : step.type === "ReturnStatement" ? step.argument : step;
    if (!value) return true;
    return (
      value.type === "CallExpression" && LOGGER_METHOD.test(dottedName(value.callee).split(".").slice(-2).join("."))
    );
  };
  return stepsOf(body).some((step) => step.type !== "ReturnStatement" || step.argument) && stepsOf(body).every(logs);
}

/** Whether a handler gives `reject` back, as `(error) => reject` does, and so never calls it. */
function onlyNamesReject({ body }: Handler, { settling, resolving }: Executor): boolean {
  return body?.type === "Identifier" && settling.has(body) && !resolving.has(body);
}

/** The branch of an error-first callback that leaves early for its error. */
function earlyExitOf({ body, parameter }: Handler): Node | undefined {
  const [first] = body ? stepsOf(body) : [];
  if (first?.type !== "IfStatement" || !parameter || lastName(first.test) !== lastName(parameter)) return undefined;
  const leaves = stepsOf(first.consequent).at(-1)?.type === "ReturnStatement" || (body && stepsOf(body).length === 1);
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

/** The event and its target, where a node adds a listener. */
function listenedAt(node: Node): { event: string; target: Node | undefined; listener: Node } | undefined {
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
    const name = lastName(node.left);
    return name.startsWith("on")
      ? { event: name.slice(2), target: unwrap(node.left.object), listener: node.right }
      : undefined;
  }
  if (node.type !== "CallExpression") return undefined;
  if (!LISTENER_METHODS.has(methodName(node)) && lastName(node.callee) !== "addEventListener") return undefined;
  const [event, listener] = node.arguments;
  return listener && { event: stringValue(event) ?? "", target: receiverOf(node), listener };
}

const listensForErrors = memoizeWeakly((code: Node, { sourceCode }: File) =>
  descendants(code, sourceCode).some((node) =>
    ["error", "loadend", "close", ""].includes(listenedAt(node)?.event ?? "none"),
  ),
);

function canFailToLoad(target: Node | undefined, { sourceCode }: File): boolean {
  if (!target) return false;
  const made = resolve(target, sourceCode);
  const tag = isCall(made) ? stringValue(made.arguments[0]) : undefined;
  // A server's response tells of a lost client by `close`, and not by `error`.
  const firesNoError = (name: string): boolean =>
    ALWAYS_LOAD.has(name) || FRAME_NAME.test(name) || RESPONSE_NAME.test(name);
  return ![lastName(target), lastName(made), tag ?? ""].some(firesNoError);
}

/** The listeners for success that are the promise's only way to end. */
export function waitsForSuccessAlone(executor: Executor, file: File): { node: Node; event: string }[] {
  if (executor.rejects.length > 0) return [];
  return executor.nodes.flatMap((node) => {
    const listened = executor.resolving.has(node) ? listenedAt(node) : undefined;
    if (!listened || !SUCCESS_EVENTS.has(listened.event) || !executor.resolving.has(listened.listener)) return [];
    const around = closest(executor.promise, isFunction) ?? executor.fn;
    const hasTimeout = executor.nodes.some(
      (other) => isCall(other) && lastName(other.callee) === "setTimeout" && executor.resolving.has(other),
    );
    if (hasTimeout || !canFailToLoad(listened.target, file) || listensForErrors(around, file)) return [];
    return {
      node: node.type === "AssignmentExpression" ? node.left : (node as TSESTree.CallExpression).callee,
      event: listened.event,
    };
  });
}
