import { Configs } from "../config/find.ts";
import { EXIT } from "../errors.ts";
import { findSourceFiles, noteLeftOut, type Selection } from "../files/find.ts";
import { CHECKED_KINDS } from "../files/kinds.ts";
import { displayPath, printableJson, printError, printNote, showProgress } from "../output.ts";
import { keepAdded } from "./changes/keep-added.ts";
import { listChanges, type Changes } from "./changes/list-changes.ts";
import { formatGithub } from "./formats/github.ts";
import { lintFiles } from "./lint-files.ts";
import { PRESETS, type CheckOptions, type Format } from "./options.ts";
import { planBatches, type Plan } from "./plan.ts";
import { failedResult, type Result } from "./results.ts";
import type { Input } from "./source/read-input.ts";
import { Suppressions } from "./suppressions.ts";

const FORMATTERS: Record<Format, (results: Result[]) => string | Promise<string>> = {
  stylish: async (results) => (await import("./formats/stylish.ts")).formatStylish(results),
  json: (results) => printableJson(results),
  sarif: async (results) => (await import("./formats/sarif.ts")).formatSarif(results),
  github: formatGithub,
  pretty: async (results) => (await import("./formats/pretty.ts")).formatPretty(results),
  gitlab: async (results) => (await import("./formats/gitlab.ts")).formatGitlab(results),
};

/** Output for a program often goes to a file, so the reasons for exit 2 are also said where a person sees them. */
function printFailures(results: readonly Result[]): void {
  for (const { filePath, messages } of results) {
    for (const { fatal, line, column, message } of messages) {
      if (fatal) printError(`${displayPath(filePath)}:${line}:${column}: ${message}`);
    }
  }
}

function inputsOf({ files, named }: Selection, changes: Changes | undefined): Input[] {
  const stagedName = (file: string): string | undefined => changes?.files.get(file);
  const staged = changes?.read(files.flatMap((file) => stagedName(file) ?? []));
  return files.map((path) => ({ path, isNamed: named.has(path), bytes: staged?.get(stagedName(path) ?? "") }));
}

function suppress(suppressions: Suppressions, results: Result[], { batches }: Plan, options: CheckOptions): Result[] {
  const rulesOf = new Map(batches.flatMap(({ inputs, setup }) => inputs.map(({ path }) => [path, setup.rules])));
  const ran = (file: string, ruleId: string): boolean => rulesOf.get(file)?.[ruleId] !== undefined;
  if (options.suppressAll) suppressions.suppressAll(results);
  if (options.pruneSuppressions) suppressions.prune(results, ran);
  if (options.suppressAll || options.pruneSuppressions) suppressions.save();
  suppressions.noteUnused(results, ran);
  return results.map((result) => suppressions.apply(result));
}

async function collectResults(paths: readonly string[], options: CheckOptions): Promise<Result[]> {
  const suppressions = new Suppressions();
  const changes = options.staged || options.since !== undefined ? listChanges(options.since) : undefined;
  const configs = new Configs();
  showProgress("Looking for files");
  const selection = findSourceFiles(paths, process.cwd(), {
    kinds: CHECKED_KINDS,
    configs,
    among: changes && [...changes.files.keys()],
    allowsNothing: !options.errorOnUnmatchedPattern,
  });
  const plan = planBatches(inputsOf(selection, changes), configs, options);
  const cacheName = PRESETS.filter((name) => (options.preset ?? ["recommended"]).includes(name)).join("-");
  const results = selection.failures.map((failure) => failedResult(failure.path, failure.message));
  const leftOut = new Map(selection.leftOut);
  for (const [file, result] of await lintFiles(plan, cacheName)) {
    if (typeof result === "string") leftOut.set(file, result);
    else results.push(result);
  }
  noteLeftOut(leftOut);
  if (options.staged && results.some(({ output }) => output !== undefined)) printNote("the fixes are not staged yet");
  const left = suppress(suppressions, results, plan, options);
  return changes ? keepAdded(left, plan.batches, changes) : left;
}

/** Runs `check` and returns its exit code. */
export async function runCheck(paths: readonly string[], options: CheckOptions): Promise<number> {
  const results = (await collectResults(paths, options)).sort((a, b) => (a.filePath < b.filePath ? -1 : 1));
  showProgress();
  const { format = process.stdout.isTTY ? "pretty" : "stylish", maxWarnings = -1 } = options;
  process.stdout.write(await FORMATTERS[format](results));
  if (!["stylish", "pretty"].includes(format)) printFailures(results);

  const warnings = results.reduce((sum, result) => sum + result.warningCount, 0);
  const hasTooManyWarnings = maxWarnings >= 0 && warnings > maxWarnings;
  if (hasTooManyWarnings) printError(`too many warnings: ${warnings}, with --max-warnings ${maxWarnings}`);

  if (results.some((result) => result.fatalErrorCount > 0)) return EXIT.failure;
  return hasTooManyWarnings || results.some((result) => result.errorCount > 0) ? EXIT.findings : EXIT.clean;
}
