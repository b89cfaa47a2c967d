import os from "node:os";
import { mayHoldTryCatch } from "../../../codemods/common/syntax/try-keywords.ts";
import { readSourceFile } from "../files/source-file.ts";
import { showProgress } from "../output.ts";
import { runInThreads } from "../pool.ts";
import { failureOf, type FileResult, type Job } from "./results.ts";

/** A thread loads the parser and warms up by itself, which pays only with about this many characters to parse. */
const CHARACTERS_PER_THREAD = 12_000_000;
const FILES_PER_BATCH = 20;

/** The files that are worth parsing, their total length, and those that cannot be read. */
function sift(files: readonly string[]): { paths: string[]; characters: number; failures: FileResult[] } {
  const sifted = { paths: [] as string[], characters: 0, failures: [] as FileResult[] };
  for (const path of files) {
    try {
      const { text } = readSourceFile(path);
      if (!mayHoldTryCatch(text)) continue;
      sifted.paths.push(path);
      sifted.characters += text.length;
    } catch (error) {
      sifted.failures.push(failureOf(path, error));
    }
  }
  return sifted;
}

/** Plans every file without types, on several cores where there is enough to do. */
export async function rewriteAll(job: Job, files: readonly string[]): Promise<FileResult[]> {
  showProgress(`Reading ${files.length} files`);
  const { paths, characters, failures } = sift(files);
  const batches = Array.from({ length: Math.ceil(paths.length / FILES_PER_BATCH) }, (_, index) => ({
    job,
    paths: paths.slice(index * FILES_PER_BATCH, (index + 1) * FILES_PER_BATCH),
  }));
  let done = 0;
  const count = (): void => {
    done = Math.min(done + FILES_PER_BATCH, paths.length);
    showProgress(`Rewriting: ${done} of ${paths.length} files with a try/catch`);
  };

  const threads = Math.min(Math.floor(characters / CHARACTERS_PER_THREAD), batches.length, os.availableParallelism());
  return [...failures, ...(await runInThreads<FileResult[]>("codemod", threads, batches, { onResult: count })).flat()];
}
