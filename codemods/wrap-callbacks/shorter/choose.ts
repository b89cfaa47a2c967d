// Picks the rewrites of --shorter for a whole file at once, since sites that repeat a handler pay for it together.
import { sketch, type Rewrite } from "../../common/output/rewrite.ts";
import type { TryCatch } from "../../common/syntax/nodes.ts";
import { byStart, endOf, startOf } from "../../common/syntax/ranges.ts";
import { ownForms, sharingForms } from "../forms.ts";
import type { CallbackSite } from "../site.ts";
import { namesFor } from "./handler-name.ts";
import { movableCatchOf, type MovableCatch } from "./movable-catch.ts";
import { linesAt, shortened, type Shortened } from "./saving.ts";
import { sharedHandlerOf } from "./shared-handler.ts";
import { isOneLine, onlyPassesOn } from "./slight-catch.ts";
import { isOneLiner, isSuitable, outerWritesOf } from "./suitable.ts";

/** To save a single line is no reason to give up the word `catch`. */
const LEAST_SAVED_ALONE = 2;
/** To use a handler twice is no reason to look elsewhere for it, unless it is long. */
const LEAST_SAVED_BY_PAIR = 5;

interface Candidate {
  readonly site: CallbackSite;
  /** Its rewrites with the handler in place. */
  readonly alone: Shortened;
  readonly movable: MovableCatch | undefined;
}

function candidateOf(site: CallbackSite): Candidate | undefined {
  if (!isSuitable(site) || onlyPassesOn(site)) return undefined;
  const alone = shortened(site, isOneLiner(site) ? ownForms(site) : [], LEAST_SAVED_ALONE);
  const movable = outerWritesOf(site).length === 0 && !isOneLine(site) ? movableCatchOf(site) : undefined;
  return alone.saved > 0 || movable ? { site, alone, movable } : undefined;
}

/** Of candidates inside one another, the outer. They are in source order. */
function outermost(candidates: readonly Candidate[]): Candidate[] {
  let reached = 0;
  return candidates.filter(({ site: { statement } }) => {
    if (startOf(statement) < reached) return false;
    reached = endOf(statement);
    return true;
  });
}

/** The rewrites of the sites that gain from sharing a handler called `name`, if they gain more than it takes. */
function share(members: readonly Candidate[], name: string): Map<TryCatch, readonly Rewrite[]> | undefined {
  const [first, ...others] = members.flatMap(({ movable }) => movable ?? []);
  const handler = first && others.length > 0 ? sharedHandlerOf([first, ...others], name) : undefined;
  if (!first || !handler) return undefined;
  const { declaration, place, use } = handler;
  const measured = members.map((member) => {
    const shares = { code: member.site.statement.handler.body, declaration };
    const forms = sharingForms(member.site, use, use === name).map((rewrite) => ({ ...rewrite, shares }));
    return { member, ...shortened(member.site, forms, 1) };
  });
  const gaining = measured.filter(({ saved }) => saved > 0);
  if (gaining.length < members.length)
    return share(
      gaining.map(({ member }) => member),
      name,
    );
  const { tree } = first.site;
  const cost = Math.max(...(linesAt(tree, place, sketch(tree, declaration.parts)) ?? [Infinity])) + 1;
  const gain = gaining.reduce((sum, { member, saved }) => sum + saved - member.alone.saved, 0);
  const isWorthIt = gain - cost >= (members.length === 2 ? LEAST_SAVED_BY_PAIR : 1);
  return isWorthIt ? new Map(gaining.map(({ member, rewrites }) => [member.site.statement, rewrites])) : undefined;
}

/** The rewrites of each of the safe `sites` of a file that is worth rewriting. */
export function chooseShorter(sites: readonly CallbackSite[]): ReadonlyMap<TryCatch, readonly Rewrite[]> {
  const inOrder = sites.toSorted((a, b) => byStart(a.statement, b.statement));
  const candidates = outermost(inOrder.flatMap((site) => candidateOf(site) ?? []));
  const chosen = new Map<TryCatch, readonly Rewrite[]>();
  const repeats = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    const { site, alone, movable } = candidate;
    if (alone.saved > 0) chosen.set(site.statement, alone.rewrites);
    if (!movable) continue;
    if (!repeats.has(movable.key)) repeats.set(movable.key, []);
    repeats.get(movable.key)?.push(candidate);
  }

  // The handler that is used most gets the plainest name.
  const named = new Map<string, MovableCatch>();
  const groups = [...repeats.values()].sort((a, b) => b.length - a.length);
  for (const members of groups) {
    const movable = members[0]?.movable;
    if (!movable || members.length < 2) continue;
    for (const name of namesFor(movable, named)) {
      const shared = share(members, name);
      if (!shared) continue;
      named.set(name, movable);
      for (const [statement, rewrites] of shared) chosen.set(statement, rewrites);
      // Those that are left get the chance that a second run would give them.
      groups.push(members.filter(({ site }) => !shared.has(site.statement)));
      break;
    }
  }
  return chosen;
}
