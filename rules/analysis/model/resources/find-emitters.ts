// The calls in a file that give a new emitter: those of a library, and those of the project's functions that return one.
import { CHAINING_METHODS, EMITTER_METHODS, EMITTERS, type Emitter } from "../../knowledge/facts/platform/emitters.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { resolve, variableOf } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import {
  alternativesOf,
  contains,
  isCall,
  isNullish,
  lastName,
  methodName,
  receiverOf,
  returnedValues,
  unwrapAwait,
  type Call,
  type Node,
} from "../syntax/nodes.ts";
import { functionCalledBy } from "../values/value-of.ts";
import type { Place } from "../values/value.ts";
import { apiCalledBy, apiFinder } from "./find-api-calls.ts";
import { usesOfEmitter, type EmitterUses } from "./follow-emitter.ts";

interface Origin {
  readonly emitter: Emitter;
  /** The call of the library. */
  readonly made: Place<Call>;
  /** The functions that return it on its way here, each with its call. */
  readonly callers: ReadonlyMap<Node, Place>;
}

export interface MadeEmitter extends Origin {
  /** The call in this file. */
  readonly call: Call;
  readonly uses: EmitterUses;
}

const MAX_STEPS = 4;

const findLibraryCalls = apiFinder(EMITTERS);

/** What an expression was given, through a variable or a field. */
export function valuesGivenTo(node: Node, file: File): Node[] {
  const value = unwrapAwait(resolve(unwrapAwait(node), file.sourceCode));
  if (value.type === "MemberExpression" && value.object.type === "ThisExpression")
    return (file.assignments.get(lastName(value)) ?? []).map(({ right }) => unwrapAwait(right));
  const references = variableOf(value, file.sourceCode)?.references;
  const values = references?.flatMap(({ writeExpr }) => writeExpr ?? []) ?? [value];
  return values.flatMap(alternativesOf).map(unwrapAwait);
}

/** The calls that an expression may be the result of, with those that a chain starts from. */
function callsBehind(node: Node, file: File, steps = MAX_STEPS): Call[] {
  return valuesGivenTo(node, file)
    .filter(isCall)
    .flatMap((call) => {
      const receiver = steps > 0 && CHAINING_METHODS.has(methodName(call)) && receiverOf(call);
      return receiver ? [call, ...callsBehind(receiver, file, steps - 1)] : [call];
    });
}

function originOf(call: Call, file: File, steps = MAX_STEPS): Origin | undefined {
  const emitter = apiCalledBy(call, EMITTERS, file);
  if (emitter) return { emitter, made: { node: call, file }, callers: new Map() };
  const fn = steps > 0 && call.type === "CallExpression" ? functionCalledBy(call, file) : undefined;
  if (!fn) return undefined;
  const results = returnedValues(fn.node, fn.file.sourceCode).filter((value) => !isNullish(value));
  // What is made outside the function is shared, and no one caller's to watch.
  const inner = results.flatMap((value) => callsBehind(value, fn.file)).filter((one) => contains(fn.node, one));
  for (const one of inner) {
    const origin = originOf(one, fn.file, steps - 1);
    if (origin) return { ...origin, callers: new Map(origin.callers).set(fn.node, { node: call, file }) };
  }
  return undefined;
}

/** Other files are read only for a result that this one treats as an emitter. */
function callsUsedAsEmitters(file: File): Call[] {
  return callsNamed(file, EMITTER_METHODS).flatMap((call) => {
    const ends = [receiverOf(call), methodName(call) === "pipe" ? call.arguments[0] : undefined];
    return ends.flatMap((end) => (end ? callsBehind(end, file) : []));
  });
}

export const emittersIn = oncePerFile((file): MadeEmitter[] =>
  [...new Set([...findLibraryCalls(file).keys(), ...callsUsedAsEmitters(file)])].flatMap((call) => {
    const origin = originOf(call, file);
    if (!origin) return [];
    return { ...origin, call, uses: usesOfEmitter({ value: origin.made.node }, origin.made.file, origin.callers) };
  }),
);
