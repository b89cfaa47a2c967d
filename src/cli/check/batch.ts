import path from "node:path";
import { watchLeniency } from "../../../rules/analysis/model/environment/leniency.ts";
import type { MachineMade } from "../../../rules/analysis/model/environment/machine-made.ts";
import { isInView, limitTexts, readText, setView, type View } from "../../../rules/analysis/model/project/disk.ts";
import { noteFactsIn, startNotingFacts, type Fact } from "../../../rules/analysis/model/freshness/facts.ts";
import { holdRun } from "../../../rules/analysis/model/freshness/run.ts";
import { listenForTrails, type Trail } from "../../../rules/analysis/reporting/trails.ts";
import { describeError, UsageError } from "../errors.ts";
import { withoutByteOrderMark, type Decoded } from "../files/encoding.ts";
import { isComponent } from "../files/kinds.ts";
import { workOn } from "../pool.ts";
import { loadCompiler } from "../typescript/compiler.ts";
import { createProgramSource } from "../typescript/program.ts";
import { readProject } from "../typescript/projects.ts";
import { defaultConfig, withNodeTypes } from "../typescript/stand-ins.ts";
import type { TypeSource } from "./coverage.ts";
import type { Engine } from "./engine.ts";
import { createFixer, type Fixing } from "./fixes.ts";
import { createLinter, type LinterOptions } from "./linter.ts";
import { failedResult, withFailure, withParsingHint, type Result } from "./results.ts";
import { refuseDeepNesting } from "../../../rules/analysis/model/trees/limits.ts";
import { lintSource } from "./source/lint-source.ts";
import { bytesOf, contentOf, digestOf, type Input } from "./source/read-input.ts";

/** Files that one thread lints together. */
export interface Batch extends Omit<LinterOptions, "program"> {
  readonly inputs: readonly Input[];
  readonly types?: TypeSource;
  readonly fixing?: Fixing;
  readonly isCached: boolean;
  /** What the rules read other files from, if not from the disk. */
  readonly view?: View;
  /** Whether outcomes have their `facts`. It is the same for all batches of a run. */
  readonly notesFacts: boolean;
}

export interface Outcome {
  readonly path: string;
  /** For the file as it was read, or why it was left out. */
  readonly result: Result | MachineMade;
  /** Of the bytes that were read, for the cache. */
  readonly digest?: string;
  /** What the result rests on, besides those bytes. */
  readonly facts?: readonly Fact[];
  /** For the text after its fixes, if there were any. */
  readonly fixed?: { readonly original: Decoded; readonly result: Result & { readonly output: string } };
}

const MAX_PASSES = 20;
const NOT_UTF_8 = "the file is not in UTF-8, and was read as Latin-1";

/** A thread gets many batches, and ESLint is slow to set up. */
const untypedLinters = new Map<string, Promise<Engine>>();

/** Makes a function that gives a linter for the current `texts`. */
function createLinterSource({ setup, root, types }: Batch, texts: ReadonlyMap<string, string>): () => Promise<Engine> {
  if (!types) {
    const key = JSON.stringify([setup, root]);
    const linter = untypedLinters.get(key) ?? createLinter({ setup, root });
    untypedLinters.set(key, linter);
    return () => linter;
  }
  const { configPath, isLenient } = types;
  workOn(configPath ?? root);
  const ts = loadCompiler(root);
  const own = configPath ? readProject(ts, configPath, isLenient).config : defaultConfig(ts, [...texts.keys()]);
  const config = isLenient ? withNodeTypes(ts, own, configPath ? path.dirname(configPath) : root) : own;
  const currentProgram = createProgramSource(ts, config, (file) => {
    const text = texts.get(file) ?? (isInView(file) ? readText(file) : undefined);
    return text && withoutByteOrderMark(text);
  });
  return () => createLinter({ setup, root, program: currentProgram() });
}

function failureOf(file: string, error: unknown): Result {
  if (error instanceof UsageError) throw error;
  return failedResult(file, `Cannot check the file: ${describeError(error).replaceAll("\n", " ")}`);
}

