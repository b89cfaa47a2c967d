import { parentPort, Worker, workerData } from "node:worker_threads";
import { describeError, UsageError } from "./errors.ts";
import { roomForThreads } from "./memory.ts";
import { displayPath, printNote, showProgress, type Display } from "./output.ts";

type WorkerName = "check" | "codemod" | "extract" | "typecheck";

type Reply<Result> =
  Display | { readonly result: Result } | { readonly reached: readonly string[] } | { readonly usageError: string };

const MAX_PATH_BYTES = 4096;
const PROGRESS_MS = 100;

const waiting = new Map<WorkerName, Worker>();
/** The path that each thread has come to, up to a zero. It is shared, since a message for each file slows a run. */
const places = new WeakMap<Worker, Buffer>();

function startThread(worker: WorkerName): Worker {
  const { resourceLimits } = roomForThreads();
  const place = new SharedArrayBuffer(MAX_PATH_BYTES);
  // Every chunk of the built command is in dist/cli.
  const thread = new Worker(new URL(`./workers/${worker}.mjs`, import.meta.url), { resourceLimits, workerData: place });
  places.set(thread, Buffer.from(place));
  return thread;
}

function takeThread(worker: WorkerName): Worker {
  const thread = waiting.get(worker) ?? startThread(worker);
  waiting.delete(worker);
  thread.ref();
  return thread;
}

/** Starts a thread now, so that it loads while the main one finds its work. The process does not wait for it. */
export function warmUp(worker: WorkerName): void {
  const thread = takeThread(worker);
  thread.unref();
  // The thread that takes its place will fail in the same way, and that is reported.
  thread.once("error", () => waiting.delete(worker));
  waiting.set(worker, thread);
}

const ownPlace = workerData instanceof SharedArrayBuffer ? Buffer.from(workerData) : undefined;
const untold: string[] = [];
let toldAt = 0;

/** Says which file or tsconfig a thread has come to, so that a crash can name it. */
export function workOn(file: string): void {
  if (!ownPlace) return;
  ownPlace.write(`${file}\0`);
  untold.push(file);
  if (Date.now() - toldAt < PROGRESS_MS) return;
  toldAt = Date.now();
  parentPort?.postMessage({ reached: untold.splice(0) } satisfies Reply<never>);
}

/** Makes this thread answer each task with `work`. Any error but a UsageError ends the thread. */
export function serve<Task>(work: (task: Task) => unknown): void {
  async function answer(task: Task): Promise<Reply<unknown>> {
    try {
      return { result: await work(task) };
    } catch (error) {
      if (error instanceof UsageError) return { usageError: error.message };
      throw error;
    }
  }
  parentPort?.on("message", (task: Task) => void answer(task).then((reply) => parentPort?.postMessage(reply)));
}

function crashOf(cause: unknown, thread: Worker): Error {
  const [file] = places.get(thread)?.toString().split("\0") ?? [];
  const place = file ? ` while working on ${displayPath(file)}` : "";
  if ((cause as NodeJS.ErrnoException | undefined)?.code !== "ERR_WORKER_OUT_OF_MEMORY") {
    return new Error(`a thread failed${place}: ${describeError(cause)}`, { cause });
  }
  return new UsageError(`out of memory${place}. Allow more, as with NODE_OPTIONS=--max-old-space-size=8192`);
}

/** Gives a thread one task after another, until `queue` is empty. */
function drain<Result>(
  thread: Worker,
  queue: Iterator<[number, unknown], void>,
  onResult: (result: Result, index: number) => void,
  onWork?: (files: readonly string[]) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let index = 0;
    function sendNext(): void {
      const next = queue.next();
      if (next.done) return resolve();
      [index] = next.value;
      thread.postMessage(next.value[1]);
    }
    thread.on("message", (reply: Reply<Result>) => {
      if ("reached" in reply) onWork?.(reply.reached);
      else if ("progress" in reply) showProgress(reply.progress);
      else if ("note" in reply) printNote(reply.note);
      else if ("usageError" in reply) reject(new UsageError(reply.usageError));
      else {
        onResult(reply.result, index);
        sendNext();
      }
    });
    // The thread's last messages come between its error and its exit.
    let cause: unknown = "it stopped early";
    thread.on("error", (error) => (cause = error));
    thread.on("exit", () => reject(crashOf(cause, thread)));
    sendNext();
  });
}

/** The tasks from `start` on and round again, less those that any thread has `taken`. */
function* tasksFrom(start: number, tasks: readonly unknown[], taken: Set<number>): Generator<[number, unknown], void> {
  for (let step = 0; step < tasks.length; step++) {
    const index = (start + step) % tasks.length;
    if (taken.has(index)) continue;
    taken.add(index);
    yield [index, tasks[index]];
  }
}

interface Options {
  readonly onResult?: () => void;
  /** Is given, now and then, the files that a thread has come to since. */
  readonly onWork?: (files: readonly string[]) => void;
  /** Each thread starts in another part of the list, so that neighbouring tasks mostly go to the same one. */
  readonly keepsNeighbours?: boolean;
}

/**
 * Runs each task through a file of src/cli/workers on `threads` threads, and gives the results in the tasks' order.
 * Even one thread is of use: when the main thread runs out of memory, V8 aborts. tinypool does not serve here, since
 * it can throw outside any promise once a thread has crashed.
 */
export async function runInThreads<Result>(
  worker: WorkerName,
  threads: number,
  tasks: readonly unknown[],
  { onResult, onWork, keepsNeighbours }: Options = {},
): Promise<Result[]> {
  const length = Math.min(Math.max(threads, 1), tasks.length, roomForThreads().count);
  const pool = Array.from({ length }, () => takeThread(worker));
  const taken = new Set<number>();
  const queueOf = (thread: number): Iterator<[number, unknown], void> =>
    tasksFrom(keepsNeighbours ? Math.floor((thread * tasks.length) / length) : 0, tasks, taken);
  const results: Result[] = [];
  function keep(result: Result, index: number): void {
    results[index] = result;
    onResult?.();
  }
  try {
    await Promise.all(pool.map((thread, index) => drain(thread, queueOf(index), keep, onWork)));
    return results;
  } finally {
    await Promise.all(pool.map((thread) => thread.terminate()));
  }
}
