// Edits of doc comments. None touches code.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { FILE_HEADER, NEXT_LINE_DIRECTIVE } from "../../knowledge/facts/libraries/tool-comments.ts";
import type { Node, SourceCode } from "../../model/syntax/nodes.ts";
import { isDocComment, parseTags, type WrittenName, type WrittenTag } from "../../model/throws/program/doc-tags.ts";
import { newlineOf, type Edit } from "./text.ts";

type Fixer = TSESLint.RuleFixer;

function commentsBefore(host: Node, sourceCode: SourceCode): TSESTree.Comment[] {
  return sourceCode.getCommentsBefore(firstOf(host));
}

/** What comes first of a declaration: `export`, a decorator, or the declaration itself. */
function firstOf(host: Node): Node {
  const { parent } = host;
  return parent?.type === "ExportNamedDeclaration" || parent?.type === "ExportDefaultDeclaration" ? parent : host;
}

function docCommentOf(host: Node, sourceCode: SourceCode): TSESTree.Comment | undefined {
  return commentsBefore(host, sourceCode).findLast((comment) => isDocComment(sourceCode.getText(comment)));
}

/** The white space before a node or comment, or undefined if code stands before it on its line. */
function marginOf({ loc }: Node | TSESTree.Comment, sourceCode: SourceCode): string | undefined {
  const before = sourceCode.lines[loc.start.line - 1]?.slice(0, loc.start.column) ?? "";
  return before.trim() === "" ? before : undefined;
}

function block(lines: readonly string[], margin: string | undefined, newline: string): string {
  if (margin === undefined || lines.length === 1) return `/** ${lines.join(" ")} */`;
  return ["/**", ...lines.map((line) => ` * ${line}`), " */"].join(newline + margin);
}

function newComment(fixer: Fixer, host: Node, tags: readonly string[], sourceCode: SourceCode): TSESLint.RuleFix {
  let anchor: Node | TSESTree.Comment = firstOf(host);
  for (const comment of commentsBefore(host, sourceCode).toReversed()) {
    if (comment.loc.end.line < anchor.loc.start.line - 1 || !NEXT_LINE_DIRECTIVE.test(comment.value)) break;
    if (marginOf(comment, sourceCode) !== undefined) anchor = comment;
  }
  const [margin, newline] = [marginOf(anchor, sourceCode), newlineOf(sourceCode)];
  return fixer.insertTextBefore(anchor, block(tags, margin, newline) + (margin === undefined ? " " : newline + margin));
}

/**
 * Puts a class into the comment's one tag that is only prose: one that names none of the `declared` classes. Of several,
 * none is known to be the right one.
 */
export function typeTag(
  host: Node,
  name: string,
  declared: readonly string[],
  sourceCode: SourceCode,
): Edit | undefined {
  const comment = docCommentOf(host, sourceCode);
  const text = comment ? sourceCode.getText(comment) : "";
  const [tag, other] = parseTags(text).filter(
    ({ braced, names }) => !braced && !names.some(({ text }) => declared.includes(text)),
  );
  if (!comment || !tag || other) return undefined;
  const end = comment.range[0] + tag.start + text.slice(tag.start).search(/(?<=\w)\b/);
  return (fixer) => [fixer.insertTextAfterRange([end, end], ` {${name}}`)];
}

/** Adds a tag for each class, after everything that the function's doc comment already says. */
export function addTags(fixer: Fixer, host: Node, names: readonly string[], sourceCode: SourceCode): TSESLint.RuleFix {
  const tags = names.map((name) => `@throws {${name}}`);
  const comment = docCommentOf(host, sourceCode);
  const text = comment ? sourceCode.getText(comment) : "";
  const isApart = !!comment && comment.loc.end.line < firstOf(host).loc.start.line - 1;
  const isHeader =
    isApart && parseTags(text).length === 0 && (FILE_HEADER.test(text) || !sourceCode.getTokenBefore(comment));
  if (!comment || isHeader) return newComment(fixer, host, tags, sourceCode);

  const [margin, newline] = [marginOf(comment, sourceCode), newlineOf(sourceCode)];
  if (comment.loc.start.line === comment.loc.end.line) {
    const said = text.slice(3, -2).trim();
    return fixer.replaceText(comment, block(said ? [said, ...tags] : tags, margin, newline));
  }
  const lastLine = text.slice(text.lastIndexOf("\n") + 1);
  const indent = /^[ \t]*/.exec(lastLine)?.[0] ?? "";
  const lines = tags.map((tag) => `${indent}* ${tag}${newline}`).join("");
  const end = comment.range[1];
  if (/^\s*\*+\/$/.test(lastLine)) return fixer.insertTextBeforeRange([end - lastLine.length, end], lines);
  return fixer.replaceTextRange(
    [comment.range[0] + text.slice(0, -2).trimEnd().length, end],
    `${newline}${lines}${indent}*/`,
  );
}

/** One class as a comment names it. */
export interface Mention {
  readonly comment: TSESTree.Comment;
  readonly tag: WrittenTag;
  readonly name: WrittenName;
}

export function findMention(host: Node, written: string, sourceCode: SourceCode): Mention | undefined {
  const comment = docCommentOf(host, sourceCode);
  return (
    comment &&
    parseTags(sourceCode.getText(comment))
      .flatMap((tag) => tag.names.map((name) => ({ comment, tag, name })))
      .find(({ name }) => name.text === written)
  );
}

export function rangeOf({ comment, name }: Mention): TSESTree.Range {
  const start = comment.range[0] + name.start;
  return [start, start + name.text.length];
}

/** Takes a class out of its union, or its tag out of the comment, or the comment away if it says nothing else. */
export function removeMention(fixer: Fixer, mention: Mention, sourceCode: SourceCode): TSESLint.RuleFix {
  const { comment, tag, name } = mention;
  const text = sourceCode.getText(comment);
  const remove = (start: number, end: number): TSESLint.RuleFix =>
    fixer.removeRange([comment.range[0] + start, comment.range[0] + end]);
  const index = tag.names.indexOf(name);
  const [previous, next] = [tag.names[index - 1], tag.names[index + 1]];
  if (next) return remove(name.start, next.start);
  if (previous) return remove(previous.start + previous.text.length, name.start + name.text.length);
  const [before, after] = [text.slice(0, tag.start), text.slice(tag.end)];
  if (/^[\s/*]*$/.test(before + after)) {
    const following = sourceCode.getTokenAfter(comment, { includeComments: true });
    return fixer.removeRange([comment.range[0], following?.range[0] ?? comment.range[1]]);
  }
  return remove(before.replace(/\r?\n[ \t]*\*?[ \t]*$|[ \t]+$/, "").length, tag.end);
}
