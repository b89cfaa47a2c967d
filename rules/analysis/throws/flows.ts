import type * as TS from "typescript";
import type { ErrorType } from "./error-types.ts";
import { memoize } from "../memoize.ts";
import { cached } from "./model.ts";
import type { Argument, Call, Channel, Context, Escape, Filter, Flow, KnownError, Unknown, Use } from "./model.ts";
import { arisingAt, givenArguments } from "./needs.ts";
import { ownName } from "./syntax.ts";

export const UNKNOWN: Unknown = { kind: "unknown", builtIn: false };
export const NOTHING: Flow = () => [];
export const BUILT_IN_DOUBT: Flow = () => [{ kind: "unknown", builtIn: true }];

const MAX_FILTERS = 8;
const MAX_FRAMES = 3;

export function isChannel(use: Use): use is Channel {
  return use === "throws" || use === "rejects" || use === "yields" || use === "returns";
}

export function knownError(type: ErrorType, at: TS.Node, exact: boolean, source?: string): KnownError {
  return { kind: "error", type, exact, at, source, frames: [], omittedFrames: 0, needs: [] };
}

export function just(escapes: readonly Escape[]): Flow {
  return escapes.length === 0 ? NOTHING : () => escapes;
}

export function union(flows: readonly (Flow | undefined)[]): Flow {
  const parts = [...new Set(flows)].filter((flow): flow is Flow => flow !== undefined && flow !== NOTHING);
  return parts.length > 1 ? () => parts.flatMap((part) => part()) : (parts[0] ?? NOTHING);
}

export function mapFlow(flow: Flow, change: (escape: Escape) => Escape | readonly Escape[]): Flow {
  return flow === NOTHING ? flow : () => flow().flatMap(change);
}

function applyFilter(escape: Escape, filter: Filter): readonly Escape[] {
  if (escape.kind === "error") return filter.apply(escape);
  if (escape.kind === "unknown" || escape.filters.includes(filter)) return [escape];
  if (escape.filters.length === MAX_FILTERS) return [UNKNOWN];
  return [{ ...escape, filters: [...escape.filters, filter], byType: escape.byType.flatMap(filter.apply) }];
}

export function filtered(flow: Flow, filter: Filter | undefined): Flow {
  return filter ? mapFlow(flow, (escape) => applyFilter(escape, filter)) : flow;
}

/** Gives `error` in place of whatever `flow` gives, as `Promise.any` does. */
export function replaced(flow: Flow, error: KnownError): Flow {
  return mapFlow(flow, (escape) => (escape.kind === "error" ? error : UNKNOWN));
}

/** The errors that can be named. */
export function knownErrors(escapes: readonly Escape[]): KnownError[] {
  return escapes.flatMap((escape) =>
    escape.kind === "error" ? escape : escape.kind === "parameter" ? escape.byType : [],
  );
}

/** The flow as the caller sees it, once its errors have left the function `name`. */
export function leaving(flow: Flow, name: string | undefined, call: Call): Flow {
  if (name === undefined) return flow;
  return mapFlow(flow, (escape) => {
    if (escape.kind !== "error") return escape;
    const frames = [...escape.frames.slice(0, MAX_FRAMES - 1), { name, at: escape.at }];
    const omittedFrames = escape.omittedFrames + escape.frames.length + 1 - frames.length;
    return { ...escape, at: call.at, frames, omittedFrames };
  });
}

/** The flow of the code at `place`, with what its errors need of the function's arguments. */
export function reachedAt(cx: Context, place: TS.Node, flow: Flow): Flow {
  return mapFlow(flow, (escape) => (escape.kind === "error" ? arisingAt(cx, place, escape) : escape));
}

function isInside(node: TS.Node, outer: TS.Node): boolean {
  return outer.pos <= node.pos && node.end <= outer.end && node.getSourceFile() === outer.getSourceFile();
}

/** Fills in each use of the callee's parameters from the call's arguments, and drops the errors that they rule out. */
export function withArguments(cx: Context, flow: Flow, callee: TS.SignatureDeclaration, call: Call): Flow {
  const positional = callee.parameters.filter((parameter) => ownName(parameter) !== "this");
  return mapFlow(flow, (escape) => {
    if (escape.kind === "error") return givenArguments(escape, callee, call) ?? cx.unknown();
    // The parameter of a function around the callee is for that function's caller to give.
    if (escape.kind !== "parameter" || !isInside(escape.parameter, callee)) return escape;
    const index = positional.indexOf(escape.parameter);
    const argument = call.args[index];
    if (argument) return escape.filters.reduce(filtered, argument(escape.use))();
    const isOmitted = index >= 0 && call.written?.length === call.args.length && !escape.parameter.initializer;
    return isOmitted ? [] : [...cx.unknown(), ...escape.byType];
  });
}

// One cell for each argument and use, or a function that is made from itself would need cells without end.
const argumentOf = cached((cx, argument: TS.Expression): Argument =>
  memoize((use: Use) => cx.solver.cell(() => cx.flowOf(argument, use))),
);

/** A call as it is written. An argument is looked at only if the callee uses it. */
export function writtenCall(cx: Context, at: TS.Node, written: readonly TS.Expression[]): Call {
  const spread = written.findIndex(cx.ts.isSpreadElement);
  const args = (spread < 0 ? written : written.slice(0, spread)).map((argument) => argumentOf(cx, argument));
  return { at, args, written };
}

/** A call of a handler with the errors of `caught`. */
export function handlerCall(cx: Context, at: TS.Node, caught: Flow): Call {
  const shared = cx.solver.cell(() => caught);
  const error: Argument = (use) => (use === "thrown" ? shared : cx.unknown);
  return { at, args: [error] };
}

/** Both ways in which `await callee()` fails. */
export function awaitedCall(cx: Context, callee: TS.Expression | undefined, call?: Call): Flow {
  return callee ? union([cx.flowOf(callee, "throws", call), cx.flowOf(callee, "rejects", call)]) : NOTHING;
}
