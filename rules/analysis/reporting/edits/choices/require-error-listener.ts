import type { File } from "../../../model/handlers/file.ts";
import { findVariable, readsOf, variablesIn } from "../../../model/syntax/bindings.ts";
import {
  callOf,
  closest,
  consumerOf,
  isCall,
  isFunction,
  lastName,
  memberOf,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { addUseOfResult, quoted } from "../add-statement.ts";
import { withReject } from "../promises/pass-to-reject.ts";
import { mayExitWithZero } from "../safety/hiding-handlers.ts";
import { decidesExitCode, hasWaiter, isExecutor } from "../safety/who-waits.ts";
import type { Edit } from "../text.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = {
  listen: "Add a listener that calls `{{taker}}`.",
  listenAndFail: "Add a listener that logs the error and sets the exit code.",
};

export type Remedy = keyof typeof REMEDIES;

const LOG_AND_FAIL = "(error) => { console.error(error); process.exitCode = 1; }";

function listen(emitter: Node, listener: string, sourceCode: SourceCode): Edit | undefined {
  return addUseOfResult(emitter, (name) => `${name}.on(${quoted("error", sourceCode)}, ${listener})`, sourceCode);
}

/** Whether a promise still waits when an emitter in its executor fails. Once it is resolved, `reject` tells nobody. */
function waitsFor(emitter: Node, executor: FunctionNode, sourceCode: SourceCode): boolean {
  const resolves = variablesIn(executor.params[0] ?? null, sourceCode).flatMap(readsOf);
  const isAtOnce = (read: Node): boolean =>
    !!callOf(read) && closest(read, isFunction) === closest(emitter, isFunction);
  return resolves.length > 0 && !resolves.some((read) => isAtOnce(read) && read.range[0] > emitter.range[0]);
}

/** Whether nothing depends on an emitter's events: it is a child that is let go of, or a pool, which mends itself. */
function isLeftToItself(emitter: Node, sourceCode: SourceCode): boolean {
  if (isCall(emitter) && lastName(emitter.callee) === "Pool") return true;
  const declarator = consumerOf(emitter);
  const reads = declarator.type === "VariableDeclarator" ? variablesIn(declarator.id, sourceCode).flatMap(readsOf) : [];
  return reads.length > 0 && reads.every((read) => lastName(memberOf(read) ?? read) === "unref");
}

/** For the call that makes an emitter, or the parameter by which a server hands one out. */
export function suggestListener(emitter: Node, file: File): Suggestions<Remedy> {
  const { sourceCode } = file;
  const executor = closest(emitter, isExecutor);
  if (executor) {
    const taker = lastName(executor.params[1] ?? executor) || "reject";
    const isTold = waitsFor(emitter, executor, sourceCode) && !mayExitWithZero(executor, file);
    const edit = isTold && listen(emitter, taker, sourceCode);
    return offer("listen", edit && withReject(executor, emitter, sourceCode, () => edit), { taker });
  }
  if (hasWaiter(emitter, sourceCode) || !isLeftToItself(emitter, sourceCode)) return [];
  if (findVariable("console", emitter, sourceCode)?.defs.length) return [];
  if (decidesExitCode(emitter, file) && isCall(emitter) && lastName(emitter.callee) !== "Pool")
    return offer("listenAndFail", listen(emitter, LOG_AND_FAIL, sourceCode));
  return offer("listen", listen(emitter, "console.error", sourceCode), { taker: "console.error" });
}
