/** Runs each task through a file of src/cli/workers on `threads` threads, and gives the results in the tasks' order. */
export async function runInThreads<Result>(
  worker: "check" | "codemod",
  threads: number,
  tasks: readonly unknown[],
  onResult: (result: Result) => Result = (result) => result,
): Promise<Result[]> {
  const { Tinypool } = await import("tinypool");
  // Every chunk of the built command is in dist/cli.
  const filename = new URL(`./workers/${worker}.mjs`, import.meta.url).href;
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads });
  try {
    return await Promise.all(tasks.map(async (task) => onResult((await pool.run(task)) as Result)));
  } finally {
    await pool.destroy();
  }
}
