// `let error; try { … } catch (e) { error = e }` as `const error = expectThrow(…)`.
import * as t from "@babel/types";
import { keep, type Part } from "../common/output/rewrite.ts";
import { catchIsAnyIn } from "../common/project.ts";
import { isTypeChecked } from "../common/safety/narrowing.ts";
import { isCast, withoutCasts } from "../common/syntax/nodes.ts";
import { isTypeScript } from "../common/syntax/parse.ts";
import { endOf, startOf } from "../common/syntax/ranges.ts";
import { usesOf } from "../common/syntax/scope.ts";
import { callsWithoutAny, takesUnknown } from "./error-type.ts";
import { runtimeCall, type Call } from "./guarded-function.ts";
import type { TestSite } from "./site.ts";

type Stored = NonNullable<TestSite["stored"]>;

function annotationOf({ id }: Stored["variable"]): t.TSType | undefined {
  return t.isTSTypeAnnotation(id.typeAnnotation) ? id.typeAnnotation.typeAnnotation : undefined;
}

/** Whether the catch already gives the `unknown` that the runtime returns. */
function catchesUnknown({ tree, statement: { handler } }: TestSite): boolean {
  const { typeAnnotation: declared } = handler.param as t.Identifier;
  if (t.isTSTypeAnnotation(declared)) return t.isTSUnknownKeyword(declared.typeAnnotation);
  return catchIsAnyIn(tree.path) === false;
}

/** Whether the code may rely on a caught value being `any`, in a place where the rewrite cannot say so. */
export function mayNeedAny(site: TestSite): boolean {
  const { tree, stored } = site;
  if (!stored || !isTypeChecked(tree) || catchesUnknown(site)) return false;
  if (withoutCasts(stored.value) !== stored.caught) return !isCast(tree.parentOf(stored.caught));
  return !isTypeScript(tree.path) && !takesUnknown(site);
}

/** The declaration around the runtime's call, once for each type that the variable might need. */
export function storingCalls(site: TestSite, stored: Stored): Call[] {
  const { tree, marker, options, isAsync } = site;
  const { variable, value, caught } = stored;
  const declared = (type: readonly Part[] = []): Part[] => ["const ", variable.id.name, ...type, " = "];
  const [open, close] = isAsync ? ["(", ")"] : ["", ""];
  const annotation = annotationOf(variable);

  if (withoutCasts(value) !== caught) {
    const start = tree.nextCode(tree.nextCode(startOf(marker) + variable.id.name.length) + "=".length);
    const end = startOf(marker) + tree.textOf(marker).replace(/\s*;$/, "").length;
    const isArgument = t.isCallExpression(tree.parentOf(caught));
    const before = ["const ", keep(variable.id), " = ", keep({ start, end: startOf(caught) }), isArgument ? "" : open];
    return [runtimeCall(site, before, [isArgument ? "" : close, keep({ start: endOf(caught), end })])];
  }
  if (t.isTSUnknownKeyword(annotation)) return [runtimeCall(site, declared([": unknown"]))];
  if (t.isTSAnyKeyword(annotation)) return callsWithoutAny(site, declared(), declared([": any"]));
  // A cast keeps the `undefined` that the later code allows for, which an annotation would narrow away.
  const cast =
    annotation ?? (t.isTSAsExpression(value) || t.isTSTypeAssertion(value) ? value.typeAnnotation : undefined);
  if (cast) {
    const doubts = (use: t.Node): boolean => tree.matchAt(/\?\.|!(?!=)/y, endOf(use)) !== undefined;
    const orUnset = !annotation && !t.isTSAnyKeyword(cast) && usesOf(variable, tree).some(doubts) ? " | undefined" : "";
    return [runtimeCall(site, [...declared(), open], [close, " as ", keep(cast), orUnset])];
  }
  const needsNoType = !isTypeScript(tree.path) || (!options.types && catchesUnknown(site));
  return needsNoType ? [runtimeCall(site, declared())] : callsWithoutAny(site, declared(), declared([": any"]));
}
