// The runtime returns the error as `unknown`. Where the test took it as `any`, a plainer type often serves.
import * as t from "@babel/types";
import { keep, type Part } from "../common/output/rewrite.ts";
import { isCall, isMember, keyName, namesAlong } from "../common/syntax/nodes.ts";
import { isWritten } from "../common/syntax/scope.ts";
import type { Name, Tree } from "../common/syntax/tree.ts";
import { runtimeCall, type Call } from "./guarded-function.ts";
import { checksIn } from "./native/error-checks.ts";
import { statementsAfter, usesOfError, type TestSite } from "./site.ts";

function isUsedAsUnknown(tree: Tree, use: Name): boolean {
  const user = tree.parentOf(use);
  if (isCall(user)) return /^(expect|assert(\.ok)?|String|console\.\w+)$/.test(namesAlong(user.callee).join("."));
  const isTested = t.isUnaryExpression(user) || t.isBinaryExpression(user, { operator: "instanceof" });
  return isTested || isWritten(tree, use) || t.isTSAsExpression(user);
}

function isUsedAsError(tree: Tree, use: Name): boolean {
  const user = tree.parentOf(use);
  if (isMember(user)) return /^(message|name)$/.test(keyName(user.property, user.computed) ?? "");
  // An Error does not cast to every other type, and `instanceof` narrows it differently.
  return isCall(user) && isUsedAsUnknown(tree, use);
}

/** Whether every use of the error would compile with `unknown`. */
export function takesUnknown(site: TestSite): boolean {
  return usesOfError(site).every((use) => isUsedAsUnknown(site.tree, use));
}

/** The runtime's call after the declaration `plain`, with each type worth trying, and last after `asAny`. */
export function callsWithoutAny(site: TestSite, plain: readonly Part[], asAny: readonly Part[]): Call[] {
  const { tree, options, isAsync } = site;
  const [open, close] = isAsync ? ["(", ")"] : ["", ""];
  const castTo = (type: Part): Call => runtimeCall(site, [...plain, open], [close, " as ", type]);
  const [asUnknown, asError] = [runtimeCall(site, plain), castTo("Error")];
  if (!options.types) {
    if (takesUnknown(site)) return [asUnknown];
    return [usesOfError(site).every((use) => isUsedAsError(tree, use)) ? asError : runtimeCall(site, asAny)];
  }
  const asserted = statementsAfter(site)
    .flatMap((node) => checksIn(site, node, usesOfError(site)) ?? [])
    .find(({ test, path }) => test === "class" && path.length === 0)?.expected;
  const asClass = asserted ? [castTo(keep(asserted))] : [];
  return [asUnknown, ...(asClass.length > 0 ? asClass : [asError]), runtimeCall(site, asAny)];
}
