import type { Node } from "@babel/types";
import type { JSCodeshift } from "jscodeshift";
import type { Codemod, Options } from "./codemod.ts";
import { formattedLines, linesSaved } from "./output/formatted-lines.ts";
import { moduleKindOf } from "./output/module-kind.ts";
import { keepsEveryComment, print, runtimeNamesIn, type Printed, type Rewrite } from "./output/rewrite.ts";
import { importRuntime } from "./output/runtime-import.ts";
import { removeSpentImports } from "./output/spent-imports.ts";
import { explain, type Reason } from "./reasons.ts";
import { findTriesInArguments } from "./syntax/find-tries.ts";
import { isFunctionBoundary, type TryCatch } from "./syntax/nodes.ts";
import { parseSource } from "./syntax/parse.ts";
import { Tree } from "./syntax/tree.ts";
import { mayHoldTryCatch, mayHoldTryInArguments } from "./syntax/try-keywords.ts";

export interface Site {
  readonly line: number;
  readonly column: number;
  /** The function that it is in. */
  readonly owner: Node | undefined;
  /** The exact rewrites that are left, best first. The first is made; with none, the site is skipped. */
  rewrites: readonly Rewrite[];
  /** Why the site is skipped, once it has no rewrites. */
  reason: Reason;
}

export interface SiteReport {
  readonly line: number;
  readonly column: number;
  readonly status: "rewritten" | "skipped";
  readonly reason?: string;
}

export interface Outcome {
  readonly sites: readonly SiteReport[];
  /** The new source, if it differs. */
  readonly output?: string;
  /** The specifier of the runtime, if the new code uses it. */
  readonly runtime?: string;
}

const CLEARABLE: readonly Reason[] = ["may-change-types", "unawaited-return"];

function parseOutput(path: string, output: string): void {
  try {
    parseSource(path, output);
  } catch (error) {
    const detail = error instanceof Error ? error.message : String(error);
    throw new Error(`The rewritten code was refused, so the file is unchanged. ${detail}`, { cause: error });
  }
}

/** What a codemod would do to one file. */
export class Plan {
  constructor(
    private readonly tree: Tree,
    readonly sites: readonly Site[],
    private readonly options: Options,
    private readonly planAgain: (source: string) => Plan | undefined,
  ) {}

  /** The source with the best rewrite of each site that is not `held` back. */
  print(held?: ReadonlySet<Site>): Printed & { runtime?: string } {
    const rewrites = this.sites.flatMap((site) => (held?.has(site) ? [] : site.rewrites.slice(0, 1)));
    const names = new Set(rewrites.flatMap(runtimeNamesIn));
    const runtime = importRuntime(this.tree, names, this.options.runtime);
    const spent = removeSpentImports(this.tree, rewrites);
    const declarations = new Set(rewrites.flatMap(({ shares }) => shares?.declaration ?? []));
    const printed = print(this.tree, [...runtime.rewrites, ...spent, ...declarations, ...rewrites], runtime.localName);
    return names.size > 0 ? { ...printed, runtime: runtime.specifier } : printed;
  }

  /** Gives up a shared handler that the type check left with one user, and then all, unless the file gets shorter. */
  private keepOnlyIfShorter(): void {
    const active = (): Site[] => this.sites.filter(({ rewrites }) => rewrites.length > 0);
    const sharedBy = ({ rewrites }: Site): Rewrite | undefined => rewrites[0]?.shares?.declaration;
    const giveUp = (sites: readonly Site[]): void => {
      for (const site of sites) Object.assign(site, { rewrites: [], reason: "not-shorter" });
    };
    const shared = active().map(sharedBy);
    const isAlone = (declaration: Rewrite | undefined): boolean =>
      !!declaration && shared.indexOf(declaration) === shared.lastIndexOf(declaration);
    giveUp(active().filter((site) => isAlone(sharedBy(site))));
    if (active().length === 0) return;
    const { path, source } = this.tree;
    const { text } = this.print();
    parseOutput(path, text);
    if (linesSaved(formattedLines(path, source), formattedLines(path, text)) <= 0) giveUp(active());
  }

  finish(): Outcome {
    if (this.options.shorter) this.keepOnlyIfShorter();
    const sites = this.sites.map(({ line, column, rewrites, reason }): SiteReport => {
      if (rewrites.length > 0) return { line, column, status: "rewritten" };
      return { line, column, status: "skipped", reason: explain(reason) };
    });
    if (sites.every(({ status }) => status === "skipped")) return { sites };
    const { text: output, runtime } = this.print();
    parseOutput(this.tree.path, output);
    // One rewrite can clear another site, as by making a variable constant. A second run must find nothing left.
    const skipped = sites.filter(({ status }) => status === "skipped");
    const mayClear = this.sites.some(({ rewrites, reason }) => rewrites.length === 0 && CLEARABLE.includes(reason));
    const again = mayClear && !this.options.types ? this.planAgain(output)?.finish() : undefined;
    if (again?.output === undefined || again.sites.length !== skipped.length) return { sites, output, runtime };
    const later = new Map(skipped.map((site, index) => [site, again.sites[index]]));
    const merged = sites.map((site) => ({ ...(later.get(site) ?? site), line: site.line, column: site.column }));
    return { sites: merged, output: again.output, runtime: runtime ?? again.runtime };
  }
}

function siteOf(codemod: Codemod, statement: TryCatch, tree: Tree, options: Options): Site[] {
  const verdict = codemod(statement, tree, options);
  if (verdict === undefined || !statement.loc) return [];
  const owner = tree.ancestorsOf(statement).find(isFunctionBoundary);
  const place = { owner, line: statement.loc.start.line, column: statement.loc.start.column + 1 };
  if (typeof verdict === "string") return [{ ...place, rewrites: [], reason: verdict }];
  const loadable = verdict.filter((rewrite) => runtimeNamesIn(rewrite).length === 0 || moduleKindOf(tree) !== "script");
  const rewrites = loadable.filter((rewrite) => keepsEveryComment(tree, rewrite));
  // Only the type check takes rewrites away later.
  const reason = rewrites.length > 0 ? "type-error" : loadable.length > 0 ? "comment" : "classic-script";
  return [{ ...place, rewrites, reason }];
}

/** Finds and judges the sites of one file. Undefined if it has none. */
export function planFile(
  j: JSCodeshift,
  codemod: Codemod,
  { path, source }: { readonly path: string; readonly source: string },
  options: Options,
): Plan | undefined {
  if (!mayHoldTryCatch(source) || !mayHoldTryInArguments(path, source)) return undefined;
  const file = parseSource(path, source);
  const statements = findTriesInArguments(j, file, source);
  if (statements.length === 0) return undefined;
  const tree = new Tree(path, source, file);
  const sites = statements.flatMap((statement) => siteOf(codemod, statement, tree, options));
  const planAgain = (output: string): Plan | undefined => planFile(j, codemod, { path, source: output }, options);
  return sites.length > 0 ? new Plan(tree, sites, options, planAgain) : undefined;
}
