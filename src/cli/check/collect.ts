import type { Configs } from "../config/find.ts";
import { findSourceFiles, noteLeftOut, type Selection } from "../files/find.ts";
import { CHECKED_KINDS } from "../files/kinds.ts";
import { printNote, showProgress } from "../output.ts";
import { findAdded } from "./changes/find-added.ts";
import { listChanges, type Changes } from "./changes/list-changes.ts";
import { viewAfter } from "./changes/views.ts";
import { noteLeftToStrict } from "./left-to-strict.ts";
import { lintFiles } from "./lint-files.ts";
import { PRESETS, type CheckOptions } from "./options.ts";
import { planBatches } from "./plan.ts";
import { failedResult, withMessages, type Result } from "./results.ts";
import type { Input } from "./source/read-input.ts";
import { Suppressions } from "./suppressions/suppress.ts";

function inputsOf({ files, named }: Selection, changes: Changes | undefined): Input[] {
  const stagedName = (file: string): string | undefined => changes?.files.get(file);
  const staged = changes?.read(files.flatMap((file) => stagedName(file) ?? []));
  const inputs = files.map((path) => ({
    path,
    isNamed: named.has(path),
    bytes: staged?.get(stagedName(path) ?? ""),
    isImporter: changes && !changes.files.has(path),
  }));
  // A broken tsconfig is reported on the first of its files, and an importer's failure is not.
  return changes ? inputs.sort((a, b) => Number(a.isImporter) - Number(b.isImporter)) : inputs;
}

/** A suggestion changes what the program does, so git must be able to take it back. */
async function guardOf({ fixSuggestions, force }: CheckOptions): Promise<((file: string) => void) | undefined> {
  return fixSuggestions && !force ? (await import("../codemod/git.ts")).createCommitGuard() : undefined;
}

/** Finds, lints and fixes the files, and gives what is left to report, in the order of their paths. */
export async function collectResults(
  paths: readonly string[],
  options: CheckOptions,
  configs: Configs,
): Promise<Result[]> {
  const changes = options.staged || options.since !== undefined ? listChanges(options.since, paths) : undefined;
  showProgress("Looking for files");
  const view = changes && viewAfter(changes);
  const importers = new Set(
    changes && view && !options.staged ? (await import("./changes/importers.ts")).findImporters(changes, view) : [],
  );
  const selection = findSourceFiles(paths, process.cwd(), {
    kinds: CHECKED_KINDS,
    configs,
    among: changes && [...changes.files.keys(), ...importers],
    allowsNothing: !options.errorOnUnmatchedPattern,
  });
  const suppressions = new Suppressions(configs, selection.files);
  const plan = planBatches(inputsOf(selection, changes), configs, options, view);
  const cacheName = PRESETS.filter((name) => (options.preset ?? ["recommended"]).includes(name)).join("-");
  const results = selection.failures.map((failure) => failedResult(failure.path, failure.message));
  const leftOut = new Map([...selection.leftOut].filter(([file]) => !importers.has(file)));
  const ofImporters: Result[] = [];
  for (const [file, result] of await lintFiles(plan, cacheName, await guardOf(options))) {
    if (!importers.has(file)) {
      if (typeof result === "string") leftOut.set(file, result);
      else results.push(result);
    } else if (typeof result === "object" && result.messages.length > 0 && result.fatalErrorCount === 0) {
      ofImporters.push(result);
    }
  }
  noteLeftOut(leftOut);
  if (!options.quiet) noteLeftToStrict(results, options);
  for (const result of [...results, ...ofImporters]) delete result.leniency;
  if (options.staged && results.some(({ output }) => output !== undefined)) printNote("the fixes are not staged yet");
  const addition = changes && { changes, added: await findAdded([...results, ...ofImporters], plan.batches, changes) };
  results.push(...ofImporters.filter(({ messages }) => messages.some((message) => addition?.added.has(message))));
  const left = suppressions.apply(results, plan, options, addition).sort((a, b) => (a.filePath < b.filePath ? -1 : 1));
  if (!addition) return left;
  return left.map((result) =>
    withMessages(
      result,
      result.messages.filter((message) => addition.added.has(message)),
    ),
  );
}
