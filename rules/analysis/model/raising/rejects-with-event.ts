// A promise that is rejected with what a DOM error listener is given: an Event, which has no stack trace.
import { EVENT_TARGET_MAKERS, SUCCESS_HANDLERS } from "../../knowledge/facts/platform/web.ts";
import type { File } from "../handlers/file.ts";
import { readsOf, resolve, variableOf, variablesIn } from "../syntax/bindings.ts";
import {
  callOf,
  callTaking,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  lastName,
  stringValue,
  unwrap,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";
import { isRejectFunction } from "./find-raises.ts";

/** Whether the code shows that an object's `onerror` is the DOM's. Parsers and transports give theirs an Error. */
function isEventTarget(object: Node, executor: Node, sourceCode: SourceCode): boolean {
  const typed = typeOf(object, sourceCode);
  if (typed && !typed.isOpaque) return typed.members.some((type) => type.getProperty("dispatchEvent"));
  const made = resolve(object, sourceCode);
  if (isCall(made) && EVENT_TARGET_MAKERS.has(lastName(made.callee))) return true;
  const path = dottedName(object);
  return descendants(executor, sourceCode).some(
    (node) =>
      node.type === "MemberExpression" && SUCCESS_HANDLERS.test(lastName(node)) && dottedName(node.object) === path,
  );
}

function listensForDomErrors(listener: Node, executor: Node, sourceCode: SourceCode): boolean {
  const call = callTaking(listener);
  if (call) return lastName(call.callee) === "addEventListener" && stringValue(call.arguments[0]) === "error";
  const assignment = consumerOf(listener);
  const target = assignment.type === "AssignmentExpression" ? unwrap(assignment.left) : undefined;
  return (
    target?.type === "MemberExpression" &&
    lastName(target) === "onerror" &&
    isEventTarget(target.object, executor, sourceCode)
  );
}

/** The `reject` of `image.onerror = reject`, and the `event` of `image.onerror = (event) => reject(event)`. */
export function eventRejectionsIn({ executors, sourceCode }: File): Node[] {
  return executors.flatMap((executor) => {
    const reject = executor.params[1];
    if (!reject || !isRejectFunction(reject, sourceCode)) return [];
    return variablesIn(reject, sourceCode)
      .flatMap(readsOf)
      .flatMap((read) => {
        const [value] = callOf(read)?.arguments ?? [];
        const source = value && variableOf(value, sourceCode)?.defs[0];
        const listener = source?.type === "Parameter" && source.node.params[0] === source.name ? source.node : read;
        return listensForDomErrors(listener, executor, sourceCode) ? [value ?? read] : [];
      });
  });
}
