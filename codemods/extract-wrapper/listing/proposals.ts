// The handlers that repeat often enough to gain from a wrapper.
import * as t from "@babel/types";
import { isTestFile } from "../../common/safety/file-kinds.ts";
import { calleeName, isCall } from "../../common/syntax/nodes.ts";
import { onlyPassesOn } from "../../wrap-callbacks/shorter/slight-catch.ts";
import { finish, planExtraction, usedSitesOf, type Extraction } from "../extraction.ts";
import { treeOf } from "../home.ts";
import { programKeyOf } from "../placement.ts";
import { Refusal } from "../reasons.ts";
import { CHECKS } from "../sites/checks.ts";
import { nodesIn } from "../sites/fingerprint.ts";
import { groupLike, handlerOf, type Group } from "../sites/handler.ts";
import { lineOf, type Site } from "../sites/site.ts";
import { fileFor, namesFor } from "./naming.ts";

const MIN_SITES = 3;
const MIN_LINES_SAVED = 5;
/** This many uses are a convention of the project, and worth a name however little the handler does. */
const MANY_SITES = 8;

export interface Proposal {
  /** The catch, on one line. */
  readonly handler: string;
  readonly like: { readonly path: string; readonly line: number };
  readonly name: string;
  readonly into?: string | undefined;
  readonly sites: number;
  readonly files: number;
  readonly linesSaved: number;
}

/** A catch that does nothing, or only gives a constant, is as plain where it stands as a name would be. */
function isWorthAName({ statement, receiver }: Site): boolean {
  // An executor that catches in order to reject wants to be an async function, not to be wrapped.
  if (t.isNewExpression(receiver) && calleeName(receiver) === "Promise") return false;
  return nodesIn(statement.handler.body).some((node) => isCall(node) || t.isObjectProperty(node));
}

/** The items with equal keys, the most first. */
function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/**
 * The sites of one catch, in its usual wording. None if they have its parameters in different places: a wrapper would
 * have to count them, or would leave like functions in two styles.
 */
function groupOf(sites: readonly Site[]): Group[] {
  const wordings = groupedBy(sites, ({ tree, statement }) => tree.textOf(statement.handler).replace(/\s+/g, ""));
  const shapeOf = ({ owner }: Site): string => String(owner.params.length);
  const like = groupedBy(wordings[0] ?? [], shapeOf)[0]?.[0];
  const group = like && groupLike(like, sites);
  return group && !group.takesLast && group.sites.length === sites.length ? [group] : [];
}

function linesSavedBy(extraction: Extraction): number {
  const linesIn = (text: string): number => text.split(/\r\n?|\n/).length;
  const savings = [...finish(extraction)].map(([{ source }, { output = source }]) => linesIn(source) - linesIn(output));
  return savings.reduce((sum, saved) => sum + saved, 0);
}

/**
 * Short of a convention, a catch has to do more than pass the error on, make sense away from its function's parameters,
 * and be used twice for each import.
 */
function sitesNeeded(like: Site, files: number): number {
  const isSlight = onlyPassesOn(like) || handlerOf(like).parameters.length > 0;
  return isSlight ? MANY_SITES : Math.max(MIN_SITES, Math.min(2 * files, MANY_SITES));
}

function proposalFor({ like, sites }: Group, taken: ReadonlySet<string>): Proposal | undefined {
  const { tree, statement, options } = like;
  const isShared = sites.some((site) => site.tree !== tree);
  const intoFor = (name: string): string | undefined => (isShared ? fileFor(name, like, sites) : undefined);
  const isFree = (name: string): boolean => {
    const into = intoFor(name);
    if (into !== undefined && (taken.has(into) || options.workspace.read(into) !== undefined)) return false;
    return sites.every((site) => site.tree.named(name).length === 0 && !taken.has(`${site.tree.path} ${name}`));
  };
  const names = namesFor(like, isShared);
  let name = names.find(isFree);
  for (let suffix = 2; name === undefined; suffix++) name = [`${names[0]}${suffix}`].find(isFree);
  const into = intoFor(name);
  try {
    const [extraction] = planExtraction({ like, name, into: into === undefined ? undefined : treeOf(into, "") }, sites);
    const used = extraction ? usedSitesOf(extraction) : [];
    const files = new Set(used.map((site) => site.tree)).size;
    if (!extraction || used.length < sitesNeeded(like, files)) return undefined;
    return {
      handler: tree.textOf(statement.handler).replace(/\s+/g, " "),
      like: { path: tree.path, line: lineOf(statement) },
      name,
      into,
      sites: used.length,
      files,
      linesSaved: linesSavedBy(extraction),
    };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The wrappers to propose, most lines saved first. */
export function proposalsFor(sites: readonly Site[]): Proposal[] {
  const worthy = sites.filter((site) => !isTestFile(site.tree) && isWorthAName(site));
  const groups = groupedBy(worthy, (site) => handlerOf(site).key + programKeyOf(site.tree))
    .filter((same) => same.length >= MIN_SITES)
    .flatMap((same) => groupOf(same.filter((site) => !CHECKS.some(({ applies }) => applies(site)))));
  const taken = new Set<string>();
  const proposals = groups.flatMap((group) => {
    const proposal = proposalFor(group, taken);
    if (!proposal || proposal.linesSaved < MIN_LINES_SAVED) return [];
    if (proposal.into !== undefined) taken.add(proposal.into);
    for (const { tree } of group.sites) taken.add(`${tree.path} ${proposal.name}`);
    return proposal;
  });
  return proposals.sort((a, b) => b.linesSaved - a.linesSaved);
}
