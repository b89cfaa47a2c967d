import path from "node:path";
import { describeError } from "../errors.ts";
import { commonFolder } from "../files/ancestors.ts";
import type { Decoded } from "../files/encoding.ts";
import { readSourceFile, replaceSourceFile } from "../files/source-file.ts";
import type { Batch, Outcome } from "./batch.ts";
import { ResultCache } from "./cache.ts";
import { findCoverage, type Coverage, type TypeSource } from "./coverage.ts";
import { PRESETS, type CheckOptions } from "./options.ts";
import { failedResult, withFailure, withParsingHint, type Result } from "./results.ts";
import { lintBatches } from "./schedule.ts";

/** What is known of a run's files so far, by path. */
interface Run {
  readonly sources: Map<string, Decoded>;
  readonly results: Map<string, Result>;
}

const MAX_ROUNDS = 10;
const NOT_UTF_8 = "the file is not in UTF-8, and was read as Latin-1";

function readAll(files: readonly string[]): Run {
  const run: Run = { sources: new Map(), results: new Map() };
  for (const file of files) {
    try {
      run.sources.set(file, readSourceFile(file));
    } catch (error) {
      run.results.set(file, failedResult(file, `Cannot read the file: ${describeError(error)}`));
    }
  }
  return run;
}

/** Keeps an outcome's result and writes its fixes. Returns whether the file changed. */
async function record({ sources, results }: Run, { result, fixed }: Outcome): Promise<boolean> {
  const file = result.filePath;
  const source = sources.get(file);
  const earlierOutput = results.get(file)?.output;
  results.set(file, earlierOutput === undefined ? result : { ...result, source: undefined, output: earlierOutput });
  if (!fixed || !source) return false;
  try {
    await replaceSourceFile(file, source, fixed.output);
    sources.set(file, { ...source, text: fixed.output });
    results.set(file, fixed);
    return true;
  } catch (error) {
    results.set(file, withFailure(result, `Cannot write the fixes: ${describeError(error)}`));
    return false;
  }
}

function textsByProject({ sources }: Run, coverage: Coverage): Map<TypeSource | undefined, Map<string, string>> {
  const groups = new Map<TypeSource | undefined, Map<string, string>>();
  for (const [file, { text }] of sources) {
    const types = coverage.sources.get(file);
    groups.set(types, (groups.get(types) ?? new Map<string, string>()).set(file, text));
  }
  return groups;
}

/** Records the results that the cache has, and returns the other files. */
function takeFromCache(run: Run, cache: ResultCache, { texts, fix }: Batch): Map<string, string> {
  const missing = new Map<string, string>();
  for (const [file, text] of texts) {
    const result = cache.get(file, text);
    if (result && !(fix && result.messages.some((message) => message.fix))) run.results.set(file, result);
    else missing.set(file, text);
  }
  return missing;
}

/** Lints the files, writes their fixes if asked to, and gives their results in no particular order. */
export async function lintFiles(files: readonly string[], options: CheckOptions): Promise<Result[]> {
  if (files.length === 0) return [];
  const presets = PRESETS.filter((preset) => (options.preset ?? ["recommended"]).includes(preset));
  const root = commonFolder(files.map((file) => path.dirname(file)));
  const coverage: Coverage =
    options.types || presets.includes("checked")
      ? findCoverage(files, root, options.types === true)
      : { sources: new Map(), broken: new Map() };
  const run = readAll(files);
  const common = { root, fix: options.fix === true };
  const typedBatches = (): Batch[] =>
    [...textsByProject(run, coverage)]
      .filter(([types]) => types)
      .map(([types, texts]) => ({ ...common, presets, types, texts }));

  const untyped: Batch = {
    ...common,
    presets: presets.filter((preset) => preset !== "checked"),
    texts: textsByProject(run, coverage).get(undefined) ?? new Map(),
  };
  const hasUntypedRules = untyped.presets.length > 0;
  const cache = options.cache && hasUntypedRules ? new ResultCache(untyped.presets, root) : undefined;
  const uncached = cache ? { ...untyped, texts: takeFromCache(run, cache, untyped) } : untyped;

  let batches = [...typedBatches(), ...(hasUntypedRules && uncached.texts.size > 0 ? [uncached] : [])];
  for (let round = 1; batches.length > 0 && round <= MAX_ROUNDS; round++) {
    const outcomes = await lintBatches(batches);
    for (const { result } of outcomes) {
      const text = untyped.texts.get(result.filePath);
      if (text !== undefined) cache?.set(text, result);
    }
    let hasChanged = false;
    for (const outcome of outcomes) if (await record(run, outcome)) hasChanged = true;
    // A batch settles its own project, but one project's fixes can change the findings in another that imports it.
    batches = hasChanged && batches.length > 1 ? typedBatches() : [];
  }
  cache?.save();

  const brokenConfigs = new Map([...coverage.broken].toReversed().map(([file, message]) => [message, file]));
  // Once for each tsconfig, on the first of its files.
  for (const [message, file] of brokenConfigs) {
    const result = run.results.get(file);
    const failure = `No type information for this file's project: ${message}`;
    run.results.set(file, result ? withFailure(result, failure) : failedResult(file, failure));
  }
  return [...run.results].map(([file, result]) =>
    run.sources.get(file)?.encoding === "latin1" ? withParsingHint(result, NOT_UTF_8) : result,
  );
}
