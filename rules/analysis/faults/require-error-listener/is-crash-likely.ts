// Whether an emitter's failure is to be expected, and would end a program that should have gone on.
import { ENDS_PROGRAM, NODE_ITSELF, OWN_FOLDER, SHARED_SERVER } from "../../knowledge/facts/platform/emitters.ts";
import { CHECKS_PRESENCE } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { endsTheScript } from "../../model/resources/ends-the-script.ts";
import { emittersIn, valuesGivenTo, type MadeEmitter } from "../../model/resources/find-emitters.ts";
import { receivesFailure } from "../../model/resources/follow-emitter.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { resolve, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  dottedName,
  isCall,
  isFunction,
  lastName,
  stringValue,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import type { Place } from "../../model/values/value.ts";

const MAX_REFERENCES = 20;

/** Whether a file, a folder or a command is sure to be there: it ships with the code, or the code has looked for it. */
function isSurelyThere(subject: Node, { sourceCode }: File): boolean {
  const value = resolve(subject, sourceCode);
  const name = stringValue(value) ?? dottedName(isCall(value) ? value.callee : value);
  if (NODE_ITSELF.has(name) || OWN_FOLDER.has(name) || name === "process.cwd") return true;
  const parts = isCall(value) ? value.arguments : [];
  if (parts.some((part) => OWN_FOLDER.has(dottedName(part))) && parts.slice(1).every(stringValue)) return true;
  const references = variableOf(subject, sourceCode)?.references.slice(0, MAX_REFERENCES) ?? [];
  return references.some(({ identifier }) => {
    const taker = callTaking(identifier);
    return taker !== undefined && CHECKS_PRESENCE.test(lastName(taker.callee));
  });
}

function isSureToStart({ node: call, file }: Place<Call>): boolean {
  const [subject] = call.arguments;
  const option = (name: string): Node | undefined => optionIn(call.arguments.at(-1), name, file.sourceCode);
  // An abort is an `error` event too.
  if (!subject || lastName(call.callee) === "createWriteStream" || option("signal")) return false;
  const [shell, folder] = [option("shell"), option("cwd")];
  // A shell is always there, but not the folder that it is to start in.
  if (shell?.type === "Literal" && shell.value) return !folder || isSurelyThere(folder, file);
  return isSurelyThere(subject, file);
}

/** Whether the program ends straight after a call, before any event can come. */
function isLastStep(call: Call, file: File): boolean {
  const fn = closest(call, isFunction);
  return callsNamed(file, ["exit", "quit"]).some(
    (exit) =>
      ENDS_PROGRAM.has(dottedName(exit.callee)) &&
      !fn?.async &&
      exit.range[0] > call.range[1] &&
      closest(exit, isFunction) === fn &&
      consumerOf(exit).type === "ExpressionStatement" &&
      contains(consumerOf(exit).parent ?? exit, call),
  );
}

/** Whether a `ws` server turns the errors of an HTTP server, which other code handles or may handle, into a crash. */
function defeatsListener({ node, file }: Place<Call>): boolean {
  const server = optionIn(node.arguments[0], SHARED_SERVER, file.sourceCode);
  if (!server) return false;
  const makers = valuesGivenTo(server, file);
  const own = emittersIn(file).find(({ call }) => makers.includes(call));
  return own ? own.uses.members.some(receivesFailure) : !makers.some(isCall);
}

export function isCrashLikely({ emitter, call, made, uses }: MadeEmitter, file: File): boolean {
  if (emitter.life === "setup") return emitter.accepts !== undefined && defeatsListener(made);
  if (emitter.life === "task") return !endsTheScript(call, file) && !isSureToStart(made) && !isLastStep(call, file);
  // A script that connects, does its work and disconnects.
  const isBrief = uses.members.some(({ name, node }) => /^(end|quit)$/.test(name) && endsTheScript(node, file));
  return !(isBrief && endsTheScript(call, file));
}
