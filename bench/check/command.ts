import { spawnSync } from "node:child_process";
import path from "node:path";
import { performance } from "node:perf_hooks";

export const ROOT = path.join(import.meta.dirname, "../..");
export const CHECK = [path.join(ROOT, "dist/cli/main.mjs"), "check"];
export const ESLINT = path.join(ROOT, "node_modules/eslint/bin/eslint.js");
export const OXLINT = path.join(ROOT, "node_modules/oxlint/bin/oxlint");
export const BUILT_PLUGIN = path.join(ROOT, "dist/index.mjs");

/** Seconds on the clock, and on the processors for all threads together. */
export interface Times {
  readonly time: number;
  readonly cpu: number;
}

export interface Run extends Times {
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program in Node, under a shell, since Node does not tell how much processor time a child took. */
export function runTimed(cwd: string, args: readonly string[]): Run {
  const start = performance.now();
  const { stdout, stderr, output } = spawnSync("sh", ["-c", '"$@"; times >&3', "sh", process.execPath, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const time = (performance.now() - start) / 1000;
  const parts = Array.from((output[3] ?? "").matchAll(/(\d+)m([\d.]+)s/g), ([, m, s]) => 60 * Number(m) + Number(s));
  // The first two are the shell's own.
  const [, , user = Number.NaN, system = Number.NaN] = parts;
  return { stdout, stderr, time, cpu: user + system };
}

/** Runs a linter in Node. It may have findings, and files that do not parse, but must give a report. */
export function runLinter(cwd: string, args: readonly string[]): Run {
  const run = runTimed(cwd, [...args, "--format", "json"]);
  if (!/^[[{]/.test(run.stdout)) throw new Error(`${args.join(" ")} failed: ${run.stdout}${run.stderr}`);
  return run;
}

export function describeTimes({ time, cpu }: Times): string {
  return `${time.toFixed(2)} s (processor ${cpu.toFixed(2)} s)`;
}
