import { withoutByteOrderMark } from "../files/encoding.ts";
import type { Message } from "./results.ts";

/**
 * Applies one pass of the messages' fixes. A fix that touches an earlier one waits for the next pass.
 * ESLint's own loop is of no use here: it would need a new TypeScript program for each pass over each file.
 */
export function applyFixes(text: string, messages: readonly Message[]): string {
  const fixes = messages.flatMap(({ fix }) => fix ?? []).sort((a, b) => a.range[0] - b.range[0]);
  // ESLint counts from after the byte-order mark.
  const source = withoutByteOrderMark(text);
  let output = text.slice(0, text.length - source.length);
  let copiedTo: number | undefined;
  for (const { range, text: replacement } of fixes) {
    if (copiedTo !== undefined && range[0] <= copiedTo) continue;
    output += source.slice(copiedTo, range[0]) + replacement;
    copiedTo = range[1];
  }
  return output + source.slice(copiedTo);
}
