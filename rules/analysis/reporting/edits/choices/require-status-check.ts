import { isExamined } from "../../../faults/require-status-check/is-failure-noticed.ts";
import type { UnreadStatus } from "../../../faults/require-status-check/verdict.ts";
import { TIDIES } from "../../../knowledge/words/cleanup-names.ts";
import type { File } from "../../../model/handlers/file.ts";
import { destinationOf } from "../../../model/handlers/where-a-throw-lands.ts";
import { usesOf } from "../../../model/resources/follow-resource.ts";
import {
  contains,
  isBooleanLiteral,
  lastName,
  stringValue,
  withCasts,
  type Call,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { addUseOfResult } from "../add-statement.ts";
import { isThrowReceived } from "../safety/is-throw-received.ts";
import { callsIn, stepsAfter } from "../safety/what-follows.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { check: "Throw when the status is a failure." };

/** Requests for which a status outside 200 to 299 is an answer. */
const EXPECTS_OTHER_STATUS = /["'](manual|no-cors|HEAD)["']|if-(none-match|modified-since)|graphql/i;

/** Commands that answer no with their exit code. */
const ANSWERS_BY_EXIT_CODE = /^([ep]?grep|rg|diff|cmp|which|where|test|lsof|outdated|audit|--exit-code|--quiet|--get)$/;

/** Whether a throw would skip a step that puts things back, such as `setBusy(false)`. */
function skipsCleanUp(call: Call, file: File): boolean {
  const guarded = destinationOf(call, file).handler?.guarded;
  return stepsAfter(call)
    .filter((step) => !guarded || contains(guarded, step))
    .flatMap((step) => callsIn(step, file.sourceCode))
    .some(({ callee, arguments: given }) => TIDIES.test(lastName(callee)) || given.some(isBooleanLiteral));
}

/** Writes the statement that throws for a failed call, where its result is there to be tested. */
function checkFor({ call, shape }: UnreadStatus, sourceCode: SourceCode): ((name: string) => string) | undefined {
  if (shape === "output" || shape === "command") {
    const words = call.arguments.flatMap((given) => (given.type === "ArrayExpression" ? given.elements : given));
    if (words.some((word) => ANSWERS_BY_EXIT_CODE.test(stringValue(word ?? undefined) ?? ""))) return undefined;
    return (name) => `if (${name}.status !== 0) throw ${name}.error ?? new Error(\`Exit status \${${name}.status}\`)`;
  }
  if (withCasts(call).parent?.type !== "AwaitExpression" || (shape !== "body" && shape !== "write")) return undefined;
  if (EXPECTS_OTHER_STATUS.test(sourceCode.getText(call))) return undefined;
  return (name) => `if (!${name}.ok) throw new Error(\`HTTP status \${${name}.status}\`)`;
}

/** Whether a read of the body has a handler of its own, which shows that other answers are expected. */
function expectsOtherBody(call: Call, file: File): boolean {
  return usesOf({ value: call }, file).members.some(
    (member) => member.call && member.file.handlerGuarding.has(member.call),
  );
}

export function suggestCheck(unread: UnreadStatus, file: File): Suggestions<"check"> {
  const { call } = unread;
  const check = checkFor(unread, file.sourceCode);
  if (!check || !isThrowReceived(call, file) || isExamined(call, file.sourceCode) || skipsCleanUp(call, file))
    return [];
  if (expectsOtherBody(call, file)) return [];
  return offer("check", addUseOfResult(call, check, file.sourceCode));
}
