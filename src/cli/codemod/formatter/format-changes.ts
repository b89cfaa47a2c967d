import os from "node:os";
import path from "node:path";
import { parseSource } from "../../../../codemods/common/syntax/parse.ts";
import { memoize } from "../../../../rules/analysis/model/syntax/memoize.ts";
import { describeError } from "../../errors.ts";
import { listFiles, printNote, showProgress } from "../../output.ts";
import { isChange, type Change, type FileResult } from "../results.ts";
import { formattersFor, type Formatter } from "./find.ts";

/** A formatter does not always accept what it has just written. */
const MAX_PASSES = 3;

/** A file that the formatter would have changed anyway is left, so that the diff holds only the rewrite. */
async function formatted({ format }: Formatter, { path: file, original }: Change, output: string): Promise<string> {
  if ((await format(file, original.text)) !== original.text) return output;
  let text = output;
  for (let pass = 0, previous = ""; pass < MAX_PASSES && text !== previous; pass++) {
    [previous, text] = [text, await format(file, text)];
    if (text.trim() === "") throw new Error("it gave no code");
    parseSource(file, text);
  }
  return text;
}

/** Formats each change with the project's formatters. Where one fails, the rewrite is kept and a note says so. */
export async function formatChanges(results: readonly FileResult[]): Promise<FileResult[]> {
  // Formatters read only UTF-8.
  const changes = results.filter(isChange).filter(({ original }) => original.encoding === "utf-8");
  const formattersIn = memoize(formattersFor);
  const outputs = new Map<FileResult, string>();
  const failures = new Map<string, { files: string[]; cause: string }>();

  async function formatOne(change: Change): Promise<void> {
    for (const formatter of formattersIn(path.dirname(change.path))) {
      try {
        outputs.set(change, await formatted(formatter, change, outputs.get(change) ?? change.output));
        showProgress(`Formatting: ${outputs.size} of ${changes.length} files`);
      } catch (error) {
        const failure = failures.get(formatter.name) ?? { files: [], cause: describeError(error).split("\n")[0] ?? "" };
        failure.files.push(change.path);
        failures.set(formatter.name, failure);
      }
    }
  }

  const queue = changes.values();
  async function drain(): Promise<void> {
    for (const change of queue) await formatOne(change);
  }
  await Promise.all(Array.from({ length: os.availableParallelism() }, drain));
  for (const [name, { files, cause }] of failures) {
    printNote(`${name} did not format ${listFiles(files.sort())}, so the rewrite is kept as it is: ${cause}`);
  }
  return results.map((result) => (outputs.has(result) ? { ...result, output: outputs.get(result) } : result));
}
