import type { Handler } from "../../../model/handlers/handler.ts";
import { readsOf, variableOf } from "../../../model/syntax/bindings.ts";
import { stepsBesideLogs } from "../../../model/syntax/log-lines.ts";
import {
  callOf,
  callTaking,
  consumerOf,
  contains,
  dottedName,
  expressionOf,
  isCall,
  lastName,
  memberOf,
  receiverOf,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";

function observes(read: Node): boolean {
  const member = memberOf(read);
  if (member)
    return lastName(member) !== "catch" || consumerOf(callOf(member) ?? member).type !== "ExpressionStatement";
  return !/^(IfStatement|UnaryExpression|BinaryExpression)$/.test(consumerOf(read).type);
}

/** Whether a listener is added to a stream only as it is destroyed, which is known to make it emit an error. */
function isForDestruction(site: Node): boolean {
  if (site.type !== "CallExpression") return false;
  const stream = receiverOf(site) ?? site;
  const statement = consumerOf(site);
  const steps = statement.parent?.type === "BlockStatement" ? stepsBesideLogs(statement.parent) : [];
  const after = steps[steps.indexOf(statement) + 1];
  const next = after && [expressionOf(after)].find(isCall);
  const isNextOnStream =
    next && [receiverOf(next), next.arguments[0]].some((item) => item && dottedName(item) === dottedName(stream));
  const calls = [stream, callTaking(site), callOf(memberOf(site) ?? site), isNextOnStream ? next : undefined];
  return calls.some((call) => isCall(call) && lastName(call.callee) === "destroy");
}

/**
 * Whether a handler is there only to prevent a crash. In `task.catch(() => {}); return task;`, for instance, the error
 * still reaches whoever waits for the promise.
 */
export function isSideBranch({ kind, site, guarded }: Handler, sourceCode: SourceCode): boolean {
  if (kind === "listener") return isForDestruction(site);
  if (kind !== "promise" || !guarded) return false;
  let promise = guarded;
  while (promise.type === "CallExpression" && /^(then|finally)$/.test(lastName(promise.callee))) {
    promise = (promise.callee as { object?: Node }).object ?? promise.callee;
  }
  const isWaitedFor = /^(AwaitExpression|ReturnStatement)$/.test(consumerOf(site).type);
  if (promise.type === "MemberExpression") return !isWaitedFor;
  const variable = variableOf(promise, sourceCode);
  if (!variable) return false;
  const isExported = variable.defs[0]?.parent?.parent?.type === "ExportNamedDeclaration";
  return isExported || readsOf(variable).some((read) => !contains(site, read) && observes(read));
}
