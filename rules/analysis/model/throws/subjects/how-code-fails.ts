// What the rules that also run without types ask about code in other files.
import type * as TS from "typescript";
import type { Context } from "../cells/context.ts";
import type { KnownError } from "../cells/escapes.ts";
import { knownErrors } from "../cells/flows.ts";
import { doubtingPromises } from "../inference/analysis.ts";
import { hasBody } from "../program/compiler-nodes.ts";

/** What the analysis knows of a promise, or of the one that a function gives. */
export interface Prospect {
  /** An error that can be named and gets out. */
  readonly known: KnownError | undefined;
  /** It waits, with no handler, for a promise that cannot be followed. */
  readonly isDoubtful: boolean;
  /** The function that makes it has a catch clause of its own. */
  readonly hasHandler: boolean;
}

function hasCatch({ ts }: Context, body: TS.Node): boolean {
  const visit = (node: TS.Node): boolean | undefined =>
    ts.isCatchClause(node) || (!ts.isExpression(node) && !ts.isFunctionLike(node) && ts.forEachChild(node, visit));
  return visit(body) ?? false;
}

export function prospectOf(cx: Context, expression: TS.Expression, use: "awaited" | "rejects"): Prospect {
  const { ts, checker } = cx;
  const escapes = doubtingPromises(cx, cx.program).flowOf(expression, use)();
  const callee = use === "rejects" ? expression : ts.isCallExpression(expression) ? expression.expression : undefined;
  const signatures = callee ? checker.getTypeAtLocation(callee).getNonNullableType().getCallSignatures() : [];
  return {
    known: knownErrors(escapes)[0],
    isDoubtful: escapes.length > 0,
    hasHandler: signatures.some(
      ({ declaration }) => declaration && hasBody(ts, declaration) && hasCatch(cx, declaration.body),
    ),
  };
}

/** An error that calling a function is known to throw at once. */
export function knownThrowOf(cx: Context, fn: TS.Expression): KnownError | undefined {
  return knownErrors(cx.flowOf(fn, "throws")())[0];
}
