import fs from "node:fs";
import path from "node:path";
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from "diff";
import { ancestorsOf } from "../files/ancestors.ts";
import { encode } from "../files/encoding.ts";
import { repositoryOf } from "../git.ts";
import { displayPath, printable, printNote } from "../output.ts";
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
function diffOf({ original, output, isNew }: Change, name: string): Buffer {
  const before = encode(original).toString("latin1");
  const after = encode({ ...original, text: output }).toString("latin1");
  const patch = structuredPatch("", "", before, after, undefined, undefined, {
    context: 3,
    maxEditLength: MAX_CHANGED_LINES,
  });
  const hunks = patch?.hunks ?? [wholeFileHunk(before, after)];
  const named = {
    oldFileName: isNew ? "/dev/null" : `a/${name}`,
    newFileName: `b/${name}`,
    oldHeader: undefined,
    newHeader: undefined,
    hunks,
  };
  return Buffer.from(formatPatch(named, FILE_HEADERS_ONLY), "latin1");
}

/** The folder that a patch's paths start from. `git apply` refuses a path that leads out of where it runs. */
function baseOf(files: readonly string[]): string {
  const cwd = process.cwd();
  const holdsAll = (folder: string): boolean => files.every((file) => file.startsWith(path.join(folder, path.sep)));
  const repository = repositoryOf(path.dirname(files[0] ?? cwd));
  return [cwd, ...(repository ? [repository] : []), ...ancestorsOf(cwd)].find(holdsAll) ?? cwd;
}

/** The patch of `--dry`. For a terminal, control characters other than tabs and line ends are spelled out. */
export function patchOf(changes: readonly Change[], isForTerminal: boolean): Buffer | string {
  // git does not apply a patch through a symlink.
  const files = changes.map((change) => (change.isNew ? change.path : fs.realpathSync.native(change.path)));
  const base = baseOf(files);
  if (base !== process.cwd()) printNote(`the patch reaches outside this folder; apply it in ${displayPath(base)}`);
  const patch = Buffer.concat(changes.map((change, index) => diffOf(change, displayPath(files[index] ?? "", base))));
  return isForTerminal
    ? patch
        .toString()
        .replaceAll("\r\n", "\n")
        .replace(/[^\t\n]+/g, printable)
    : patch;
}
