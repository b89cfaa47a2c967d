// Where a file gains an import or the wrapper: below its imports, and above any code that could use it.
import * as t from "@babel/types";
import { startAbove } from "../../common/output/header.ts";
import { replace, type Rewrite } from "../../common/output/rewrite.ts";
import { styleOf, wouldContinue } from "../../common/output/style.ts";
import { isImportLike } from "../../common/syntax/nodes.ts";
import { endOf, startOf } from "../../common/syntax/ranges.ts";
import { bindingsIn, usesOf } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import type { Site } from "../sites/site.ts";

/** Whether the site is in a function that can be called before the statements above it have run. */
export function isHoisted({ tree, owner }: Site): boolean {
  const [statement, inner] = tree.ancestorsOf(owner, tree.program).toReversed();
  return t.isFunctionDeclaration(t.isExportDeclaration(statement) ? inner : statement);
}

/** The offset of the first top-level code that may reach one of the sites. */
function firstUseOf(tree: Tree, sites: readonly Site[]): number {
  const functions = [...bindingsIn(tree.program).values()].filter(({ kind }) => kind === "function");
  const mentions = sites.some(isHoisted) ? functions.flatMap((binding) => usesOf(binding, tree)) : [];
  return [...sites.map(({ owner }) => owner), ...mentions].reduce(
    (first, node) => Math.min(first, startOf(node)),
    Infinity,
  );
}

/** The import to stand below: the last above the sites that ends its line. Undefined for the top of the file. */
export function lastImportAbove(tree: Tree, sites: readonly Site[]): t.Statement | undefined {
  const limit = firstUseOf(tree, sites);
  return tree.program.body.findLast(
    (statement) => isImportLike(statement) && endOf(statement) <= limit && lineEndAfter(tree, statement) !== undefined,
  );
}

/** The start of the next line, if only a comment follows `statement` on its own. */
export function lineEndAfter(tree: Tree, statement: t.Statement): number | undefined {
  const rest = tree.matchAt(/[ \t]*(\/\/.*|\/\*(?:(?!\*\/).)*\*\/[ \t]*)?(\r\n?|\n)/y, endOf(statement));
  return rest === undefined ? undefined : endOf(statement) + rest.length;
}

/** Adds imports right below `above`, or at the top, and then a `declaration` between blank lines. */
export function insertBelow(
  tree: Tree,
  above: t.Statement | undefined,
  imports: readonly string[],
  declaration?: string,
): Rewrite {
  const { newline, semicolon } = styleOf(tree);
  const start = (above && lineEndAfter(tree, above)) ?? startAbove(tree, tree.program.body[0] as t.Statement);
  const gap = declaration !== undefined && (above || imports.length > 0) ? [""] : [];
  const code = [...imports, ...gap, ...(declaration === undefined ? [] : [declaration])].join(newline);
  const isSpaced = tree.matchAt(/[ \t]*[\r\n]/y, start) !== undefined;
  const needsGap = !isSpaced && (declaration !== undefined || !above);
  const terminator = semicolon === "" && wouldContinue(tree, start) ? ";" : "";
  return replace({ start, end: start }, [code, terminator, newline.repeat(needsGap ? 2 : 1)]);
}

/** Adds `name` to the entries between a pair of braces, after the `last`. */
export function addEntry(tree: Tree, last: t.Node, name: string): Rewrite {
  const startsLine = tree.indentOf(last).length === last.loc?.start.column;
  const separator = startsLine ? `,${styleOf(tree).newline}${tree.indentOf(last)}` : ", ";
  return replace({ start: endOf(last), end: endOf(last) }, [separator, name]);
}
