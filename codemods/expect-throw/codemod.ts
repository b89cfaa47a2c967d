import { isIdentifier, isStatement, type Node } from "@babel/types";
import type { Codemod, SafetyCheck } from "../common/codemod.ts";
import { MOVING_CHECKS } from "../common/safety/moving-blocks.ts";
import { isTypeChecked, mayLoseNarrowing } from "../common/safety/narrowing.ts";
import { isAwait, returnsIn } from "../common/syntax/control-flow.ts";
import { ownNodes } from "../common/syntax/nodes.ts";
import type { Name } from "../common/syntax/tree.ts";
import { hasNameClash } from "./catch-names.ts";
import { strandsDirective } from "./comments.ts";
import { talliesOf } from "./counting.ts";
import { dropsCode } from "./dropped-code.ts";
import { nativeRewritesOf } from "./native/rewrites.ts";
import { mayHideThrow } from "./reported-failure.ts";
import { rewritesOf } from "./rewrites.ts";
import { testSiteOf, usesOfError, type TestSite } from "./site.ts";
import { mayNeedAny } from "./stored-form.ts";

function mayChangeTypes(site: TestSite): boolean {
  const { tree, owner, statement, blocks, options } = site;
  if (options.types || !isTypeChecked(tree)) return false;
  return (!options.noRuntime && mayNeedAny(site)) || mayLoseNarrowing(tree, owner, statement, blocks);
}

/** Suspense throws a promise. An async assertion would wait for it, where the catch took it as it was. */
function mayCatchPromise(site: TestSite): boolean {
  const { tree, isAsync } = site;
  const treatsAsPromise = (use: Name): boolean => {
    const check = tree.ancestorsOf(use).find((node) => isStatement(node));
    return isAwait(tree.parentOf(use) ?? use) || (!!check && ownNodes(check).some(namesPromise));
  };
  return isAsync && usesOfError(site).some(treatsAsPromise);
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
  { reason: "counted-assertions", applies: (site) => !site.options.noRuntime && talliesOf(site).length === 0 },
  { reason: "hidden-failure", applies: (site) => !site.options.noRuntime && mayHideThrow(site) },
  { reason: "comment", applies: strandsDirective },
  { reason: "may-change-types", applies: mayChangeTypes },
];

export const expectThrow: Codemod = (statement, tree, options) => {
  const site = testSiteOf(statement, tree, options);
  if (!site) return undefined;
  const reason = SAFETY_CHECKS.find(({ applies }) => applies(site))?.reason;
  return reason ?? (options.noRuntime ? nativeRewritesOf(site) : rewritesOf(site));
};
