// Plans one wrapper and its uses. Nothing is written.
import { print, type Printed, type Rewrite } from "../common/output/rewrite.ts";
import type { Outcome, SiteReport } from "../common/plan.ts";
import { parseSource } from "../common/syntax/parse.ts";
import { contains } from "../common/syntax/ranges.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { declaredWrapperOf, homeFor, type Home } from "./home.ts";
import { homeEdits, type Edits } from "./output/home-edits.ts";
import { markUnread, movingComments, useWrapper } from "./output/use-wrapper.ts";
import { changesLoadOrder, userEdits } from "./output/user-edits.ts";
import { formsFor, type Form } from "./output/wrapper.ts";
import { placementChecks } from "./placement.ts";
import { explainSkip, type WrapperReason } from "./reasons.ts";
import { CHECKS, type Check } from "./sites/checks.ts";
import { groupLike, type Group } from "./sites/handler.ts";
import { lineOf, type Site } from "./sites/site.ts";

interface PlannedSite {
  readonly site: Site;
  readonly owner: Site["owner"];
  /** Empty once the site is skipped. The type check may take its rewrite away. */
  rewrites: readonly Rewrite[];
  readonly reason: WrapperReason;
}

function isActive({ rewrites }: PlannedSite): boolean {
  return rewrites.length > 0;
}

/** What would become of one file. */
export class FilePlan {
  constructor(
    readonly tree: Tree,
    readonly sites: readonly PlannedSite[],
    private readonly editsFor: (used: readonly Site[]) => Edits,
  ) {}

  /** The source with each site rewritten that is not `held` back. */
  print(held?: ReadonlySet<object>): Printed & { runtime?: string | undefined } {
    const used = this.sites.filter((planned) => isActive(planned) && !held?.has(planned));
    const { rewrites, appendix = "", runtime } = this.editsFor(used.map(({ site }) => site));
    const inner = used.flatMap(({ site }) => [...markUnread(site), ...movingComments(this.tree, site.statement.block)]);
    const { text, spans } = print(this.tree, [...rewrites, ...used.flatMap((site) => site.rewrites), ...inner], String);
    return { text: text + appendix, spans, runtime };
  }

  reports(): SiteReport[] {
    return this.sites.map((planned) => {
      const { statement } = planned.site;
      const place = { line: lineOf(statement), column: (statement.loc?.start.column ?? 0) + 1 };
      if (isActive(planned)) return { ...place, status: "rewritten" };
      return { ...place, status: "skipped", reason: explainSkip(planned.reason) };
    });
  }
}

export interface Extraction {
  /** The file of the wrapper, which is among the `plans`. */
  readonly home: FilePlan;
  readonly plans: readonly FilePlan[];
}

export function usedSitesOf({ plans }: Extraction): Site[] {
  return plans.flatMap(({ sites }) => sites.filter(isActive).map(({ site }) => site));
}

/** Each file's outcome, the wrapper's first. With no site left to use it, the wrapper is not written. */
export function finish(extraction: Extraction): Map<Tree, Outcome> {
  const isUsed = usedSitesOf(extraction).length > 0;
  const outcomes = new Map<Tree, Outcome>();
  for (const plan of new Set([extraction.home, ...extraction.plans])) {
    const { tree } = plan;
    const { text, runtime } = plan.print();
    const isChanged = isUsed && text !== tree.source;
    if (isChanged) parseSource(tree.path, text);
    if (isChanged || plan.sites.length > 0) {
      outcomes.set(tree, { sites: plan.reports(), ...(isChanged && { output: text, runtime }) });
    }
  }
  return outcomes;
}

function planSites(home: Home, sites: readonly Site[], checks: readonly Check[]): PlannedSite[] {
  const planned = sites.map((site): PlannedSite => {
    const objection = checks.find(({ applies }) => applies(site))?.reason;
    const rewrite = objection ? undefined : useWrapper(site, home.name);
    // Only the type check takes a rewrite away later.
    const reason = objection ?? (rewrite ? "type-error" : "comment");
    return { site, owner: site.owner, rewrites: rewrite ? [rewrite] : [], reason };
  });
  const active = planned.filter(isActive).map(({ site }) => site);
  const [first] = active;
  if (!first || first.tree === home.tree || !changesLoadOrder(first.options.workspace, first.tree, home, active)) {
    return planned;
  }
  return planned.map((item) => (isActive(item) ? { ...item, rewrites: [], reason: "load-order" } : item));
}

function planWith(home: Home, group: Group, form: Form | undefined, checks: readonly Check[]): Extraction {
  const trees = [...new Set([home.tree, ...group.sites.map(({ tree }) => tree)])];
  const plans = trees.map((tree) => {
    const sites = group.sites.filter((site) => site.tree === tree);
    const planned = planSites(home, sites, checks);
    const active = planned.filter(isActive).map(({ site }) => site);
    if (tree !== home.tree) return new FilePlan(tree, planned, (used) => userEdits(tree, home, active, used, trees));
    const edits = form ? homeEdits(home, group, form, active) : { rewrites: [] };
    return new FilePlan(tree, planned, () => edits);
  });
  return { home: plans[0] as FilePlan, plans };
}

export interface Request {
  readonly like: Site;
  readonly name: string;
  /** The file to share the wrapper from. A new one has an empty source. */
  readonly into?: Tree | undefined;
}

/** The sites other than the one in a plain wrapper that an earlier run wrote. */
export function outsideWrapper(sites: readonly Site[], tree: Tree, name: string): Site[] {
  const wrapper = declaredWrapperOf({ tree, name });
  return sites.filter((site) => !(wrapper && site.tree === tree && contains(wrapper, site.owner)));
}

/**
 * The ways to extract the wrapper, best first. They differ only in its types. Throws a Refusal if it cannot be where
 * it is asked for. The checks are a parameter so that a test can show that each one is needed.
 */
export function planExtraction({ like, name, into }: Request, sites: readonly Site[], checks = CHECKS): Extraction[] {
  const group = groupLike(like, sites);
  const isHopeless = group.sites.every((site) => checks.some(({ applies }) => applies(site)));
  if (isHopeless) return [planWith(homeFor(like, name, undefined), group, undefined, checks)];
  const home = homeFor(like, name, into);
  const all = [...checks, ...placementChecks(home, like)];
  const forms = formsFor(group, home.tree === like.tree);
  if (forms.length > 0) return forms.map((form) => planWith(home, group, form, all));
  return [planWith(home, group, undefined, [...all, { reason: "untyped-parameter", applies: () => true }])];
}
