import type * as TS from "typescript";
import type { Compiler } from "../../types/compiler.ts";
import { holderOf, isAssignment, isFunctionLiteral } from "./compiler-nodes.ts";

export interface WrittenName {
  readonly text: string;
  /** The offset in the comment. */
  readonly start: number;
}

export interface WrittenTag {
  readonly start: number;
  /** Where its description ends. */
  readonly end: number;
  /** Empty for a tag that is only prose. */
  readonly names: readonly WrittenName[];
  /** False for `@throws RangeError`, where the word may just begin a sentence. */
  readonly braced: boolean;
}

const CODE = /```[^]*?```|`[^`\n]*`/g;
const TAG = /(?<=[\s*])@[a-zA-Z]+/g;
const TYPE = /^@\w+[\s*]*(?:\{(?<braced>(?:[^{}]|\{[^{}]*\})*)\}|`?(?<bare>\p{Lu}[\p{ID_Continue}$]*(?:\.[\w$]+)*))/du;
const NAME = /(?:import\([^)]*\)\.)?[\p{ID_Start}$_][\p{ID_Continue}$.]*|^\s*[*?]\s*$/gu;

function blank(text: string): string {
  return " ".repeat(text.length);
}

function namesIn(type: string, offset: number): WrittenName[] {
  const plain = type
    .replace(/(?<=^@link\w*\s+[^\s|]+)[\s|][^]*/, blank)
    .replace(/^@link\w*|\bPromise\.?</g, blank)
    .replace(/<[^]*?>|\{[^]*\}/g, blank);
  return [...plain.matchAll(NAME)].map((match) => ({ text: match[0].trim(), start: offset + match.index }));
}

/**
 * The `@throws` tags of a doc comment, in JSDoc's, TSDoc's and the bare style. The compiler's own parser reads only the
 * first of those, and a host may switch it off.
 */
export function parseTags(comment: string): WrittenTag[] {
  if (!/@throws|@exception/.test(comment)) return [];
  const starts = [...comment.replace(CODE, blank).matchAll(TAG)];
  return starts.flatMap(({ 0: tag, index: start }, position) => {
    if (tag !== "@throws" && tag !== "@exception") return [];
    const text = comment.slice(start, starts[position + 1]?.index ?? -2);
    const { braced, bare } = TYPE.exec(text)?.indices?.groups ?? {};
    const range = braced ?? bare;
    const names = range ? namesIn(text.slice(...range), start + range[0]) : [];
    const length = text.replace(/(?<![\s*])[\s*]+$/, "").length;
    return { start, end: start + length, names, braced: braced !== undefined };
  });
}

/** Whether a comment documents the code after it, and not the file or a type of its own. */
export function isDocComment(comment: string): boolean {
  return /^\/\*\*(?!\/)/.test(comment) && !OTHER_SUBJECT.test(comment);
}

const OTHER_SUBJECT = /(?:^\/\*\*|\n\s*\*?)\s*@(?:file|fileoverview|packageDocumentation|typedef|callback|import)\b/;

/** The node that a function's doc comment stands before. */
export function docHostOf(ts: Compiler, node: TS.Node): TS.Node {
  const holder = isFunctionLiteral(ts, node) ? holderOf(ts, node) : node;
  if (ts.isVariableDeclaration(holder)) {
    const list = holder.parent;
    const isFirst = ts.isVariableDeclarationList(list) && list.declarations[0] === holder;
    return isFirst && ts.isVariableStatement(list.parent) ? list.parent : holder;
  }
  if (ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder) || ts.isExportAssignment(holder))
    return holder;
  return isAssignment(ts, holder) && ts.isExpressionStatement(holder.parent) ? holder.parent : node;
}

/** The text of a declaration's doc comment. */
export function docCommentOf(ts: Compiler, node: TS.Node): string | undefined {
  const host = docHostOf(ts, node);
  const { text } = host.getSourceFile();
  // The compiler counts a comment on the line of the token before as trailing that token.
  const comments = [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges].flatMap(
    (get) => get(text, host.pos) ?? [],
  );
  return comments.map(({ pos, end }) => text.slice(pos, end)).findLast(isDocComment);
}
