import * as t from "@babel/types";
import { childrenOf, isImportLike } from "../syntax/nodes.ts";
import { endOf, startOf } from "../syntax/ranges.ts";
import type { Tree } from "../syntax/tree.ts";
import { importToPrecede } from "./import-order.ts";
import { replace, type Rewrite } from "./rewrite.ts";
import { styleOf, wouldContinue } from "./style.ts";

const LICENCE = /^!|copyright|©|@licen[cs]e|licen[cs]ed under|^\W*(\w+ )?licen[cs]e\b|SPDX-/i;
const FILE_PRAGMAS = [
  /^\/|@(file|module|(no)?flow|jsx|format|ts-(no)?check|ts-self-types|\w+-environment)|-ignore[- ](file|all)\b/,
  /^\s*(\w+lint-(disable|env)|eslint|globals?)(\s|$)/,
];
const LINE_DIRECTIVE =
  /^[\s*]*(@ts-(ignore|expect-error|types)|@deno-types|\S+-next-line|\S+-ignore(?![- ](file|all)\b)\b|\S+ ignore next|\$Flow|[@#]__PURE__|@type\b|noinspection|nosemgrep)/;
const BLANK_LINE = /[ \t]*(\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/y;

function hasBlankLineAfter(tree: Tree, item: t.Node | t.Comment): boolean {
  return tree.matchAt(BLANK_LINE, endOf(item)) !== undefined;
}

function isBeside(node: t.Node | undefined): (comment: t.Comment) => boolean {
  return (comment) => comment.loc?.start.line === node?.loc?.end.line;
}

function isFilePragma({ value }: t.Comment): boolean {
  return !LINE_DIRECTIVE.test(value) && FILE_PRAGMAS.some((pattern) => pattern.test(value));
}

/** Whether a comment that stands above the first statement belongs to the file, not to that statement. */
function isHeader(tree: Tree, comment: t.Comment, first: t.Statement): boolean {
  if (hasBlankLineAfter(tree, comment) || LICENCE.test(comment.value) || isFilePragma(comment)) return true;
  if (comment.value.includes("@type ")) return false;
  if (isImportLike(first)) return true;
  const documentsFirst = comment.value.startsWith("*") || (t.isDeclaration(first) && !t.isVariableDeclaration(first));
  return !documentsFirst;
}

/** The first of the comments that belong to `statement`, or the statement itself. New code goes above that. */
function topOf(tree: Tree, statement: t.Statement): t.Node | t.Comment {
  const block = tree.parentOf(statement) as t.Program | t.BlockStatement;
  const previous = block.body[block.body.indexOf(statement) - 1] ?? block.directives.at(-1);
  const opensFile = t.isProgram(block) && block.body[0] === statement;
  const start = previous ? endOf(previous) : opensFile ? 0 : startOf(block);
  const above = tree
    .commentsIn({ start, end: startOf(statement) })
    .filter(
      (comment) => !isBeside(previous)(comment) && (opensFile || comment.loc?.start.line !== block.loc?.start.line),
    );
  // A directive reaches its line past other comments, so all that follows it stays together.
  const lastPragma = opensFile ? above.findLastIndex(isFilePragma) : -1;
  const directive = above.findIndex(({ value }, index) => index > lastPragma && LINE_DIRECTIVE.test(value));
  const lastApart = (directive < 0 ? above : above.slice(0, directive)).findLastIndex((comment) =>
    opensFile ? isHeader(tree, comment, statement) : hasBlankLineAfter(tree, comment) && !comment.value.startsWith("*"),
  );
  return above[lastApart + 1] ?? statement;
}

/** Where a new statement goes above `statement`: above its comments, and the `;` that opens its line in code without any. */
export function startAbove(tree: Tree, statement: t.Statement): number {
  const { body } = tree.parentOf(statement) as t.Program | t.BlockStatement;
  const previous = body[body.indexOf(statement) - 1];
  if (!previous || endOf(previous) !== startOf(statement)) return startOf(topOf(tree, statement));
  if (t.isEmptyStatement(previous)) return startOf(topOf(tree, previous));
  const last = childrenOf(previous).at(-1);
  const isBody = (node: t.Node | undefined): boolean =>
    t.isEmptyStatement(node) || (t.isStatement(node) && isBody(childrenOf(node).at(-1)));
  if (!last || !/\n[ \t]*;$/.test(tree.textOf(previous)) || isBody(last)) return startOf(statement);
  let start = startOf(statement) - ";".length;
  for (const comment of tree.commentsIn(previous).toReversed()) {
    const startsLine = startOf(comment) - (comment.loc?.start.column ?? 0);
    const isAlone = tree.source.slice(startsLine, startOf(comment)).trim() === "";
    if (!isAlone || tree.source.slice(endOf(comment), start).trim() !== "") break;
    start = startOf(comment);
  }
  return start;
}

/** Adds `line`, which loads `specifier`, below the shebang, directives and header comments. */
export function insertImport(tree: Tree, line: string, specifier: string): Rewrite {
  const { newline } = styleOf(tree);
  const { next, previous, endsGroup } = importToPrecede(tree, specifier);
  // In code without semicolons, the next statement might otherwise continue the new line.
  const terminated = !line.endsWith(";") && wouldContinue(tree, startOf(next)) ? `${line};` : line;
  const indent = tree.indentOf(next);
  if (previous) {
    const beside = tree.commentsIn({ start: endOf(previous), end: startOf(next) }).filter(isBeside(previous));
    const end = endOf(beside.at(-1) ?? previous);
    // The line above may be about to go, so this starts after its line end.
    const start = end + (tree.matchAt(/[ \t]*\r?\n/y, end) ?? "").length;
    return replace({ start, end: start }, [indent, terminated, newline]);
  }
  const start = startOf(topOf(tree, next));
  return replace({ start, end: start }, [terminated, endsGroup ? newline + newline : newline, indent]);
}
