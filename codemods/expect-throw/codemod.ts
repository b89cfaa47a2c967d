import { isIdentifier, isStatement, type Node, type Statement } from "@babel/types";
import type { Codemod, SafetyCheck } from "../common/codemod.ts";
import { MOVING_CHECKS } from "../common/safety/moving-blocks.ts";
import { isTypeChecked, mayLoseNarrowing } from "../common/safety/narrowing.ts";
import { isAwait, returnsIn } from "../common/syntax/control-flow.ts";
import { ownNodes, soleStatement } from "../common/syntax/nodes.ts";
import { contains } from "../common/syntax/ranges.ts";
import { bindingOf, usesOf, usesOfCaught } from "../common/syntax/scope.ts";
import type { Name } from "../common/syntax/tree.ts";
import { talliesOf } from "./counting.ts";
import { dropsCode, strandsDirective } from "./dropped-code.ts";
import { canUnwrapCatch, rewritesOf } from "./rewrites.ts";
import { namesOfCatch, testSiteOf, type TestSite } from "./site.ts";
import { mayNeedAny } from "./stored-form.ts";

function mayChangeTypes(site: TestSite): boolean {
  const { tree, owner, statement, blocks, options } = site;
  if (options.types || !isTypeChecked(tree)) return false;
  return mayNeedAny(site) || mayLoseNarrowing(tree, owner, statement, blocks);
}

function hasNameClash(site: TestSite): boolean {
  const { tree, statement, owner } = site;
  // A block of its own would keep the names apart, but linters refuse one that fills a function's body.
  if (soleStatement(owner.body as Statement) === statement && !canUnwrapCatch(site)) return true;
  const isOuter = (use: Name): boolean => !contains(statement.block, bindingOf(tree, use)?.scope ?? tree.program);
  return namesOfCatch(site).some((name) => tree.named(name, statement.block).some(isOuter));
}

/** Suspense throws a promise. An async assertion would wait for it, where the catch took it as it was. */
function mayCatchPromise({ tree, statement: { handler }, stored, isAsync }: TestSite): boolean {
  const uses = stored ? usesOf(stored.variable, tree) : usesOfCaught(tree, handler);
  const treatsAsPromise = (use: Name): boolean => {
    const check = tree.ancestorsOf(use).find((node) => isStatement(node));
    return isAwait(tree.parentOf(use) ?? use) || (!!check && ownNodes(check).some(namesPromise));
  };
  return isAsync && uses.some(treatsAsPromise);
}

function namesPromise(node: Node): boolean {
  return isIdentifier(node) && /^(then|Promise|is(Promise|Thenable)\w*)$/.test(node.name);
}

const SAFETY_CHECKS: readonly SafetyCheck<TestSite>[] = [
  ...MOVING_CHECKS,
  { reason: "deliberate-throw", applies: ({ isDoubtful }) => isDoubtful },
  { reason: "thrown-promise", applies: mayCatchPromise },
  { reason: "code-in-message", applies: dropsCode },
  { reason: "early-return", applies: ({ statement }) => returnsIn(statement.block).length > 0 },
  { reason: "name-clash", applies: hasNameClash },
  { reason: "counted-assertions", applies: (site) => talliesOf(site).length === 0 },
  { reason: "comment", applies: strandsDirective },
  { reason: "may-change-types", applies: mayChangeTypes },
];

export const expectThrow: Codemod = (statement, tree, options) => {
  const site = testSiteOf(statement, tree, options);
  return site && (SAFETY_CHECKS.find(({ applies }) => applies(site))?.reason ?? rewritesOf(site));
};
