import { withoutByteOrderMark } from "../../files/encoding.ts";
import { LINE_BREAK } from "../../../../rules/analysis/model/trees/lines.ts";
import type { Result } from "../results.ts";

/** The lines that a result's messages point into, split as ESLint counts them. None for a file that was not read. */
export function linesOf({ source, output }: Result): string[] {
  const text = output ?? source;
  return text === undefined ? [] : withoutByteOrderMark(text).split(LINE_BREAK);
}
