// The exact rewrites of a site, best first.
import type { Rewrite } from "../common/output/rewrite.ts";
import { isTypeChecked, leavesStaleType, mayLoseNarrowing } from "../common/safety/narrowing.ts";
import type { Binding } from "../common/syntax/scope.ts";
import { assignmentForms } from "./assignment-form.ts";
import { handlersOf } from "./handler.ts";
import { inlineForms, listenerForms } from "./inline-form.ts";
import { mayInferApart } from "./result-type.ts";
import { outerWritesOf } from "./shorter/suitable.ts";
import type { CallbackSite } from "./site.ts";
import { wrappableOf, wrapperForms } from "./wrapper-form.ts";

/** Whether the file has types that no compiler will check. */
export function isUnverified({ tree, options }: CallbackSite): boolean {
  return !options.types && isTypeChecked(tree);
}

export function keepsTypes(site: CallbackSite, assigned?: Binding): boolean {
  const { tree, owner, statement, blocks } = site;
  return !isUnverified(site) || !mayLoseNarrowing(tree, owner, statement, blocks, assigned);
}

/** The rewrites that leave the handler at the site. */
export function ownForms(site: CallbackSite): Rewrite[] {
  const { tree, owner, statement, options } = site;
  const assignment = assignmentForms(site);
  const isInferredApart =
    isUnverified(site) && !assignment?.binding.id.typeAnnotation && mayInferApart(assignment?.values ?? []);
  const assignments = assignment && !isInferredApart && keepsTypes(site, assignment.binding) ? assignment.rewrites : [];
  const writes = options.shorter ? outerWritesOf(site) : [];
  if (writes.length > 0) return writes.length === assignment?.values.length ? [...assignments] : [];
  const isStale = isTypeChecked(tree) && leavesStaleType(tree, owner, statement);
  return [
    ...wrapperForms(site),
    ...assignments,
    ...(keepsTypes(site) && !isStale ? inlineForms(site, handlersOf(site, [], 0)) : []),
  ];
}

/** The rewrites that pass `use` as the handler. Only one that `isBare`, and so reads no parameter, can wrap the callback. */
export function sharingForms(site: CallbackSite, use: string, isBare: boolean): Rewrite[] {
  const handler = { head: [use] };
  const wrapped = isBare ? wrappableOf(site)?.wrapWith("withCatch", handler) : undefined;
  const inline = keepsTypes(site) ? [...listenerForms(site, handler), ...inlineForms(site, [handler])] : [];
  return wrapped ? [wrapped, ...inline] : inline;
}
