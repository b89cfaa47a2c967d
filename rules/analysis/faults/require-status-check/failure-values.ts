// Failures that a client gives as a field of its result.
import {
  AFTER_FROM,
  AWS_MODULE,
  BATCHES,
  ERROR_FIELDS,
  GIVE_ERROR,
  MAKES_IT_THROW,
  OTHER_ENDINGS,
} from "../../knowledge/facts/libraries/failure-values.ts";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import type { File } from "../../model/handlers/file.ts";
import { usesOf } from "../../model/resources/follow-resource.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { callOf, consumerOf, isCall, lastName, memberOf, methodName, receiverOf } from "../../model/syntax/nodes.ts";
import type { Call, Node } from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";
import { ignoresStatus, type UnreadStatus, type Verdict } from "./verdict.ts";
import { callLinkedBy, linkFor } from "../../model/syntax/relays.ts";

export const VALUE_METHODS: ReadonlySet<string> = new Set([
  ...AFTER_FROM,
  ...[...OTHER_ENDINGS].map((ending) => ending.replace(/.*\./, "")),
  ...BATCHES.keys(),
]);

/** A call with those that refine it, as `.eq("id", id)` and `.promise()` do. */
function chainFrom(call: Call): Call[] {
  const member = memberOf(linkFor(call));
  const next = member && !PROMISE_METHODS.has(lastName(member)) ? callOf(member) : undefined;
  return next ? [call, ...chainFrom(next)] : [call];
}

function isWaitedFor(call: Node): boolean {
  return consumerOf(call).type === "AwaitExpression" || PROMISE_METHODS.has(lastName(memberOf(call) ?? call));
}

function looksLikeQuery(call: Call): boolean {
  const [name, receiver] = [methodName(call), receiverOf(call)];
  if (!receiver) return false;
  if (AFTER_FROM.has(name)) return [callLinkedBy(receiver)].some((made) => isCall(made) && methodName(made) === "from");
  return OTHER_ENDINGS.has(name) || OTHER_ENDINGS.has(`${lastName(receiver)}.${name}`);
}

function judgeQuery(call: Call, file: File): Verdict {
  const callee = looksLikeQuery(call) ? valueOf(call.callee, file) : undefined;
  if (callee?.kind !== "library") return undefined;
  const entry = GIVE_ERROR.find(({ modules, path }) => modules.test(callee.module) && path.test(callee.name));
  const chain = chainFrom(call);
  const last = chain.at(-1) ?? call;
  if (!entry || !isWaitedFor(last) || chain.some((link) => methodName(link) === MAKES_IT_THROW)) return undefined;
  const uses = usesOf({ value: last }, file);
  if (!ignoresStatus(uses, ERROR_FIELDS)) return undefined;
  // Code that reads `data` finds it null.
  return { shape: "value", field: "error", isHarmful: entry.isWrite && uses.members.length === 0 };
}

/** The operation that a call runs, as a method or as `send(new OperationCommand())`, and what shows it to be AWS's. */
function operationOf(call: Call, { sourceCode }: File): [string, Node] {
  const [given] = methodName(call) === "send" ? call.arguments : [];
  const command = given && resolve(given, sourceCode);
  if (command?.type !== "NewExpression") return [methodName(call), call.callee];
  const name = lastName(command.callee).replace(/Command$/, "");
  return [name.charAt(0).toLowerCase() + name.slice(1), command.callee];
}

function judgeBatch(call: Call, file: File): Verdict {
  const [operation, witness] = operationOf(call, file);
  const fields = BATCHES.get(operation);
  const source = fields && valueOf(witness, file);
  if (!fields || source?.kind !== "library" || !AWS_MODULE.test(source.module)) return undefined;
  const last = chainFrom(call).at(-1) ?? call;
  if (!isWaitedFor(last) || !ignoresStatus(usesOf({ value: last }, file), fields)) return undefined;
  // What is not deleted or put off stays where it was, and so is not lost.
  return { shape: "batch", field: fields[0], isHarmful: !/^(delete|change)/.test(operation) };
}

export function unreadFailuresIn(file: File): UnreadStatus[] {
  const usesAws = [...file.modules].some((module) => AWS_MODULE.test(module ?? ""));
  return callsNamed(file, VALUE_METHODS).flatMap((call) => {
    const verdict =
      judgeQuery(call, file) ?? (usesAws || methodName(call) !== "send" ? judgeBatch(call, file) : undefined);
    return verdict ? { call, ...verdict } : [];
  });
}
