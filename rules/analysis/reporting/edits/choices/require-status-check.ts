import type { UnreadStatus } from "../../../faults/require-status-check/unread-statuses.ts";
import { TIDIES } from "../../../knowledge/words/cleanup-names.ts";
import type { File } from "../../../model/handlers/file.ts";
import { destinationOf } from "../../../model/handlers/where-a-throw-lands.ts";
import { readsOf } from "../../../model/syntax/bindings.ts";
import {
  closest,
  consumerOf,
  contains,
  isBooleanLiteral,
  lastName,
  stringValue,
  type Call,
  type Node,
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

const MAX_STEPS_FROM_RESULT = 2;

function isTested(read: Node): boolean {
  const isTest = (node: Node): boolean =>
    lastName(node) === "catch" ||
    node.type === "LogicalExpression" ||
    node.type === "ChainExpression" ||
    ("test" in node && !!node.test && contains(node.test, read));
  const found = closest(read, (node) => isTest(node) || node.type.endsWith("Statement"));
  return found !== undefined && isTest(found);
}

/** Whether the code tests what it makes of a result, and so may have its own answer to a failure. */
function isExamined(value: Node, sourceCode: SourceCode, depth = 0): boolean {
  const declarator = closest(value, ({ type }) => type === "VariableDeclarator" || type.endsWith("Statement"));
  if (declarator?.type !== "VariableDeclarator" || depth > MAX_STEPS_FROM_RESULT) return false;
  const reads = sourceCode.getDeclaredVariables(declarator).flatMap(readsOf);
  return reads.some((read) => isTested(read) || isExamined(read, sourceCode, depth + 1));
}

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
  if (consumerOf(call).type !== "AwaitExpression" || (shape !== "body" && shape !== "write")) return undefined;
  if (EXPECTS_OTHER_STATUS.test(sourceCode.getText(call))) return undefined;
  return (name) => `if (!${name}.ok) throw new Error(\`HTTP status \${${name}.status}\`)`;
}

export function suggestCheck(unread: UnreadStatus, file: File): Suggestions<"check"> {
  const { call } = unread;
  const check = checkFor(unread, file.sourceCode);
  if (!check || !isThrowReceived(call, file) || isExamined(call, file.sourceCode) || skipsCleanUp(call, file))
    return [];
  return offer("check", addUseOfResult(call, check, file.sourceCode));
}
