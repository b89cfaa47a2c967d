import { ENDS_RESPONSE } from "../../knowledge/facts/platform/statuses.ts";
import { CALLBACK_NAMES } from "../../knowledge/words/function-names.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import { SAYS_NOT_AWAITED } from "../../knowledge/words/waiting.ts";
import type { File } from "../../model/handlers/file.ts";
import { isRemote } from "../../model/promises/failure.ts";
import { failureOf } from "../../model/promises/how-it-fails.ts";
import { variableOf } from "../../model/syntax/bindings.ts";
import { proseIn } from "../../model/syntax/comment-prose.ts";
import {
  closest,
  consumerOf,
  dottedName,
  isCall,
  lastName,
  methodName,
  rootOf,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import { isPeerSilenced } from "../../model/syntax/silenced-peers.ts";
import { hasReasonAround } from "../no-swallowed-error/excuses/reason-in-comment.ts";
import { isOftenLeft } from "./habits.ts";

/** Whether a comment beside a promise shows that leaving it was a decision. */
export function isLeftOnPurpose(node: Node, sourceCode: SourceCode): boolean {
  const statement = closest(node, ({ type }) => type.endsWith("Statement") || type === "VariableDeclaration") ?? node;
  const after = sourceCode.getCommentsAfter(statement).filter(({ loc }) => loc.start.line === statement.loc.end.line);
  const comments = [...sourceCode.getCommentsBefore(statement), ...after];
  if (comments.length === 0) return false;
  if (isPeerSilenced("no-unhandled-rejection", node.loc.start, sourceCode)) return true;
  return SAYS_NOT_AWAITED.test(proseIn(comments).join(" ")) || hasReasonAround(node, sourceCode);
}

/** Whether an earlier statement of its block has answered the caller, who so does not wait for it. */
function followsAnswer(promise: Node, { sourceCode }: File): boolean {
  const statement = consumerOf(promise);
  const answers = (step: Node): boolean => {
    const call = step.type === "ExpressionStatement" && step.range[0] < statement.range[0] && step.expression;
    if (!call || !isCall(call) || variableOf(rootOf(call), sourceCode)?.defs[0]?.type !== "Parameter") return false;
    const isResponse = ENDS_RESPONSE.has(methodName(call)) && RESPONSE_NAME.test(lastName(rootOf(call)));
    return isResponse || CALLBACK_NAMES.includes(dottedName(call.callee));
  };
  return statement.parent?.type === "BlockStatement" && statement.parent.body.some(answers);
}

/** Whether a dropped promise was thought about: it hardly fails, it is often left, or a comment explains. */
export function isStartedKnowingly(promise: Node, file: File): boolean {
  const failure = failureOf(promise, file);
  if (!failure || failure.isForeseen || isRemote(failure) || isLeftOnPurpose(promise, file.sourceCode)) return true;
  if (followsAnswer(promise, file)) return true;
  return isCall(promise) && functionCalledBy(promise, file) !== undefined && isOftenLeft(promise, file);
}
