// The rewrites that call the runtime, or the framework's assertion where the catch checks nothing.
import * as t from "@babel/types";
import { caughtDeclarations } from "../common/output/catch-type.ts";
import { keep, sketch, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { isTypeScript } from "../common/syntax/parse.ts";
import { startOf } from "../common/syntax/ranges.ts";
import { bindingsIn, isReassigned } from "../common/syntax/scope.ts";
import { assemble } from "./assemble.ts";
import { talliesOf, type Tally } from "./counting.ts";
import { callsWithoutAny } from "./error-type.ts";
import { guardedBy, runtimeCall, type Call } from "./guarded-function.ts";
import type { TestSite } from "./site.ts";
import { storingCalls } from "./stored-form.ts";

/** `const error = expectThrow(…)`, once for each type that the error might need. */
function declaringCalls(site: TestSite): Call[] {
  const {
    tree,
    statement: { handler },
    options,
  } = site;
  const { param } = handler;
  const declarations = caughtDeclarations(tree, handler, options.types);
  const isChanged = [...bindingsIn(handler).values()].some((binding) => isReassigned(binding, tree));
  const declared = (caught: readonly Part[]): Part[] => [isChanged ? "let " : "const ", ...caught, " = "];
  const asAny = declarations.find((caught) => /:\s*any$/.test(sketch(tree, caught)));
  if (asAny && t.isIdentifier(param) && isTypeScript(tree.path) && !isChanged) {
    const name = keep({ start: startOf(param), end: startOf(param) + param.name.length });
    return callsWithoutAny(site, declared([name]), declared(asAny));
  }
  return declarations.length > 0
    ? declarations.map((caught) => runtimeCall(site, declared(caught)))
    : [runtimeCall(site)];
}

function callsFor(site: TestSite, { own }: Tally): Call[] {
  return own ? [{ before: [own.around[0]], after: [own.around[1]], takesSyncThrow: false }] : declaringCalls(site);
}

export function rewritesOf(site: TestSite): Rewrite[] {
  const rewriteWith = (call: Call, dropped?: readonly t.Statement[]): Rewrite =>
    assemble(site, (dedent) => guardedBy(site, call, dedent), dropped);
  if (site.stored) return storingCalls(site, site.stored).map((call) => rewriteWith(call));
  return talliesOf(site).flatMap((tally) => {
    const dropped = tally.dropped.filter((node) => node !== site.marker);
    return callsFor(site, tally).map((call) => rewriteWith(call, dropped));
  });
}
