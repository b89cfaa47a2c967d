import fs from "node:fs";
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from "diff";
import { encode } from "../files/encoding.ts";
import { displayPath } from "../output.ts";
import type { Change } from "./results.ts";

/** Finding the shortest diff takes the square of its length. */
const MAX_CHANGED_LINES = 3000;

function wholeFileHunk(before: string, after: string): StructuredPatchHunk {
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const marked = (sign: string, lines: readonly string[]): string[] =>
    lines.flatMap((line) =>
      line.endsWith("\n") ? sign + line.slice(0, -1) : [sign + line, "\\ No newline at end of file"],
    );
  const [removed, added] = [linesOf(before), linesOf(after)];
  const lines = [...marked("-", removed), ...marked("+", added)];
  return { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines };
}

/** A unified diff, as bytes, since `git apply` compares it with the file in the file's own encoding. */
export function diffOf({ path, original, output }: Change): Buffer {
  const before = encode(original).toString("latin1");
  const after = encode({ ...original, text: output }).toString("latin1");
  // git does not apply a patch through a symlink.
  const name = displayPath(fs.realpathSync.native(path));
  const patch = structuredPatch("", "", before, after, undefined, undefined, {
    context: 3,
    maxEditLength: MAX_CHANGED_LINES,
  });
  const hunks = patch?.hunks ?? [wholeFileHunk(before, after)];
  const named = {
    oldFileName: `a/${name}`,
    newFileName: `b/${name}`,
    oldHeader: undefined,
    newHeader: undefined,
    hunks,
  };
  return Buffer.from(formatPatch(named, FILE_HEADERS_ONLY), "latin1");
}
