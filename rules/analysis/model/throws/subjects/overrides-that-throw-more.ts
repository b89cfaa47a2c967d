import type * as TS from "typescript";
import { declarationFlow, summaryFlow } from "../inference/calls.ts";
import { checkedErrors, isCovered, tagsOf } from "../inference/contracts.ts";
import type { Context } from "../cells/context.ts";
import { FAILURES, type Channel, type Flow, type KnownError } from "../cells/escapes.ts";
import { knownErrors } from "../cells/flows.ts";
import { isSubtype, mayBeSubtype } from "../program/error-types.ts";
import { memberOf, overriddenBy } from "../program/inheritance.ts";
import { displayName, hasBody, valueOf } from "../program/compiler-nodes.ts";

function failuresOf(flowOf: (channel: Channel) => Flow): KnownError[] {
  return FAILURES.flatMap((channel) => knownErrors(flowOf(channel)()));
}

/** With neither a tag nor a body, a method says nothing of errors, which is not to say that it has none. */
function makesPromise(cx: Context, base: TS.Declaration): boolean {
  return tagsOf(cx, base).length > 0 || hasBody(cx.ts, valueOf(cx, base) ?? base);
}

/** The errors of a method that a caller of the method that it overrides does not expect. */
export function excessOverBase(cx: Context, node: TS.Node): { base: string; errors: KnownError[] } | undefined {
  const member = memberOf(cx, node);
  if (!member) return undefined;
  const bases = overriddenBy(cx, member).filter(
    (base) => (!cx.ts.isAccessor(base) || base.kind === member.kind) && makesPromise(cx, base),
  );
  // The overloads of one base speak together.
  for (const owner of new Set(bases.map(({ parent }) => parent))) {
    const overloads = bases.filter(({ parent }) => parent === owner);
    const allowed = overloads.flatMap((base) =>
      failuresOf((channel) => declarationFlow(cx, base, channel, { at: base, args: [] })),
    );
    const own = failuresOf((channel) => summaryFlow(cx, node, channel));
    const isAllowed = ({ type }: KnownError): boolean =>
      overloads.some((base) => isCovered(cx, base, type)) ||
      allowed.some((error) => isSubtype(type, error.type) || mayBeSubtype(type, error.type));
    const errors = checkedErrors(
      cx,
      own.filter((error) => !isAllowed(error)),
    );
    const base = overloads[0] && displayName(cx.ts, overloads[0]);
    if (errors.length > 0) return { base: base ?? "its base", errors };
  }
  return undefined;
}
