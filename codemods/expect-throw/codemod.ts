import type { Codemod, SafetyCheck } from "../common/codemod.ts";
import { MOVING_CHECKS } from "../common/safety/moving-blocks.ts";
import { isTypeChecked, mayLoseNarrowing } from "../common/safety/narrowing.ts";
import { returnsIn } from "../common/syntax/control-flow.ts";
import { contains } from "../common/syntax/ranges.ts";
import { bindingOf } from "../common/syntax/scope.ts";
import type { Name } from "../common/syntax/tree.ts";
import { rewritesOf } from "./rewrites.ts";
import { countsAssertions, namesOfCatch, testSiteOf, type TestSite } from "./site.ts";

function losesNarrowing({ tree, owner, statement, blocks, options }: TestSite): boolean {
  return !options.types && isTypeChecked(tree) && mayLoseNarrowing(tree, owner, statement, blocks);
}

function hasNameClash({ tree, statement }: TestSite): boolean {
  const isOuter = (use: Name): boolean => !contains(statement.block, bindingOf(tree, use)?.scope ?? tree.program);
  return namesOfCatch(statement).some((name) => tree.named(name, statement.block).some(isOuter));
}

const SAFETY_CHECKS: readonly SafetyCheck<TestSite>[] = [
  ...MOVING_CHECKS,
  { reason: "deliberate-throw", applies: ({ isDoubtful }) => isDoubtful },
  { reason: "early-return", applies: ({ statement }) => returnsIn(statement.block).length > 0 },
  { reason: "name-clash", applies: hasNameClash },
  { reason: "counted-assertions", applies: (site) => site.last !== site.statement && countsAssertions(site) },
  { reason: "may-change-types", applies: losesNarrowing },
];

export const expectThrow: Codemod = (statement, tree, options) => {
  const site = testSiteOf(statement, tree, options);
  return site && (SAFETY_CHECKS.find(({ applies }) => applies(site))?.reason ?? rewritesOf(site));
};
