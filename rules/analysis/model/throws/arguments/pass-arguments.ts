// Carries errors between a function and its calls.
import type * as TS from "typescript";
import { memoize } from "../../syntax/memoize.ts";
import { cached, type Context } from "../cells/context.ts";
import type { Argument, Call, Flow, Use } from "../cells/escapes.ts";
import { filtered, mapFlow } from "../cells/flows.ts";
import { ownName } from "../program/compiler-nodes.ts";
import { arisingAt, givenArguments } from "./ruled-out-errors.ts";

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
