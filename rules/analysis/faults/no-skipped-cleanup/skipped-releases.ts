import type { TSESTree } from "@typescript-eslint/utils";
import {
  CLOSES_DESCRIPTOR,
  COLLECTS,
  COMMITS,
  ENDS_CONNECTION,
  RELEASED_BY_FUNCTION,
  RELEASES,
  TIDIES,
  WAITS,
} from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { destinationOf, functionAround } from "../../model/handlers/where-a-throw-lands.ts";
import { failureOf } from "../../model/promises/how-it-fails.ts";
import { pendingPromiseIn, unhandledPromiseIn } from "../../model/promises/pending-promises.ts";
import { endsTheScript } from "../../model/resources/ends-the-script.ts";
import { statementOf } from "../../model/resources/statement-of-call.ts";
import { resolve, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  operandOf,
  receiverOf,
  unwrapAwait,
  unwrap,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { calledValue, functionCalledBy } from "../../model/values/value-of.ts";
import { handleReleasedBy, type Handle } from "./released-handle.ts";

export interface SkippedRelease extends Handle {
  readonly call: TSESTree.CallExpression;
  readonly statement: Node;
  /** The last step before the release that can fail. */
  readonly risk: Node;
  /** The process goes on after that failure, with the handle still open. */
  readonly isHarmful: boolean;
}

export const RELEASING_CALLS = new Set([...RELEASES, ...ENDS_CONNECTION, ...RELEASED_BY_FUNCTION.keys(), COMMITS]);

/** Whether a use of the handle gives something else the chance to let go of it. */
function mayReleaseElsewhere(read: Node, fn: Node | undefined, file: File): boolean {
  const around = closest(read, (node) => {
    const { parent } = node;
    return (
      node === fn || file.handlerOwnedBy.has(node) || (parent?.type === "TryStatement" && parent.finalizer === node)
    );
  });
  if (around !== fn) return true;
  const member = memberOf(read);
  const taker = callTaking(read);
  const name = lastName(member ?? taker?.callee ?? read);
  if (TIDIES.test(name)) return functionAround(read, file) !== fn || !(taker ?? callOf(member ?? read));
  const consumer = consumerOf(read);
  if (consumer.type === "AssignmentExpression" || consumer.type === "VariableDeclarator") return true;
  return taker !== undefined && COLLECTS.has(methodName(taker));
}

function canFail(promise: Node, file: File): boolean {
  const value = operandOf(promise);
  if (file.handlerAt.has(value) || (pendingPromiseIn(value, file) && !unhandledPromiseIn(value, file))) return false;
  const writes = variableOf(value, file.sourceCode)?.references.flatMap(({ writeExpr }) => writeExpr ?? []) ?? [];
  const chains = writes.map(unwrap).filter((given) => isCall(given) && dottedName(given.callee) !== "Promise.resolve");
  // A queue that grows by `queue = queue.then(…).catch(…)`.
  if (writes.length > 1 && chains.length > 0 && chains.every((chain) => file.handlerAt.has(chain))) return false;
  if (value.type !== "CallExpression") return true;
  const name = lastName(value.callee);
  if (WAITS.test(name) || RELEASING_CALLS.has(name) || file.runtimeName?.(value)?.startsWith("resultOf")) return false;
  return !functionCalledBy(value, file) || failureOf(value, file) !== undefined;
}

function riskIn(step: Node, release: Call, handle: Handle, file: File): Node | undefined {
  if (isFunction(step)) return undefined;
  const isDescriptor = lastName(release.callee) === CLOSES_DESCRIPTOR;
  return descendants(step, file.sourceCode, (node) => !isFunction(node)).find((node) => {
    const mayFail =
      node.type === "AwaitExpression"
        ? canFail(node.argument, file)
        : node.type === "ForOfStatement"
          ? node.await
          : isDescriptor &&
            isCall(node) &&
            !!node.arguments[0] &&
            lastName(node.arguments[0]) === lastName(handle.name);
    if (!mayFail || (isCall(node) && RELEASING_CALLS.has(lastName(node.callee)))) return false;
    const { handler } = destinationOf(node, file);
    return !handler || !contains(step, handler.site);
  });
}

export function exitsOnFailure(risk: Node, file: File): boolean {
  const body = destinationOf(risk, file).handler?.body;
  const isExit = (node: Node): boolean => isCall(node) && dottedName(node.callee) === "process.exit";
  return body ? descendants(body, file.sourceCode).some(isExit) : endsTheScript(risk, file);
}

/** A prompt fails only as its user ends the program, and the `write` of a stream gives no promise. */
function isMoot(risk: Node, file: File): boolean {
  const call = risk.type === "AwaitExpression" ? operandOf(risk.argument) : undefined;
  if (!isCall(call)) return false;
  const callee = calledValue(call, file);
  if (callee?.kind === "library" && callee.module.startsWith("readline")) return true;
  const maker = methodName(call) === "write" && unwrapAwait(resolve(receiverOf(call) ?? call, file.sourceCode));
  return !!maker && isCall(maker) && lastName(maker.callee).endsWith("Stream");
}

function judge(call: TSESTree.CallExpression, file: File): SkippedRelease | undefined {
  const statement = statementOf(call);
  const fn = statement && functionAround(call, file);
  if (!statement || (fn && !fn.async && lastName(call.callee) !== CLOSES_DESCRIPTOR)) return undefined;
  const handle = handleReleasedBy(call, statement, fn, file);
  if (!handle || handle.uses.some((use) => mayReleaseElsewhere(use, fn, file))) return undefined;
  for (const step of handle.steps) {
    const risk = riskIn(step, call, handle, file);
    if (risk)
      return { ...handle, call, statement, risk, isHarmful: !isMoot(risk, file) && !exitsOnFailure(risk, file) };
  }
  return undefined;
}

/** The releases that a failure would skip. Where one handle has several, or one failure skips several, it gives one. */
export function skippedReleasesIn(file: File): SkippedRelease[] {
  const found = callsNamed(file, RELEASING_CALLS).flatMap((call) => judge(call, file) ?? []);
  const seen = new Set<Node>();
  return found
    .sort((a, b) => b.call.range[0] - a.call.range[0])
    .filter(({ made, risk }) => {
      const isNew = !seen.has(made) && !seen.has(risk);
      seen.add(made).add(risk);
      return isNew;
    });
}
