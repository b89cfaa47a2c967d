import path from "node:path";
import { describeError, UsageError } from "../errors.ts";
import { withoutByteOrderMark } from "../files/encoding.ts";
import { workOn } from "../pool.ts";
import { loadCompiler } from "../typescript/compiler.ts";
import { createProgramSource } from "../typescript/program.ts";
import { readProject } from "../typescript/projects.ts";
import { defaultConfig, withNodeTypes } from "../typescript/stand-ins.ts";
import type { TypeSource } from "./coverage.ts";
import { applyFixes } from "./fixes.ts";
import { createLinter, type Lint, type LinterOptions } from "./linter.ts";
import { failedResult, withFailure, type Result } from "./results.ts";

/** Files that one thread lints together. */
export interface Batch extends Omit<LinterOptions, "program"> {
  /** Each file's text, by its path. */
  readonly texts: ReadonlyMap<string, string>;
  readonly types?: TypeSource;
  readonly fix: boolean;
}

export interface Outcome {
  /** For the text as it was given. */
  readonly result: Result;
  /** For the text after its fixes, if there were any. */
  readonly fixed?: Result & { readonly output: string };
}

const MAX_PASSES = 20;

/** Makes a function that gives a linter for the current `texts`. */
function createLinterSource({ presets, root, types }: Batch, texts: ReadonlyMap<string, string>): () => Lint {
  if (!types) return () => createLinter({ presets, root });
  const { configPath, isLenient } = types;
  workOn(configPath ?? root);
  const ts = loadCompiler(root);
  const own = configPath ? readProject(ts, configPath, isLenient).config : defaultConfig(ts, [...texts.keys()]);
  const config = isLenient ? withNodeTypes(ts, own, configPath ? path.dirname(configPath) : root) : own;
  const currentProgram = createProgramSource(ts, config, (file) => {
    const text = texts.get(file);
    return text && withoutByteOrderMark(text);
  });
  return () => createLinter({ presets, root, program: currentProgram() });
}

async function lintOrFail(lint: Lint, file: string, text: string): Promise<Result> {
  workOn(file);
  try {
    return await lint(file, text);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return failedResult(file, `Cannot check the file: ${describeError(error).replaceAll("\n", " ")}`);
  }
}

function outcomeOf(first: Result, last: Result, output: string | undefined): Outcome {
  if (output === undefined) return { result: last };
  const failure = last.messages.find(({ fatal }) => fatal);
  if (failure) return { result: withFailure(first, `Not fixed, since the fixes would break it. ${failure.message}`) };
  const fixed = { ...last, output };
  delete fixed.source;
  return { result: first, fixed };
}

/** Lints, and with `fix` goes on until no fix is left. It writes nothing. */
export async function lintBatch(batch: Batch): Promise<Outcome[]> {
  const texts = new Map(batch.texts);
  const currentLinter = createLinterSource(batch, texts);
  const results = new Map<string, { first: Result; last: Result }>();

  let pending = [...texts];
  for (let pass = 1; pending.length > 0; pass++) {
    const lint = currentLinter();
    const changed: typeof pending = [];
    for (const [file, text] of pending) {
      const last = await lintOrFail(lint, file, text);
      results.set(file, { first: results.get(file)?.first ?? last, last });
      const output = batch.fix && pass < MAX_PASSES ? applyFixes(text, last.messages) : text;
      if (output !== text) changed.push([file, output]);
    }
    for (const [file, output] of changed) texts.set(file, output);
    // With types, a fix in one file can change the findings in any other.
    pending = batch.types && changed.length > 0 ? [...texts] : changed;
  }

  return [...results].map(([file, { first, last }]) =>
    outcomeOf(first, last, texts.get(file) === batch.texts.get(file) ? undefined : texts.get(file)),
  );
}
