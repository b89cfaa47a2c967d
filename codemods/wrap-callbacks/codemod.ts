import type { Codemod, SafetyCheck, Verdict } from "../common/codemod.ts";
import { isTypeChecked, leavesStaleType, mayLoseNarrowing } from "../common/safety/narrowing.ts";
import type { Binding } from "../common/syntax/scope.ts";
import { assignmentForms } from "./assignment-form.ts";
import { SAFETY_CHECKS } from "./checks.ts";
import { handlersOf } from "./handler.ts";
import { inlineForms } from "./inline-form.ts";
import { mayChangeReturnType, mayInferApart } from "./result-type.ts";
import { callbackSiteOf, type CallbackSite } from "./site.ts";
import { wrapperForms } from "./wrapper-form.ts";

function rewritesOf(site: CallbackSite): Verdict {
  const { tree, owner, statement, blocks, options } = site;
  const isUnverified = !options.types && isTypeChecked(tree);
  if (isUnverified && mayChangeReturnType(site)) return "may-change-types";
  const keepsTypes = (assigned?: Binding): boolean =>
    !isUnverified || !mayLoseNarrowing(tree, owner, statement, blocks, assigned);
  const assignment = assignmentForms(site);
  const isInferredApart =
    isUnverified && !assignment?.binding.id.typeAnnotation && mayInferApart(assignment?.values ?? []);
  const isStale = isTypeChecked(tree) && leavesStaleType(tree, owner, statement);
  const rewrites = [
    ...wrapperForms(site),
    ...(assignment && !isInferredApart && keepsTypes(assignment.binding) ? assignment.rewrites : []),
    ...(keepsTypes() && !isStale ? inlineForms(site, handlersOf(site, [], 0)) : []),
  ];
  if (rewrites.length > 0) return rewrites;
  return keepsTypes() ? "assigns-outer" : "may-change-types";
}

/** The checks are a parameter so that a test can show that each one is needed. */
export function wrapCallbacksUnless(checks: readonly SafetyCheck<CallbackSite>[]): Codemod {
  return (statement, tree, options) => {
    const site = callbackSiteOf(statement, tree, options);
    return site && (checks.find(({ applies }) => applies(site))?.reason ?? rewritesOf(site));
  };
}

export const wrapCallbacks: Codemod = wrapCallbacksUnless(SAFETY_CHECKS);
