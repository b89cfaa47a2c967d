import os from "node:os";
import { runInThreads } from "../pool.ts";
import type { Batch, Outcome } from "./batch.ts";

/** A thread loads ESLint and warms up by itself, which pays only with about this many characters to lint. */
const CHARACTERS_PER_THREAD = 600_000;
/** Small enough that the threads finish together. */
const CHARACTERS_PER_BATCH = 200_000;
/** Each thread holds a compiler, and perhaps a whole program. */
const MAX_THREADS = 8;

function sizeOf({ texts }: Batch): number {
  return [...texts.values()].reduce((size, text) => size + text.length, 0);
}

/** A project stays whole, since each part would have to build the same program. */
function split(batch: Batch): Batch[] {
  if (batch.types) return [batch];
  const parts: Map<string, string>[] = [];
  let room = 0;
  for (const [file, text] of batch.texts) {
    if (room <= 0) {
      parts.push(new Map());
      room = CHARACTERS_PER_BATCH;
    }
    parts.at(-1)?.set(file, text);
    room -= text.length;
  }
  return parts.map((texts) => ({ ...batch, texts }));
}

/** Lints the batches, on several cores where there is enough to do. */
export async function lintBatches(batches: readonly Batch[]): Promise<Outcome[]> {
  const parts = batches.flatMap(split).sort((a, b) => sizeOf(b) - sizeOf(a));
  if (parts.length === 0) return [];
  // Building a program is a thread's worth of work, however few of its files are linted.
  const work = parts.reduce((sum, part) => sum + (part.types ? 1 : sizeOf(part) / CHARACTERS_PER_THREAD), 0);
  const threads = Math.min(Math.floor(work), parts.length, os.availableParallelism(), MAX_THREADS);
  return (await runInThreads<Outcome[]>("check", threads, parts)).flat();
}
