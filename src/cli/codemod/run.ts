import { EXIT } from "../errors.ts";
import { findSourceFiles, noteLeftOut } from "../files/find.ts";
import { displayPath, printError } from "../output.ts";
import { runInThreads } from "../pool.ts";
import { patchOf } from "./diff.ts";
import { listingOf } from "./extract/listing.ts";
import type { Planned, Task } from "./extract/plan.ts";
import type { CodemodName, CodemodOptions } from "./options.ts";
import { withProgressLines } from "./progress-lines.ts";
import { jsonReport, noteRuntime, summarise, textReport } from "./report.ts";
import { failureOf, isChange, type FileResult, type Job } from "./results.ts";
import { rewriteAll } from "./schedule.ts";
import { writeChanges } from "./write.ts";

async function planEachFile(job: Job, files: readonly string[]): Promise<Planned> {
  const results = await rewriteAll(job, files);
  if (!job.options.typecheck || results.every(({ sites }) => sites.length === 0)) return { results };
  return { results: (await runInThreads<FileResult[]>("typecheck", 1, [[job, results]])).flat() };
}

async function planWrapper(task: Task): Promise<Planned> {
  const [planned] = await runInThreads<Planned>("extract", 1, [task]);
  return planned as Planned;
}

async function plan(name: CodemodName, paths: readonly string[], options: CodemodOptions): Promise<Planned> {
  const { files, failures, leftOut } = findSourceFiles(paths);
  noteLeftOut(leftOut);
  const planned = await (name === "extract-wrapper"
    ? planWrapper({ options, files })
    : planEachFile({ name, options }, files));
  let { results } = planned;
  const { formatter, check, dry, format } = options;
  const showsCode = dry ? format === "text" : !check;
  if (formatter && showsCode && results.some(isChange)) {
    results = await (await import("./formatter/format-changes.ts")).formatChanges(results);
  }
  const unlisted = failures.map(({ path, message }) => failureOf(path, message));
  return { ...planned, results: [...unlisted, ...results].sort((a, b) => (a.path < b.path ? -1 : 1)) };
}

function printFailures(results: readonly FileResult[]): void {
  for (const { path, error } of results) if (error !== undefined) printError(`${displayPath(path)}: ${error}`);
}

function exitCodeOf(results: readonly FileResult[], hasFindings: boolean): number {
  if (summarise(results).errors > 0) return EXIT.failure;
  return hasFindings ? EXIT.findings : EXIT.clean;
}

export async function runCodemod(
  name: CodemodName,
  paths: readonly string[],
  options: CodemodOptions,
): Promise<number> {
  const { results: planned, proposals } = await withProgressLines(() => plan(name, paths, options));
  if (proposals) {
    printFailures(planned);
    process.stdout.write(listingOf(proposals, paths, options));
    return exitCodeOf(planned, options.check === true && proposals.length > 0);
  }
  const isWritten = !options.dry && !options.check;
  const results = isWritten ? await writeChanges(planned, options.force === true) : planned;

  const printsDiff = options.dry && options.format === "text";
  if (printsDiff) process.stdout.write(patchOf(results.filter(isChange), process.stdout.isTTY));
  printFailures(results);
  // Standard output holds the patch and nothing else.
  const stream = printsDiff ? process.stderr : process.stdout;
  stream.write(options.format === "json" ? jsonReport(results) : textReport(name, options, results));
  // Tests run where development packages are installed.
  if (options.runtime === undefined && name !== "expect-throw") noteRuntime(results);
  return exitCodeOf(results, options.check === true && results.some(isChange));
}
