// Chai's `throw("text")` looks for a part of the message, and also passes for a thrown string.
import * as t from "@babel/types";
import { keep, type Part } from "../../common/output/rewrite.ts";
import { styleOf } from "../../common/output/style.ts";
import { majorVersionOf } from "../../common/project.ts";
import { isTypeChecked } from "../../common/safety/narrowing.ts";
import { ownNodes, withoutCasts } from "../../common/syntax/nodes.ts";

import { contains, startOf } from "../../common/syntax/ranges.ts";
import { bindingOf, bindingsIn, isReassigned } from "../../common/syntax/scope.ts";
import type { TestSite } from "../site.ts";
import { hasChaiAsPromised } from "./chai-as-promised.ts";
import { demandsOf, isOfErrorClass, isOfMessage } from "./demands.ts";
import type { ErrorCheck } from "./error-checks.ts";
import { areSettled, expectedOf, formOf, type Writer } from "./form.ts";
import { called, chained, type Shapes } from "./layout.ts";
import { asFunction, asPromise } from "./subject.ts";

/** Whether `checks` are a class and perhaps a part of the message, which `throw` and `rejectedWith` take. */
function areArguments(site: TestSite, checks: readonly ErrorCheck[]): boolean {
  const [first, second, ...others] = checks;
  const isExact =
    !first || (isOfErrorClass(first) && (!second || isOfMessage(site.tree, second)) && others.length === 0);
  return isExact && areSettled(site, checks);
}

/** From version 5 on, `throw(Class)` passes for a thrown `undefined`, `null` or 0. */
function throwChecksClass({ tree }: TestSite): boolean {
  return (majorVersionOf(tree.path, "chai") ?? Infinity) < 5;
}

/** `const error = `, if the test's own name for the error can be declared as it is. */
function declarationOf({ tree, statement: { handler }, stored }: TestSite): Part[] | undefined {
  const caught = stored?.variable.id ?? handler.param;
  if (!caught || (stored && withoutCasts(stored.value) !== stored.caught)) return undefined;
  const isChanged = !stored && [...bindingsIn(handler).values()].some((binding) => isReassigned(binding, tree));
  // What Chai hands over is `any` already.
  const isAny = t.isIdentifier(caught) && /:\s*any$/.test(tree.textOf(caught));
  const name = isAny ? { start: startOf(caught), end: startOf(caught) + caught.name.length } : caught;
  return [isChanged ? "let " : "const ", keep(name), " = "];
}

/** What follows `expect(f)`, and its last call's arguments. */
function throwChain(site: TestSite, checks: readonly ErrorCheck[]): readonly [Part[], ...Shapes[]] | undefined {
  const { tree, statement } = site;
  const { quote } = styleOf(tree);
  const values = checks.map((check): Shapes => [expectedOf(check)]);
  if (checks.length === 0 || (areArguments(site, checks) && throwChecksClass(site))) return [[".to.throw"], ...values];
  const [first] = checks;
  const errorClass = first && checks.length > 1 && areArguments(site, [first]) ? expectedOf(first) : undefined;
  const [check, ...others] = checks.slice(errorClass ? 1 : 0);
  if (!check?.expected || others.length > 0) return undefined;
  // The rest of the chain is worked out after the throw, as the check was, but above all that followed the try.
  const isDeclaredLater = (node: t.Node): boolean => {
    const id = bindingOf(tree, node)?.id;
    return !!id && startOf(id) > startOf(statement) && contains(site.owner, id);
  };
  if (ownNodes(check.expected).some(isDeclaredLater)) return undefined;
  const [throws, value] = [[".to.throw(", ...(errorClass ?? []), ")"], [expectedOf(check)]];
  if (check.path.length === 0 && !errorClass && check.test === "class")
    return [[...throws, ".that.is.an.instanceOf"], value];
  if (check.path.length !== 1) return undefined;
  const key = quote + check.path.join() + quote;
  if (check.test === "same") return [[...throws, ".with.property"], [[key]], value];
  const verb = check.test === "includes" ? "includes" : check.test === "matches" ? "matches" : undefined;
  return verb && [[...throws, `.with.property(${key}).that.${verb}`], value];
}

export const writeChai: Writer = (site, root) => {
  if (!site.isAsync) {
    const demands = demandsOf(site, root);
    const chain = demands.isComplete ? throwChain(site, demands.checks) : undefined;
    if (!chain) return "inexact-checks";
    const [matcher, ...values] = chain;
    const isRoundabout = matcher.length > 1;
    return [{ ...formOf(demands, chained(site, ["expect"], asFunction(site), matcher, values)), isRoundabout }];
  }
  if (!hasChaiAsPromised(site.tree)) return "no-assertion";
  // The assertion resolves to the error, for the checks that it does not take over.
  const demands = demandsOf(site, root, (checks) => areArguments(site, checks));
  const declaration = demands.isComplete ? [] : declarationOf(site);
  const promise = asPromise(site);
  if (!declaration || !promise) return declaration ? "sync-throw" : "inexact-checks";
  const values = demands.checks.map((check): Shapes => [expectedOf(check)]);
  const before = [...declaration, "await expect"];
  const parts =
    values.length > 0
      ? chained(site, before, promise, [".to.be.rejectedWith"], values)
      : chained(site, before, promise, [".to.be.rejected"]);
  return [formOf(demands, parts)];
};

/** Its `throws` and `isRejected` give the error, though their types do not say so. */
export const writeChaiAssert: Writer = (site, root) => {
  const { tree, isAsync } = site;
  if (isAsync && !hasChaiAsPromised(tree)) return "no-assertion";
  const takesClass = isAsync || throwChecksClass(site);
  const demands = demandsOf(site, root, (checks) => takesClass && checks.length < 2 && areArguments(site, checks));
  const declaration = demands.isComplete ? [] : isTypeChecked(tree) ? undefined : declarationOf(site);
  const subject = isAsync ? asPromise(site) : asFunction(site);
  if (!declaration || !subject) return declaration ? "sync-throw" : "inexact-checks";
  const before = [...declaration, isAsync ? "await assert.isRejected" : "assert.throws"];
  return [formOf(demands, called(site, before, subject, demands.checks.map(expectedOf)))];
};
