// New errors without a cause that `recommended` leaves alone, since nobody would look for one.
import { caughtBy, keepsError, type Caught } from "../../model/caught-value/follow-value.ts";
import { isProbe } from "../no-swallowed-error/excuses/probes.ts";
import { guardedCode, type Handler } from "../../model/handlers/handler.ts";
import { causeIn } from "../../model/raising/cause-slots.ts";
import { descendants, isCall, lastName, type Call, type Node, type SourceCode } from "../../model/syntax/nodes.ts";
import { hasOpenPath } from "../../model/syntax/open-paths.ts";
import { CHECKS_INPUT, DOES_WORK, LOGS } from "../../knowledge/words/function-names.ts";
import { SAYS_INVALID } from "../../knowledge/words/prose.ts";

/** Whether the handler has given the whole error to a logger on every path to `call`. */
function isLoggedBefore(call: Call, body: Node, caught: Caught, sourceCode: SourceCode): boolean {
  let isReached = false;
  const logsWhole = (node: Node): boolean =>
    node.type === "CallExpression" &&
    LOGS.test(lastName(node.callee)) &&
    node.arguments.some((item) => keepsError(item, caught));
  hasOpenPath(
    body,
    {
      closes(node) {
        isReached ||= node === call;
        return logsWhole(node);
      },
      branches: () => [true, true],
      staysOpenInCase: () => true,
    },
    sourceCode,
  );
  return !isReached;
}

// More than this is work of its own, in which a bug can hide.
const MAX_CALLS_IN_CHECK = 4;
// A longer message explains, where a shorter one only says that something failed.
const LENGTH_OF_DIAGNOSIS = 80;

/** Whether a handler answers a synchronous check of input in its own words, as for a bad token or a bad setting. */
function answersCheck(handler: Handler, call: Call, caught: Caught, sourceCode: SourceCode): boolean {
  const code = handler.kind === "promise" || handler.seesRejections ? undefined : guardedCode(handler, sourceCode);
  if (!code || caught.shares.has(call)) return false;
  const nodes = descendants(code, sourceCode);
  const callees = nodes.filter(isCall).map(({ callee }) => callee);
  if (
    callees.length > MAX_CALLS_IN_CHECK ||
    nodes.some(({ type }) => type === "AwaitExpression") ||
    callees.some((callee) => DOES_WORK.test(lastName(callee)))
  )
    return false;
  return (
    SAYS_INVALID.test(sourceCode.getText(call)) ||
    sourceCode.getText(call.arguments[0] ?? call.callee).length > LENGTH_OF_DIAGNOSIS ||
    callees.some((callee) => CHECKS_INPUT.test(lastName(callee)) || isProbe(callee, [], sourceCode))
  );
}

/** Whether `cause` holds a constant, which callers compare and the caught error would displace. */
function hasCodeAsCause({ arguments: given }: Call): boolean {
  return given.some((item) => item.type === "ObjectExpression" && causeIn(item)?.type === "Literal");
}

export function isHarmlessReplacement(handler: Handler, body: Node, call: Call, sourceCode: SourceCode): boolean {
  const caught = caughtBy(handler, sourceCode);
  return (
    hasCodeAsCause(call) ||
    answersCheck(handler, call, caught, sourceCode) ||
    isLoggedBefore(call, body, caught, sourceCode)
  );
}
