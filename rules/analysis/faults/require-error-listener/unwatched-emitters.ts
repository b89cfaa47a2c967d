import {
  BINDING_METHODS,
  CHAINING_METHODS,
  EMITTERS,
  FAILURE_RECEIVERS,
  NODE_ITSELF,
  OWN_FOLDER,
  PROXY_METHODS,
  type Emitter,
} from "../../knowledge/facts/platform/emitters.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import type { File } from "../../model/handlers/file.ts";
import { resolve, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import {
  callTaking,
  closest,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  parametersOf,
  rootOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { CHECKS_PRESENCE } from "../../knowledge/words/cleanup-names.ts";
import { endsTheScript } from "../../model/resources/ends-the-script.ts";
import { apiFinder } from "../../model/resources/find-api-calls.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { usesOf, type Member, type Uses } from "../../model/resources/follow-resource.ts";

export interface Unwatched {
  /** The call that makes it, or the parameter by which a server hands it out. */
  readonly node: Node;
  readonly noun: string;
  /** It is one end of a `pipe`. */
  readonly isPiped: boolean;
  /** The calls of its methods, such as those that listen to its other events. */
  readonly calls: readonly Call[];
  /** A failure is to be expected, and ends a process that should have gone on. */
  readonly isHarmful: boolean;
}

const MAX_REFERENCES = 20;

const findEmitters = apiFinder(EMITTERS);

/** Follows an emitter, also through its chained methods and through `pipe`, which returns its argument. */
export function usesOfEmitter(start: Parameters<typeof usesOf>[0], file: File, pipes: Call[] = []): Uses {
  return usesOf(start, file, (call, role) => {
    const isPipe = methodName(call) === "pipe";
    if (isPipe) pipes.push(call);
    return role === "argument" ? isPipe : CHAINING_METHODS.has(methodName(call));
  });
}

/** The functions that listen for one of some events. One from another file is undefined. */
export function listenersFor(
  events: ReadonlySet<string>,
  { members }: Uses,
  { sourceCode }: File,
): (FunctionNode | undefined)[] {
  return members.flatMap(({ name, call }) => {
    const [event, listener] = call && LISTENER_METHODS.has(name) ? call.arguments : [];
    return listener && events.has(stringValue(event) ?? "") ? [resolveFunction(listener, sourceCode)] : [];
  });
}

function receivesFailure({ name, call }: Member, { sourceCode }: File): boolean {
  if (!name || FAILURE_RECEIVERS.has(name)) return true;
  // A method that is not called here may be bound, and called anywhere.
  if (LISTENER_METHODS.has(name)) return (stringValue(call?.arguments[0]) ?? "error") === "error";
  const last = PROXY_METHODS.has(name) ? call?.arguments.at(-1) : undefined;
  return last !== undefined && resolveFunction(last, sourceCode) !== undefined;
}

/** A hook that need not be there cannot be relied on to add the listener. */
function isOptionalHook(call: Call): boolean {
  if (call.type === "CallExpression" && call.optional) return true;
  const guard = closest(call, (node) => node.type === "IfStatement" || isFunction(node));
  return (
    guard?.type === "IfStatement" &&
    !guard.alternate &&
    dottedName(guard.test) !== "" &&
    dottedName(guard.test) === dottedName(call.callee)
  );
}

/** The parameters by which a server hands out its sockets. */
function socketsOf(server: Call, event: string, uses: Uses, file: File): Node[] {
  const given = server.arguments.at(-1);
  const listeners = [given && resolveFunction(given, file.sourceCode), ...listenersFor(new Set([event]), uses, file)];
  return listeners.flatMap((listener) => (listener ? parametersOf(listener).slice(0, 1) : []));
}

/** Whether the code goes on to do what can fail: a server has to be bound, which `ws` does when it is given a port. */
function canFail(call: Call, { needsBinding }: Emitter, { members }: Uses, { sourceCode }: File): boolean {
  if (!needsBinding) return true;
  return (
    members.some(({ name }) => BINDING_METHODS.has(name)) ||
    optionIn(call.arguments[0], "port", sourceCode) !== undefined
  );
}

/** Whether a file or a command is sure to be there: it ships with the code, or the code has just looked for it. */
function isSurelyThere(call: Call, { sourceCode }: File): boolean {
  const [subject] = call.arguments;
  if (!subject || lastName(call.callee) === "createWriteStream") return false;
  const value = resolve(subject, sourceCode);
  const shell = optionIn(call.arguments.at(-1), "shell", sourceCode);
  if (shell?.type === "Literal" && shell.value) return true;
  if (NODE_ITSELF.has(stringValue(value) ?? dottedName(value))) return true;
  const parts = isCall(value) ? value.arguments : [];
  if (parts.some((part) => OWN_FOLDER.has(dottedName(part))) && parts.slice(1).every(stringValue)) return true;
  const references = variableOf(subject, sourceCode)?.references.slice(0, MAX_REFERENCES) ?? [];
  return references.some(({ identifier }) => CHECKS_PRESENCE.test(lastName(callTaking(identifier)?.callee ?? call)));
}

function isHarmful(call: Call, { life }: Emitter, file: File): boolean {
  if (life !== "task") return life === "connection";
  // An abort is an `error` event too.
  const canBeAborted = optionIn(call.arguments.at(-1), "signal", file.sourceCode) !== undefined;
  return !endsTheScript(call, file) && (canBeAborted || !isSurelyThere(call, file));
}

interface Candidate extends Omit<Unwatched, "isPiped" | "calls"> {
  /** Two listeners of one server are given the same socket. */
  readonly uses: readonly Uses[];
  readonly pipes: readonly Call[];
}

function candidatesIn(file: File): Candidate[] {
  const candidates: Candidate[] = [];
  const accepted = new Set<Node>();
  for (const [call, emitter] of findEmitters(file)) {
    const pipes: Call[] = [];
    const uses = usesOfEmitter({ value: call }, file, pipes);
    const harm = isHarmful(call, emitter, file);
    const quiet = canFail(call, emitter, uses, file) ? uses : { ...uses, leaves: true };
    candidates.push({ node: call, noun: emitter.noun, isHarmful: harm, uses: [quiet], pipes });
    const sockets = emitter.accepts ? socketsOf(call, emitter.accepts, uses, file) : [];
    // One variable may be given any of several servers.
    if (!sockets[0] || accepted.has(sockets[0])) continue;
    accepted.add(sockets[0]);
    const socketPipes: Call[] = [];
    const all = sockets.map((parameter) => usesOfEmitter({ parameter }, file, socketPipes));
    candidates.push({ node: sockets[0], noun: "socket", isHarmful: true, uses: all, pipes: socketPipes });
  }
  return candidates;
}

/** The emitters that are made in this file, stay in it, and have no `error` listener. One stands for a whole `pipe`. */
export function unwatchedEmittersIn(file: File): Unwatched[] {
  const candidates = candidatesIn(file);
  if (candidates.length === 0) return [];
  const known = new Set<Node | undefined>(
    candidates.flatMap(({ uses }) => uses.flatMap(({ members }) => members.map(({ call }) => call))),
  );
  const hasOtherListener = file.handlers.some(
    ({ kind, site }) => kind === "listener" && !known.has(site) && lastName(rootOf(site)) !== "process",
  );

  function mayBeWatched({ members, takers, isKept, leaves }: Uses): boolean {
    if (leaves || !takers.every(isOptionalHook) || members.some((member) => receivesFailure(member, file))) return true;
    // Code that stores an emitter and listens to its other events is where the `error` listener would be.
    return isKept && (hasOtherListener || !members.some(({ name }) => LISTENER_METHODS.has(name)));
  }

  /** The calls of the emitter that is reported for a pipe, to which those of its other ends are added. */
  const reportedPipes = new Map<Call, Call[]>();
  return candidates
    .filter(({ uses }) => !uses.some(mayBeWatched))
    .sort((a, b) => Number(b.isHarmful) - Number(a.isHarmful) || a.node.range[0] - b.node.range[0])
    .flatMap(({ node, noun, isHarmful, pipes, uses }) => {
      const earlier = pipes.map((pipe) => reportedPipes.get(pipe)).find(Boolean);
      const calls = earlier ?? [];
      calls.push(...pipes, ...uses.flatMap(({ members }) => members.flatMap(({ call }) => call ?? [])));
      for (const pipe of pipes) reportedPipes.set(pipe, calls);
      return earlier ? [] : [{ node, noun, isHarmful, isPiped: pipes.length > 0, calls }];
    });
}
