import fs from "node:fs";
import os from "node:os";
import v8 from "node:v8";
import { showProgress } from "../output.ts";
import { runInThreads } from "../pool.ts";
import type { Batch, Outcome } from "./batch.ts";
import type { Input } from "./source/read-input.ts";

/** A thread loads the rules and warms up by itself, which pays only with about this much to lint. */
const BYTES_PER_THREAD = 1_500_000;
/** V8 compiles and collects garbage on another core, so a thread on the last one pays only with this much for each. */
const BYTES_PER_CORE = 4_000_000;
/** Small enough that the threads finish together. */
const BYTES_PER_BATCH = 200_000;
/** Left alone, V8 lets a heap grow to four times what is in use. From this size on, that is gigabytes. */
const BYTES_OF_LARGE_RUN = 30_000_000;
/** Each thread has a heap of its own, and perhaps a whole program. */
const MAX_THREADS = 6;

interface Part {
  readonly batch: Batch;
  readonly size: number;
}

function sizeOf({ path, bytes }: Input): number {
  try {
    return bytes?.length ?? fs.statSync(path).size;
  } catch {
    // The thread that reads the file says what is wrong.
    return 0;
  }
}

/** A project stays whole, since each part would have to build the same program. */
function split(batch: Batch): Part[] {
  const parts: { inputs: Input[]; size: number }[] = [];
  for (const input of batch.inputs) {
    let part = parts.at(-1);
    if (!part || (!batch.types && part.size >= BYTES_PER_BATCH)) parts.push((part = { inputs: [], size: 0 }));
    part.inputs.push(input);
    part.size += sizeOf(input);
  }
  return parts.map(({ inputs, size }) => ({ batch: { ...batch, inputs }, size }));
}

function threadsFor(parts: readonly Part[], hasTypes: boolean): number {
  // Building a program is a thread's worth of work, however few of its files are linted.
  const work = parts.reduce((sum, { batch, size }) => sum + (batch.types ? 1 : size / BYTES_PER_THREAD), 0);
  const cores = os.availableParallelism();
  const spare = hasTypes || work * BYTES_PER_THREAD >= cores * BYTES_PER_CORE ? 0 : 1;
  return Math.min(Math.floor(work), cores - spare, MAX_THREADS);
}

/**
 * The rules are many small functions that call each other. Node 20 spends a quarter of a run on compiling them into one
 * another, and wins little of that back. A later V8 compiles in other ways, and may not know the flag.
 */
function limitInlining(): void {
  if (process.versions.v8.startsWith("11.")) v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}

/** Lints the batches, on several cores where there is enough to do. */
export async function lintBatches(batches: readonly Batch[]): Promise<Outcome[]> {
  const parts = batches.flatMap(split);
  const hasTypes = batches.some(({ types }) => types);
  // Projects differ in size, and the largest should start first. Neighbouring files import the same others.
  if (hasTypes) parts.sort((a, b) => b.size - a.size);
  const threads = threadsFor(parts, hasTypes);
  // A flag voids the cached code of Node's own modules, which costs a small run more than it saves.
  if (!hasTypes && parts.length > 1) limitInlining();
  const bytes = parts.reduce((sum, { size }) => sum + size, 0);
  if (!hasTypes && bytes >= BYTES_OF_LARGE_RUN) v8.setFlagsFromString("--heap-growing-percent=30");
  const total = batches.reduce((sum, { inputs }) => sum + inputs.length, 0);
  const reached = new Set<string>();
  function onWork(files: readonly string[]): void {
    for (const file of files) reached.add(file);
    showProgress(`Checking: ${Math.min(reached.size, total)} of ${total} files`);
  }
  const tasks = parts.map(({ batch }) => batch);
  return (await runInThreads<Outcome[]>("check", threads, tasks, { onWork, keepsNeighbours: !hasTypes })).flat();
}
