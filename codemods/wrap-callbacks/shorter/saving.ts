import * as t from "@babel/types";
import { formattedLines, linesSaved } from "../../common/output/formatted-lines.ts";
import { keepsEveryComment, sketch, type Rewrite } from "../../common/output/rewrite.ts";
import { contains, endOf, startOf } from "../../common/syntax/ranges.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import type { CallbackSite } from "../site.ts";

/** The rewrites of a site that shorten it, best first, and the lines that the best saves. */
export interface Shortened {
  readonly rewrites: readonly Rewrite[];
  readonly saved: number;
}

const measuredIn = remembered<Tree, [], Map<string, number[] | undefined>>(() => new Map());

/** The formatted lines of `code`, were it to stand where `place` does. */
export function linesAt(tree: Tree, place: t.Node, code: string): number[] | undefined {
  const column = tree.indentOf(place).replaceAll("\t", "  ").length;
  const measured = measuredIn(tree);
  const key = `${column} ${code}`;
  if (!measured.has(key)) measured.set(key, formattedLines(tree.path, code, column));
  return measured.get(key);
}

/** A statement's layout depends on nothing around it but its indentation, so only that much is formatted. */
function savedBy({ tree, statement }: CallbackSite, rewrite: Rewrite): number {
  const holdsIt = (node: t.Node): boolean =>
    t.isStatement(node) && !t.isBlockStatement(node) && contains(node, rewrite);
  const holder = rewrite.end === statement.end ? undefined : tree.ancestorsOf(statement).find(holdsIt);
  const range = holder ?? rewrite;
  const after =
    tree.source.slice(startOf(range), rewrite.start) +
    sketch(tree, rewrite.parts) +
    tree.source.slice(rewrite.end, endOf(range));
  const place = holder ?? statement;
  return linesSaved(linesAt(tree, place, tree.textOf(range)), linesAt(tree, place, after));
}

export function shortened(site: CallbackSite, rewrites: readonly Rewrite[], least: number): Shortened {
  const measured = rewrites
    .filter((rewrite) => keepsEveryComment(site.tree, rewrite))
    .map((rewrite) => ({ rewrite, saved: savedBy(site, rewrite) }))
    .filter(({ saved }) => saved >= least)
    .sort((a, b) => b.saved - a.saved);
  return { rewrites: measured.map(({ rewrite }) => rewrite), saved: measured[0]?.saved ?? 0 };
}
