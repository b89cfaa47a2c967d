import * as t from "@babel/types";
import { isImportLike } from "../syntax/nodes.ts";
import { endOf, startOf } from "../syntax/ranges.ts";
import type { Tree } from "../syntax/tree.ts";
import { replace, type Rewrite } from "./rewrite.ts";
import { styleOf, wouldContinue } from "./style.ts";

const ABOUT_THE_FILE = [
  /^!|copyright|©|@licen[cs]e|licen[cs]ed under|^\W*(\w+ )?licen[cs]e\b|SPDX-/i,
  /^\/|@(file|module|(no)?flow|jsx|format|ts-(no)?check|\w+-environment)|-ignore[- ](file|all)\b/,
  /^\s*(\w+lint-(disable|env)|eslint|globals?)(\s|$)/,
];
const ABOUT_THE_NEXT_LINE = /-next-line|@ts-(ignore|expect-error)|-ignore\b|ignore next|\$Flow|__PURE__|@type\b/;
const BLANK_LINE = /[ \t]*(\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/y;

/** Whether a comment that stands above the first statement belongs to the file, not to that statement. */
function isHeader(tree: Tree, comment: t.Comment, first: t.Statement): boolean {
  if (tree.matchAt(BLANK_LINE, endOf(comment)) !== undefined) return true;
  if (ABOUT_THE_FILE.some((pattern) => pattern.test(comment.value))) return true;
  if (ABOUT_THE_NEXT_LINE.test(comment.value)) return false;
  if (isImportLike(first)) return true;
  const documentsFirst = comment.value.startsWith("*") || (t.isDeclaration(first) && !t.isVariableDeclaration(first));
  return !documentsFirst;
}

/**
 * Adds `line` below the shebang, directives and header comments, and above all other imports: in an import cycle,
 * the file's functions can be called before its later imports have loaded.
 */
export function insertFirst(tree: Tree, line: string): Rewrite {
  const { newline } = styleOf(tree);
  const first = tree.program.body[0] as t.Statement;
  const afterDirectives = endOf(tree.program.directives.at(-1) ?? { end: 0 });
  const above = tree.commentsIn({ start: afterDirectives, end: startOf(first) });
  const lastDirectiveLine = tree.program.directives.at(-1)?.loc?.end.line;
  const lastHeader = above.findLastIndex(
    (comment) => comment.loc?.start.line === lastDirectiveLine || isHeader(tree, comment, first),
  );
  const next = above[lastHeader + 1] ?? first;
  const indent = next.loc?.start.line === first.loc?.start.line ? tree.indentOf(first) : "";
  const isAmongImports = isImportLike(first) || /^.*= require\(/.test(tree.textOf(first));
  const gap = isAmongImports ? newline : newline + newline;
  // In code without semicolons, the first statement might otherwise continue the new line.
  const terminator = !line.endsWith(";") && wouldContinue(tree, startOf(first)) ? ";" : "";
  return replace({ start: startOf(next), end: startOf(next) }, [line, terminator, gap, indent]);
}
