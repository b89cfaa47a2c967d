import type { TSESTree } from "@typescript-eslint/utils";
import { TOOL_DIRECTIVE } from "../../knowledge/facts/libraries/tool-comments.ts";
import { REMINDER } from "../../knowledge/words/prose.ts";

const KEYWORDS = /\b(await|async|const|let|var|new|return|throw|typeof|instanceof|void|else|if|as|of|in|function)\b/g;

function isCode(line: string): boolean {
  const code = line
    .replace(/(["'`]).*?\1/g, "0")
    .replace(/\s\/\/.*/, "")
    .trimEnd();
  if (
    /^(return|break|continue|debugger);$|^(throw|return) (e|err|error|null|true|false|undefined|\[\]|\{\})$/.test(code)
  )
    return true;
  // Two words in a row, neither of them a keyword, are not JavaScript.
  if (/\p{L} \p{L}|^\p{L}+ #/u.test(code.replace(KEYWORDS, "#"))) return false;
  const isCall = /[\w\]]\(/.test(code) && /[),;]$/.test(code);
  return (
    isCall ||
    /[\w\]] [+|?]{0,2}= |^[)}\]]|[{(]$|^(throw|return|await) .*;$|^if ?\(|^[\w$]+: \S+,$|^[\w$.]+,$/.test(code)
  );
}

/** The lines of prose in some comments: what is left without reminders, directives and commented-out code. */
export function proseIn(comments: readonly TSESTree.Comment[]): string[] {
  const prose: string[] = [];
  let reminderEnd = -1;
  for (const comment of comments) {
    // A reminder goes on over the lines that directly follow it.
    let inReminder = comment.type === "Line" && comment.loc.start.line === reminderEnd + 1;
    const lines = comment.value.split(/\r\n?|\n/).map((line) => line.replace(/^[\s*/]+/, "").trim());
    if (TOOL_DIRECTIVE.test(lines.find(Boolean) ?? "")) continue;
    for (const line of lines) {
      // From its first tag on, a doc comment describes a declaration.
      if (comment.type === "Block" && /^@(throws|exception|param|returns?|type)\b/.test(line)) break;
      inReminder ||= REMINDER.test(line) || line.startsWith("HACK");
      if (!inReminder && /\p{L}{2}/u.test(line) && !isCode(line)) prose.push(line);
    }
    if (inReminder && comment.type === "Line") reminderEnd = comment.loc.end.line;
  }
  return prose;
}
