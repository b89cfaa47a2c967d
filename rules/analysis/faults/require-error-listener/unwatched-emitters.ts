import {
  BINDING_METHODS,
  CHILD_INPUT,
  HANDLES_UPGRADE,
  isChild,
  SHARED_SERVER,
  SOCKET,
  WRITING_METHODS,
  type Subject,
} from "../../knowledge/facts/platform/emitters.ts";
import type { File } from "../../model/handlers/file.ts";
import { endsTheScript } from "../../model/resources/ends-the-script.ts";
import { emittersIn, type MadeEmitter } from "../../model/resources/find-emitters.ts";
import { listenersFor, usesOfEmitter, watchersOf, type EmitterUses } from "../../model/resources/follow-emitter.ts";
import { startAt } from "../../model/resources/follow-resource.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { parametersOf, type Call, type FunctionNode, type Node } from "../../model/syntax/nodes.ts";
import { functionOf } from "../../model/values/value-of.ts";
import type { Place } from "../../model/values/value.ts";
import { isCrashLikely } from "./is-crash-likely.ts";
import { mayBeWatched } from "./may-be-watched.ts";

export interface Unwatched {
  /** The call that makes it, the parameter by which a server hands it out, or the member that holds it. */
  readonly node: Node;
  readonly subject: Subject;
  readonly shape: "unwatched" | "piped" | "input";
  /** The calls of its methods, such as those that listen to its other events. */
  readonly calls: readonly Call[];
  /** A failure is to be expected, and ends a process that should have gone on. */
  readonly isHarmful: boolean;
}

interface Candidate extends Pick<Unwatched, "node" | "subject"> {
  /** Two listeners of one server are given the same socket. */
  readonly uses: readonly EmitterUses[];
  readonly isHarmful: () => boolean;
}

/** Whether the code goes on to do what can fail: a server has to be bound, which `ws` is by a port or a server. */
function canFail({ emitter, made, uses }: MadeEmitter): boolean {
  // Only a connection is kept for long enough to be worth a search of those who import it.
  if (emitter.isWatched || (uses.exportedBy.length > 0 && emitter.life !== "connection")) return false;
  if (emitter.waitsFor !== "binding" || uses.members.some(({ name }) => BINDING_METHODS.has(name))) return true;
  return ["port", SHARED_SERVER].some((name) => optionIn(made.node.arguments[0], name, made.file.sourceCode));
}

/** The socket that some listeners are all given. It is reported at the first that is in this file. */
function socketGivenTo(listeners: readonly (Place<FunctionNode> | undefined)[], file: File): Candidate[] {
  const sockets = listeners.flatMap((listener) => {
    const node = listener && parametersOf(listener.node)[0];
    return node ? { node, file: listener.file } : [];
  });
  const own = sockets.find((socket) => socket.file === file);
  if (!own || listeners.includes(undefined)) return [];
  const uses = sockets.map((socket) => usesOfEmitter({ parameter: socket.node }, socket.file));
  return [{ node: own.node, subject: SOCKET, uses, isHarmful: () => true }];
}

function socketsOf({ emitter, made, uses }: MadeEmitter, file: File): Candidate[] {
  if (!emitter.accepts) return [];
  const lastFunctionOf = (call: Call | undefined, where: File): Place<FunctionNode>[] => {
    const last = call?.arguments.at(-1);
    const fn = last && functionOf(last, where);
    return fn ? [fn] : [];
  };
  const listeners = [...lastFunctionOf(made.node, made.file), ...listenersFor(new Set([emitter.accepts]), uses)];
  const upgrades = uses.members.filter(({ name }) => name === HANDLES_UPGRADE);
  return [listeners, ...upgrades.map((member) => lastFunctionOf(member.call, member.file))].flatMap((group) =>
    socketGivenTo(group, file),
  );
}

/** A child's `stdin`, if something is written to it. The child's own listener does not cover that. */
function inputOf({ emitter, call, uses: child }: MadeEmitter, file: File): Candidate[] {
  if (!isChild(emitter) || child.leaves || child.takers.length > 0) return [];
  const members = child.members.filter(({ name }) => name === "stdin");
  const uses = members.map((member) => usesOfEmitter(startAt(member), member.file));
  const isWritten = ({ pipes, members: own }: EmitterUses): boolean =>
    pipes.length > 0 || own.some((member) => WRITING_METHODS.has(member.name) && member.call?.arguments.length);
  const written = members.find((member, index) => member.file === file && uses[index] && isWritten(uses[index]));
  if (!written || uses.some((one) => watchersOf(one).length > 0)) return [];
  return [{ node: written.node, subject: CHILD_INPUT, uses, isHarmful: () => !endsTheScript(call, file) }];
}

function candidatesIn(file: File): Candidate[] {
  const all = emittersIn(file).flatMap((one): Candidate[] => {
    const own = { node: one.call, subject: one.emitter, uses: [one.uses], isHarmful: () => isCrashLikely(one, file) };
    // A function that keeps what it returns gives all its callers the same one.
    const isShared = one.callers.size > 0 && (one.uses.isCollected || one.uses.leaves);
    return [...(canFail(one) && !isShared ? [own] : []), ...socketsOf(one, file), ...inputOf(one, file)];
  });
  // One variable may be given any of several servers.
  return [...new Map(all.map((candidate) => [candidate.node, candidate])).values()];
}

function callsOn(uses: readonly EmitterUses[]): Call[] {
  return uses.flatMap(({ members }) => members.flatMap(({ call }) => call ?? []));
}

/** The emitters that this file gets, and that have no `error` listener. One stands for a whole `pipe`. */
export function unwatchedEmittersIn(file: File): Unwatched[] {
  const candidates = candidatesIn(file);
  const known = new Set<Node>(callsOn([...candidates, ...emittersIn(file)].flatMap(({ uses }) => uses)));
  /** The calls of the emitter that is reported for a pipe, to which those of its other ends are added. */
  const reportedPipes = new Map<Call, Call[]>();
  return candidates
    .filter(({ uses }) => !uses.some((one) => mayBeWatched(one, file, known)))
    .map((candidate) => ({ ...candidate, isHarmful: candidate.isHarmful() }))
    .sort((a, b) => Number(b.isHarmful) - Number(a.isHarmful) || a.node.range[0] - b.node.range[0])
    .flatMap(({ node, subject, isHarmful, uses }): Unwatched[] => {
      const pipes = uses.flatMap((one) => one.pipes);
      const earlier = pipes.map((pipe) => reportedPipes.get(pipe)).find(Boolean);
      const calls = earlier ?? [];
      calls.push(...pipes, ...callsOn(uses));
      for (const pipe of pipes) reportedPipes.set(pipe, calls);
      const shape = subject === CHILD_INPUT ? "input" : pipes.length > 0 ? "piped" : "unwatched";
      return earlier ? [] : [{ node, subject, isHarmful, shape, calls }];
    });
}
