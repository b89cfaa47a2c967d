import type { TSESTree } from "@typescript-eslint/utils";
import {
  AWAITING_EMITTERS,
  CAPTURES_REJECTIONS,
  CRON,
  LISTENER_ATTRIBUTE,
  LISTENER_PROPERTY,
  TIMER_MODULES,
} from "../../knowledge/facts/libraries/callback-takers.ts";
import { USER_ACTIONS } from "../../knowledge/facts/platform/web.ts";
import { callsBackFromNode } from "../../model/handlers/error-first-callbacks.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import { mayWait, timingOf } from "../../model/promises/late-callbacks.ts";
import { isReassigned, readsOf, variableOf } from "../../model/syntax/bindings.ts";
import { importOf } from "../../model/syntax/imports.ts";
import {
  consumerOf,
  lastName,
  receiverOf,
  rootOf,
  stringValue,
  withCasts,
  type Node,
} from "../../model/syntax/nodes.ts";
import { typeOf } from "../../model/types/type-of-node.ts";
import { calledValue } from "../../model/values/value-of.ts";
import { isOlderThan, takesRequestHandler } from "./is-request-handler.ts";

/** What calls a function and drops its result. An `event` is a listener of the DOM, and a `listener` any other. */
export type Slot = "timer" | "listener" | "event" | "loop" | "request" | "callback" | "attribute";

const hasAwaitingEmitter = oncePerFile(
  ({ modules, sourceCode }: File) =>
    AWAITING_EMITTERS.some((module) => modules.has(module)) || sourceCode.text.includes(CAPTURES_REJECTIONS),
);

/** Whether the object that a listener is added to looks at its promise. What a file imports counts only for an unknown one. */
function waitsForListeners(call: TSESTree.CallExpression, file: File): boolean {
  const method = calledValue(call, file);
  if (method?.kind === "library" && AWAITING_EMITTERS.includes(method.module)) return true;
  const isKnown = method?.kind === "library" && method.module !== "";
  if (isKnown) return file.sourceCode.text.includes(CAPTURES_REJECTIONS);
  return hasAwaitingEmitter(file);
}

/** Whether the types say that a function expects a promise from one of its arguments. */
function expectsPromise(given: Node, file: File): boolean {
  const typed = typeOf(given, file.sourceCode);
  const expression = typed?.services.esTreeNodeToTSNodeMap.get(given);
  const expected =
    typed && expression && typed.ts.isExpression(expression) && typed.checker.getContextualType(expression);
  const results = expected
    ? expected
        .getNonNullableType()
        .getCallSignatures()
        .map((one) => one.getReturnType())
    : [];
  return results.flatMap((type) => (type.isUnion() ? type.types : type)).some((type) => type.getProperty("then"));
}

/** A function of the project or of a framework may be named like a timer, and catch for its callback. */
function isOwnTimer({ callee }: TSESTree.CallExpression, { sourceCode }: File): boolean {
  const root = rootOf(callee);
  if (root.type === "ThisExpression") return true;
  return !!variableOf(root, sourceCode) && !TIMER_MODULES.has(importOf(root, sourceCode)?.module ?? "");
}

function slotInCall(call: TSESTree.CallExpression, given: Node, file: File): Slot | undefined {
  const { sourceCode } = file;
  const [first, second] = call.arguments;
  switch (timingOf(call)) {
    case "timer":
      return given === first && !isOwnTimer(call, file) ? "timer" : undefined;
    case "loop":
      return given === first && receiverOf(call) && !mayWait(call, sourceCode) ? "loop" : undefined;
    case "listener":
      if (given !== second) return undefined;
      if (lastName(call.callee) === "addEventListener" || USER_ACTIONS.has(stringValue(first) ?? "")) return "event";
      return receiverOf(call) && !waitsForListeners(call, file) && !expectsPromise(given, file)
        ? "listener"
        : undefined;
    default:
      if (takesRequestHandler(call, file)) return "request";
      if (file.handlerAt.get(call)?.kind !== "callback" || given !== call.arguments.at(-1)) return undefined;
      // A result that is put to use may be the callback's own promise.
      return consumerOf(call).type === "ExpressionStatement" || callsBackFromNode(call, sourceCode)
        ? "callback"
        : undefined;
  }
}

/** Whether a list is given to a route: in place or by name, whole or spread. */
function isListOfHandlers(list: Node, file: File): boolean {
  const holder = consumerOf(list);
  const isNamed = holder.type === "VariableDeclarator" && holder.id.type === "Identifier";
  const variable = isNamed ? variableOf(holder.id, file.sourceCode) : undefined;
  const uses = variable && !isReassigned(variable) ? readsOf(variable) : [list];
  return uses.some((use) => {
    const given = consumerOf(use).type === "SpreadElement" ? consumerOf(use) : use;
    // Lists that hold one another by name could lead round in a circle.
    return (use === list || consumerOf(given).type === "CallExpression") && slotOf(given, file) === "request";
  });
}

/** Where a function is given to something that will not look at what it returns. */
export function slotOf(fn: Node, file: File): Slot | undefined {
  const given = withCasts(fn);
  const consumer = consumerOf(fn);
  if (consumer.type === "CallExpression" && consumer.callee !== given) return slotInCall(consumer, given, file);
  if (consumer.type === "ArrayExpression") return isListOfHandlers(consumer, file) ? "request" : undefined;
  if (consumer.type === "NewExpression") {
    const isCron = lastName(consumer.callee) === CRON.maker && consumer.arguments[1] === given;
    return isCron && isOlderThan(CRON.catchesSince, CRON.module, file) ? "timer" : undefined;
  }
  if (consumer.type === "AssignmentExpression" && consumer.left.type === "MemberExpression") {
    return LISTENER_PROPERTY.test(lastName(consumer.left)) && !expectsPromise(given, file) ? "event" : undefined;
  }
  const attribute = consumer.type === "JSXExpressionContainer" ? consumer.parent : undefined;
  if (attribute?.type !== "JSXAttribute" || attribute.name.type !== "JSXIdentifier") return undefined;
  // A component may wait for its handler. An element of the DOM does not.
  const element = attribute.parent.name;
  const isOfDom = element.type === "JSXIdentifier" && /^[a-z]/.test(element.name);
  return isOfDom && LISTENER_ATTRIBUTE.test(attribute.name.name) ? "attribute" : undefined;
}
