// Takes rewrites away until a project has no new type errors, from the sites that cause them and no others.
import type { Printed } from "../../../../codemods/common/output/rewrite.ts";
import type { Site as PlannedSite } from "../../../../codemods/common/plan.ts";
import type { NewError } from "./diagnostics.ts";

type Site = Pick<PlannedSite, "owner" | "rewrites">;

/** What any codemod would do to one file. */
export interface Plan {
  readonly sites: readonly Site[];
  print(held?: ReadonlySet<Site>): Printed & { runtime?: string | undefined };
}

export interface Checker {
  /** Compiles the project with all but the `held` sites rewritten, and gives a function that lists a file's new errors. */
  compile(held: ReadonlySet<Site>): (file: string) => readonly NewError[];
  /** The files in which the last compilation may have errors that have not been seen, given the `changed` ones. */
  unvouched(changed: readonly string[]): string[];
  /** `files` and the files that use them. */
  withUsersOf(files: Iterable<string>): string[];
}

/** Yields to have the project compiled, and is told whether the file that it is about is free of new errors. */
type Search = Generator<void, void, boolean>;

function dropBest(site: Site): void {
  site.rewrites = site.rewrites.slice(1);
}

function activeSites(plan: Plan | undefined): Site[] {
  return plan?.sites.filter(({ rewrites }) => rewrites.length > 0) ?? [];
}

/** Lets in sites that are all held, halving a group that fails until one site is left to try its other forms. */
function* admit(sites: readonly Site[], held: Set<Site>): Search {
  const [first] = sites;
  for (const site of sites) held.delete(site);
  if (!first || (yield)) return;
  if (sites.length === 1) {
    do dropBest(first);
    while (first.rewrites.length > 0 && !(yield));
    return;
  }
  for (const site of sites) held.add(site);
  const middle = Math.ceil(sites.length / 2);
  yield* admit(sites.slice(0, middle), held);
  yield* admit(sites.slice(middle), held);
}

/** Searches each file's suspects at the same time, so that one compilation serves every search. */
function bisect(checker: Checker, suspects: ReadonlyMap<string, readonly Site[]>): void {
  const held = new Set([...suspects.values()].flat());
  let searches = [...suspects].map(([file, sites]) => ({ file, search: admit(sites, held) }));
  searches = searches.filter(({ search }) => !search.next().done);
  while (searches.length > 0) {
    const errorsIn = checker.compile(held);
    searches = searches.filter(({ file, search }) => !search.next(errorsIn(file).length === 0).done);
  }
}

/** The sites that have an error inside their new code, and no other site near enough to have caused it. */
function plainCulprits(plan: Plan, errors: readonly NewError[]): Set<Site> {
  const { spans } = plan.print();
  const sites = activeSites(plan);
  const culprits = errors.flatMap(({ offset = -1 }) => {
    const [site, ...others] = sites.filter(({ rewrites: [best] }) => {
      const span = best && spans.get(best);
      return span !== undefined && span.start <= offset && offset < span.end;
    });
    return site && others.length === 0 && !sites.some((other) => other !== site && other.owner === site.owner)
      ? site
      : [];
  });
  return new Set(culprits);
}

/** Mends the files whose new errors come from their own sites. */
function settleOwnErrors(checker: Checker, plans: ReadonlyMap<string, Plan>): void {
  const faulty = new Set<string>();
  for (let pending = [...plans]; pending.length > 0;) {
    const errorsIn = checker.compile(new Set());
    pending = pending.filter(([file, plan]) => {
      const errors = errorsIn(file);
      const culprits = errors.length > 0 ? plainCulprits(plan, errors) : new Set<Site>();
      for (const site of culprits) dropBest(site);
      if (errors.length > 0 && culprits.size === 0) faulty.add(file);
      return culprits.size > 0;
    });
  }
  if (faulty.size === 0) return;
  const suspects = [...faulty].map((file) => [file, activeSites(plans.get(file))] as const);
  const errorsIn = checker.compile(new Set(suspects.flatMap(([, sites]) => sites)));
  bisect(checker, new Map(suspects.filter(([file]) => errorsIn(file).length === 0)));
}

/** Mends the errors that a rewrite causes in other files, through an inferred type. */
function settleUsersErrors(checker: Checker, plans: ReadonlyMap<string, Plan>): void {
  const remaining = (): number => [...plans.values()].flatMap(activeSites).flatMap(({ rewrites }) => rewrites).length;
  for (;;) {
    const changed = [...plans.keys()].filter((file) => activeSites(plans.get(file)).length > 0);
    if (changed.length === 0) return;
    const errorsIn = checker.compile(new Set());
    const faulty = checker.unvouched(changed).filter((file) => errorsIn(file).length > 0);
    if (faulty.length === 0) return;

    // A site can be in one search at a time. A file that shares suspects with another waits for the next round.
    const users = new Map(changed.map((file) => [file, new Set(checker.withUsersOf([file]))]));
    const taken = new Set<string>();
    const suspects = new Map<string, Site[]>();
    for (const file of faulty) {
      const used = changed.filter((other) => users.get(other)?.has(file));
      if (used.some((other) => taken.has(other))) continue;
      for (const other of used) taken.add(other);
      suspects.set(
        file,
        used.flatMap((other) => activeSites(plans.get(other))),
      );
    }
    const before = remaining();
    bisect(checker, suspects);
    // The compiler gave two answers for the same code, so nothing here can be vouched for.
    if (remaining() === before) for (const site of [...suspects.values()].flat()) site.rewrites = [];
  }
}

export function settle(checker: Checker, plans: ReadonlyMap<string, Plan>): void {
  settleOwnErrors(checker, plans);
  settleUsersErrors(checker, plans);
}
