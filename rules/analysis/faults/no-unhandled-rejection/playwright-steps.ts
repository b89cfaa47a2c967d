// The calls of Playwright that give a promise, however its `test` and `expect` reach the file.
import type { TSESTree } from "@typescript-eslint/utils";
import {
  PAGE_ACTIONS,
  PAGE_FIXTURE,
  PLAYWRIGHT_MODULES,
  RETRYING_MATCHERS,
  WAITS_FOR_EFFECT,
} from "../../knowledge/facts/testing/async-assertions.ts";
import type { File } from "../../model/handlers/file.ts";
import { MAX_ALIASES, resolve, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  isFunction,
  lastName,
  receiverOf,
  rootOf,
  type Node,
} from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";

type CallExpression = TSESTree.CallExpression;

function isOfPlaywright(node: Node, file: File): boolean {
  const value = valueOf(node, file);
  return value?.kind === "library" && PLAYWRIGHT_MODULES.includes(value.module);
}

export function retryingMatchersIn(file: File): CallExpression[] {
  return callsNamed(file, RETRYING_MATCHERS).filter(
    (call) => consumerOf(call).type !== "AwaitExpression" && isOfPlaywright(call.callee, file),
  );
}

/** Whether an expression starts at the `page` that a test or a hook is given, as a locator of it does. */
function startsAtFixture(node: Node, file: File, depth = 0): boolean {
  const root = rootOf(node);
  const held = resolve(root, file.sourceCode);
  if (held !== root) return depth < MAX_ALIASES && startsAtFixture(held, file, depth + 1);
  const definition = variableOf(root, file.sourceCode)?.defs[0];
  if (definition?.type !== "Parameter") return false;
  const { parent } = definition.name;
  const test = parent.type === "Property" && lastName(parent.key) === PAGE_FIXTURE && callTaking(definition.node);
  return !!test && isOfPlaywright(test.callee, file);
}

function isEffectAwaited(statement: Node, file: File): boolean {
  const steps: readonly Node[] = statement.parent?.type === "BlockStatement" ? statement.parent.body : [];
  const next = steps[steps.indexOf(statement) + 1];
  return next !== undefined && callsNamed(file, WAITS_FOR_EFFECT).some((wait) => contains(next, wait));
}

export function droppedActionsIn(file: File): CallExpression[] {
  return callsNamed(file, PAGE_ACTIONS).filter((call) => {
    const [statement, receiver] = [consumerOf(call), receiverOf(call)];
    if (!receiver || statement.type !== "ExpressionStatement" || !closest(call, isFunction)?.async) return false;
    return (startsAtFixture(receiver, file) || isOfPlaywright(receiver, file)) && !isEffectAwaited(statement, file);
  });
}