/** A file's result, with all that the rules tell `check` apart from their messages. */
async function lintWatched(lint: Engine, input: Input, text: string, facts: Set<Fact> | undefined): Promise<Result> {
  const trails: Trail[] = [];
  const stopWatching = watchLeniency();
  holdRun(input.oldPath ?? input.path);
  listenForTrails((trail) => trails.push(trail));
  noteFactsIn(facts);
  const result = await lintSource(lint, input.path, text).catch((error: unknown) => failureOf(input.path, error));
  noteFactsIn(undefined);
  return { ...result, leniency: stopWatching(), ...(trails.length > 0 && { trails }) };
}

/** Lints, and with `fixing` goes on until no fix is left. It changes `texts`, and gives each file's first and last result. */
async function settle(
  batch: Batch,
  texts: Map<string, string>,
  facts: ReadonlyMap<string, Set<Fact>>,
): Promise<Map<string, [Result, Result]>> {
  const currentLinter = createLinterSource(batch, texts);
  const results = new Map<string, [Result, Result]>();
  const { fixing } = batch;
  const inputs = new Map(batch.inputs.map((input) => [input.path, input]));
  const fixers = new Map(
    batch.inputs.map(({ path, isImporter }) => [path, fixing && !isImporter ? createFixer(fixing) : undefined]),
  );
  let pending = [...texts];
  for (let pass = 1; pending.length > 0; pass++) {
    const lint = await currentLinter();
    const changed: typeof pending = [];
    for (const [file, text] of pending) {
      workOn(file);
      const last = await lintWatched(lint, inputs.get(file) as Input, text, facts.get(file));
      results.set(file, [results.get(file)?.[0] ?? last, last]);
      const output = pass < MAX_PASSES ? (fixers.get(file)?.(text, last.messages) ?? text) : text;
      if (output !== text) changed.push([file, output]);
    }
    for (const [file, output] of changed) texts.set(file, output);
    // With types, a fix in one file can change the findings in any other.
    pending = batch.types && changed.length > 0 ? [...texts] : changed;
  }
  return results;
}

function outcomeOf(original: Decoded, output: string, [first, last]: [Result, Result]): Omit<Outcome, "path"> {
  if (output === original.text) {
    return { result: original.encoding === "latin1" ? withParsingHint(last, NOT_UTF_8) : last };
  }
  const failure = last.messages.find(({ fatal }) => fatal);
  if (failure) return { result: withFailure(first, `Not fixed, since the fixes would break it. ${failure.message}`) };
  const result = { ...last, output };
  delete result.source;
  return { result: first, fixed: { original, result } };
}

/** Reads and lints the files. It writes nothing. */
export async function lintBatch(batch: Batch): Promise<Outcome[]> {
  setView(batch.view);
  limitTexts();
  if (batch.notesFacts) startNotingFacts();
  const outcomes: Outcome[] = [];
  const read = new Map<string, { original: Decoded; digest?: string }>();
  for (const input of batch.inputs) {
    try {
      const file = bytesOf(input);
      const digest = batch.isCached ? digestOf(input, file.bytes) : undefined;
      const content = contentOf(input, file);
      if (typeof content === "string") outcomes.push({ path: input.path, result: content, digest });
      else {
        if (!isComponent(input.path)) refuseDeepNesting(content.text);
        read.set(input.path, { original: content, digest });
      }
    } catch (error) {
      outcomes.push({ path: input.path, result: failureOf(input.path, error) });
    }
  }
  const texts = new Map([...read].map(([file, { original }]) => [file, original.text]));
  const facts = new Map(batch.notesFacts ? [...read.keys()].map((file) => [file, new Set<Fact>()]) : []);
  const results = await settle(batch, texts, facts);
  for (const [file, { original, digest }] of read) {
    const both = results.get(file) as [Result, Result];
    const outcome = outcomeOf(original, texts.get(file) as string, both);
    outcomes.push({ path: file, digest, facts: [...(facts.get(file) ?? [])], ...outcome });
  }
  return outcomes;
}
