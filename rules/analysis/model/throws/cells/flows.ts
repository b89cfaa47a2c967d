import type * as TS from "typescript";
import type { ErrorType } from "../program/error-types.ts";
import type { Context } from "./context.ts";
import {
  UNKNOWN,
  type Argument,
  type Call,
  type Channel,
  type Escape,
  type Filter,
  type Flow,
  type KnownError,
  type Use,
} from "./escapes.ts";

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
