import { EXIT } from "../errors.ts";
import { findSourceFiles, noteLeftOut } from "../files/find.ts";
import { replaceSourceFile } from "../files/source-file.ts";
import { displayPath, printError } from "../output.ts";
import { runInThreads } from "../pool.ts";
import { patchOf } from "./diff.ts";
import { createCommitGuard } from "./git.ts";
import type { CodemodName, CodemodOptions } from "./options.ts";
import { withProgressLines } from "./progress-lines.ts";
import { jsonReport, noteRuntime, summarise, textReport } from "./report.ts";
import { failureOf, isChange, type FileResult, type Job } from "./results.ts";
import { rewriteAll } from "./schedule.ts";

async function plan(job: Job, paths: readonly string[]): Promise<FileResult[]> {
  const { files, failures, leftOut } = findSourceFiles(paths);
  noteLeftOut(leftOut);
  let results = await rewriteAll(job, files);
  if (job.options.typecheck && results.some(({ sites }) => sites.length > 0)) {
    results = (await runInThreads<FileResult[]>("typecheck", 1, [[job, results]])).flat();
  }
  const { formatter, check, dry, format } = job.options;
  const showsCode = dry ? format === "text" : !check;
  if (formatter && showsCode && results.some(isChange)) {
    results = await (await import("./formatter/format-changes.ts")).formatChanges(results);
  }
  const unlisted = failures.map(({ path, message }) => failureOf(path, message));
  return [...unlisted, ...results].sort((a, b) => (a.path < b.path ? -1 : 1));
}

async function write(results: readonly FileResult[], force: boolean): Promise<FileResult[]> {
  const requireCommitted = createCommitGuard();
  const written: FileResult[] = [];
  for (const result of results) {
    try {
      if (isChange(result)) {
        if (!force) requireCommitted(result.path);
        await replaceSourceFile(result.path, result.original, result.output);
      }
      written.push(result);
    } catch (error) {
      written.push(failureOf(result.path, error));
    }
  }
  return written;
}

export async function runCodemod(
  name: CodemodName,
  paths: readonly string[],
  options: CodemodOptions,
): Promise<number> {
  const planned = await withProgressLines(() => plan({ name, options }, paths));
  const isWritten = !options.dry && !options.check;
  const results = isWritten ? await write(planned, options.force === true) : planned;

  const printsDiff = options.dry && options.format === "text";
  if (printsDiff) process.stdout.write(patchOf(results.filter(isChange), process.stdout.isTTY));
  for (const { path, error } of results) if (error !== undefined) printError(`${displayPath(path)}: ${error}`);
  // Standard output holds the patch and nothing else.
  const stream = printsDiff ? process.stderr : process.stdout;
  stream.write(options.format === "json" ? jsonReport(results) : textReport({ name, options }, results));
  // Tests run where development packages are installed.
  if (options.runtime === undefined && name !== "expect-throw") noteRuntime(results);

  const { errors, changed } = summarise(results);
  if (errors > 0) return EXIT.failure;
  return options.check && changed > 0 ? EXIT.findings : EXIT.clean;
}
