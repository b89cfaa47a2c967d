// An error that arises only for some arguments does not come of a call whose arguments rule it out.
import type * as TS from "typescript";
import { memoize } from "../../syntax/memoize.ts";
import { cached, type Context } from "../cells/context.ts";
import type { Binding, Branch, Call, KnownError, Need } from "../cells/escapes.ts";
import { branchesTo } from "./branches-to.ts";
import { isTaken } from "./known-values.ts";

// Forgetting a need only keeps an error, so these bounds are safe.
const MAX_NEEDS = 4;
const MAX_BINDINGS = 3;

/** The need, if a further caller may yet settle it. Otherwise, whether the branch can be taken. */
function settle(cx: Context, branch: Branch, bindings: readonly Binding[]): Need | boolean {
  const progress = { steps: 0, isOpen: false };
  const taken = isTaken({ cx, bindings, progress }, branch);
  // A test that no argument decides, such as of `const DEBUG = false`, is there to be switched.
  if (taken !== undefined) return taken || bindings.length === 0;
  if (!progress.isOpen || bindings.length === MAX_BINDINGS) return true;
  const forCallee = memoize((callee: TS.SignatureDeclaration) =>
    memoize((written: readonly TS.Expression[]) => settle(cx, branch, [...bindings, { callee, written }])),
  );
  return { given: ({ callee, written }) => forCallee(callee)(written) };
}

const isNeed = (need: Need | boolean): need is Need => typeof need !== "boolean";

const needOf = cached((cx, branch: Branch) => settle(cx, branch, []));

const needsAt = cached((cx, place: TS.Node) =>
  branchesTo(cx, place)
    .map((branch) => needOf(cx, branch))
    .filter(isNeed),
);

/** The error as it arises at `place`, which only some arguments may reach. */
export function arisingAt(cx: Context, place: TS.Node, error: KnownError): KnownError {
  const needs = needsAt(cx, place);
  return needs.length === 0 ? error : { ...error, needs: [...new Set([...error.needs, ...needs])].slice(0, MAX_NEEDS) };
}

/** The error as it comes of this call, or undefined if the arguments rule it out. */
export function givenArguments(
  error: KnownError,
  callee: TS.SignatureDeclaration,
  { written }: Call,
): KnownError | undefined {
  if (error.needs.length === 0) return error;
  const needs = written ? error.needs.map((need) => need.given({ callee, written })) : [];
  return needs.includes(false) ? undefined : { ...error, needs: needs.filter(isNeed) };
}
