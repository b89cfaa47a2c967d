import { performance } from "node:perf_hooks";

/** How long `task` takes, in seconds. */
export function seconds(task: () => unknown): number {
  const start = performance.now();
  task();
  return (performance.now() - start) / 1000;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)] ?? Number.NaN;
}

/** Prints a figure beside its target. A miss fails the process, after the other figures have been printed. */
export function reportTarget(label: string, value: number, target: { atMost: number } | { atLeast: number }): void {
  const [met, wanted] =
    "atMost" in target
      ? [value <= target.atMost, `at most ${target.atMost}`]
      : [value >= target.atLeast, `at least ${target.atLeast}`];
  console.log(`${label}: ${Number(value.toFixed(2))} (target ${wanted}: ${met ? "met" : "MISSED"})`);
  if (!met) process.exitCode = 1;
}
