// @babel/code-frame does not serve: it prints control characters as they are, and lines of any length.
import stringWidth from "string-width";
import { printable } from "../../output.ts";
import type { Message } from "../results.ts";

const LINES_BEFORE = 2;
const MOST_LINES_AFTER = 4;
const MOST_CHARACTERS = 160;

export interface Paints {
  readonly gutter: (text: string) => string;
  readonly marker: (text: string) => string;
}

function shown(code: string): string {
  return printable(code.replaceAll("\t", "  "));
}

/** The lines around a message, with its range underlined on the first of its own. */
export function codeFrame(lines: readonly string[], message: Message, { gutter, marker }: Paints): string[] {
  const { line, column, endLine = line, endColumn = column + 1 } = message;
  if (lines[line - 1] === undefined) return [];
  // Of long lines, the part around the message is shown.
  const from = column > MOST_CHARACTERS * 0.75 ? column - MOST_CHARACTERS / 4 : 0;
  const to = from + MOST_CHARACTERS;
  const opening = from > 0 ? "…" : "";
  const first = Math.max(line - LINES_BEFORE, 1);
  const last = Math.max(line, Math.min(endLine + 1, line + MOST_LINES_AFTER, lines.length - (lines.at(-1) ? 0 : 1)));
  const margin = (label: string): string => gutter(`  ${label.padStart(String(last).length)} │`);

  return lines.slice(first - 1, last).flatMap((code, index) => {
    const text = code.length > from ? ` ${opening}${shown(code.slice(from, to))}${code.length > to ? "…" : ""}` : "";
    const numbered = margin(String(first + index)) + text;
    if (first + index !== line) return numbered;
    const before = opening + shown(code.slice(from, column - 1));
    const range = shown(code.slice(column - 1, Math.min(endLine === line ? endColumn - 1 : Infinity, to)));
    return [numbered, `${margin("")} ${" ".repeat(stringWidth(before))}${marker("^".repeat(stringWidth(range) || 1))}`];
  });
}
