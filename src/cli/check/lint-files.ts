import fs from "node:fs";
import type { Fact } from "../../../rules/analysis/model/freshness/facts.ts";
import { describeError } from "../errors.ts";
import { replaceSourceFile } from "../files/source-file.ts";
import type { Batch, Outcome } from "./batch.ts";
import { ResultCache } from "./cache.ts";
import { editOf } from "./fixes.ts";
import type { IsFresh } from "./freshness.ts";
import type { Plan } from "./plan.ts";
import { failedResult, withFailure, type Result } from "./results.ts";
import { lintBatches } from "./schedule.ts";
import type { Input } from "./source/read-input.ts";

/** Each file's result, or why it was left out, by path. */
export type Results = Map<string, Outcome["result"]>;

/** What each result rests on. */
type Grounds = Map<string, readonly Fact[]>;

/** Throws where a file may not be changed. */
type Guard = (file: string) => void;

const MAX_ROUNDS = 10;

function resultIn(results: Results, file: string): Result | undefined {
  const result = results.get(file);
  return typeof result === "object" ? result : undefined;
}

/** Keeps an outcome's result and writes its fixes. Returns whether the file changed. */
async function record(results: Results, { path, result, fixed }: Outcome, guard: Guard): Promise<boolean> {
  const output = resultIn(results, path)?.output;
  const isAsGiven = typeof result === "string" || output === undefined;
  results.set(path, isAsGiven ? result : { ...result, source: undefined, output });
  if (!fixed || typeof result === "string") return false;
  const { original, result: after } = fixed;
  try {
    guard(path);
    await replaceSourceFile(path, original, after.output);
    results.set(path, after);
    return true;
  } catch (error) {
    results.set(path, withFailure(result, `Cannot write the fixes: ${describeError(error)}`));
    return false;
  }
}

/** Records the results that the cache has, and gives the batch without those files. */
function takeFromCache(results: Results, grounds: Grounds, cache: ResultCache, batch: Batch, isFresh: IsFresh): Batch {
  const inputs = batch.inputs.filter((input) => {
    const { result, facts = [] } = cache.get(batch, input, isFresh) ?? {};
    const { fixing } = batch;
    if (!result || (fixing && typeof result === "object" && result.messages.some((item) => editOf(item, fixing))))
      return true;
    results.set(input.path, result);
    grounds.set(input.path, facts);
    return false;
  });
  return { ...batch, inputs };
}

function reportBrokenConfigs(results: Results, { broken }: Plan): void {
  // Once for each tsconfig, on the first of its files.
  for (const [message, file] of new Map([...broken].toReversed().map(([file, message]) => [message, file]))) {
    const result = resultIn(results, file);
    const failure = `No type information for this file's project: ${message}`;
    results.set(file, result ? withFailure(result, failure) : failedResult(file, failure));
  }
}

function refuseTextFromGit(file: string): never {
  throw new Error(fs.existsSync(file) ? "it has changes that are not staged" : "it is not in the working tree");
}

/** A suggestion is applied once. */
function withoutSuggestions(batch: Batch): Batch {
  return { ...batch, fixing: batch.fixing && { ...batch.fixing, takesSuggestions: false } };
}

async function freshnessIn({ batches }: Plan): Promise<IsFresh> {
  return (await import("./freshness.ts")).createFreshnessTest(batches[0]?.view);
}

/** What to lint again after fixes were written, since a fix in one file can change the findings in its importers. */
async function outdatedIn(plan: Plan, results: Results, grounds: Grounds): Promise<Batch[]> {
  const isFresh = await freshnessIn(plan);
  // Another result would hide why a file's fixes were not written.
  const isOutdated = ({ path }: Input): boolean =>
    resultIn(results, path)?.fatalErrorCount === 0 && !isFresh(grounds.get(path) ?? []);
  const batches = plan.batches.flatMap((batch) => {
    if (!batch.types) return { ...batch, inputs: batch.inputs.filter(isOutdated) };
    // A batch with types settles its own project.
    return plan.batches.length > 1 ? batch : [];
  });
  return batches.map(withoutSuggestions);
}

/** Lints the files, and writes their fixes if asked to. `cacheName` keeps the results of different presets apart. */
export async function lintFiles(plan: Plan, cacheName: string, guard: Guard = () => undefined): Promise<Results> {
  const results: Results = new Map();
  const cached = plan.batches.find(({ isCached }) => isCached);
  const cache = cached && new ResultCache(cacheName, cached.root);
  const grounds: Grounds = new Map();
  const isFresh = cache && (await freshnessIn(plan));
  let batches = plan.batches.map((batch) =>
    cache && isFresh && batch.isCached ? takeFromCache(results, grounds, cache, batch, isFresh) : batch,
  );
  for (let round = 1; batches.length > 0 && round <= MAX_ROUNDS; round++) {
    const origins = new Map(batches.flatMap((batch) => batch.inputs.map((input) => [input.path, { batch, input }])));
    let hasChanged = false;
    for (const outcome of await lintBatches(batches)) {
      const origin = origins.get(outcome.path);
      if (origin) cache?.set(origin.batch, outcome);
      grounds.set(outcome.path, outcome.facts ?? []);
      if (await record(results, outcome, origin?.input.bytes ? refuseTextFromGit : guard)) hasChanged = true;
    }
    batches = hasChanged ? await outdatedIn(plan, results, grounds) : [];
  }
  cache?.save();
  reportBrokenConfigs(results, plan);
  return results;
}
