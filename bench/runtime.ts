// What the runtime costs: calls and new wrappers beside inline try/catch and neverthrow, and bytes in a bundle.
import { fileURLToPath } from "node:url";
import { runInNewContext, runInThisContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync, type Format } from "esbuild";
import { fromThrowable } from "neverthrow";
import type * as Runtime from "../src/runtime/index.ts";
import { median, reportTarget, seconds } from "./measure.ts";

type Task = (input: number) => unknown;
type Wrap = (task: Task) => Task;
/** Given a way to wrap, returns the work to time. */
type Scenario = (wrap: Wrap) => (count: number) => void;

const rounds = 31;
const differentFunctions = 256;

function bundle(names: string, format: Format): string {
  const resolveDir = fileURLToPath(new URL("../src/runtime", import.meta.url));
  const stdin = { contents: `export ${names} from "./index.ts";`, resolveDir };
  const { outputFiles } = buildSync({ stdin, format, globalName: "runtime", bundle: true, minify: true, write: false });
  return outputFiles[0]!.text;
}

// Loaded from a bundle, as users get it: tsx would add code to each named function.
const { withCatch, withFallback } = (await import(
  `data:text/javascript,${encodeURIComponent(bundle("*", "esm"))}`
)) as typeof Runtime;

const recover = (): number => 0;
const contestants: Record<string, Wrap> = {
  "try/catch": (task) => (input) => {
    try {
      return task(input);
    } catch {
      // The same fallback as the others.
      return 0;
    }
  },
  neverthrow: (task) => fromThrowable(task, recover),
  withCatch: (task) => withCatch(task, recover),
  withFallback: (task) => withFallback(task, 0),
};

let compiled = 0;

/** V8 learns from each piece of source, so every contestant needs loops and tasks that are compiled for it alone. */
function compile<Value>(source: string): Value {
  return runInThisContext(`(${source}) // ${compiled++}`) as Value;
}

const newTask = (): Task => compile(`(input) => (input + ${compiled}) | 0`);
const newTasks = (): Task[] => Array.from({ length: differentFunctions }, newTask);

/** Stores each result, as `map` would, so that the optimiser cannot drop the work. */
function loop(expression: string, scope: { wrap?: Wrap; tasks: Task[] }): (count: number) => void {
  return compile<(given: typeof scope) => (count: number) => void>(`({ wrap, tasks }) => {
    const results = new Array(1024).fill(null);
    const [task] = tasks;
    return (count) => { for (let i = 0; i < count; i++) results[i & 1023] = ${expression}; };
  }`)(scope);
}

const eachTask = `tasks[i % ${differentFunctions}]`;
const callOne: Scenario = (wrap) => loop("task(i)", { tasks: [wrap(newTask())] });
const callMany: Scenario = (wrap) => loop(`${eachTask}(i)`, { tasks: newTasks().map(wrap) });
const makeMany: Scenario = (wrap) => loop(`wrap(${eachTask})`, { wrap, tasks: newTasks() });

/** Contestants take turns, and each ratio is taken within a round, so that a busy machine slows them alike. */
function compare(label: string, scenario: Scenario, atMost: number): void {
  const count = 1_000_000;
  const entries = Object.entries(contestants).map(([name, wrap]) => ({
    name,
    run: scenario(wrap),
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, times } of entries) times.push((seconds(() => run(count)) * 1e9) / count);
  }
  console.log(`\n${label}: ${entries.map(({ name, times }) => `${name} ${median(times).toFixed(1)} ns`).join(", ")}`);
  const [, peer, ...ours] = entries;
  for (const { name, times } of ours) {
    const ratios = times.map((time, round) => time / peer!.times[round]!);
    reportTarget(`  ${name} / neverthrow`, median(ratios), { atMost });
  }
}

compare("A successful call", callOne, 1);
compare(`Calls to ${differentFunctions} different wrappers in turn`, callMany, 1);
compare("A successful call after those", callOne, 1);
compare("Making a wrapper", makeMany, 5);

console.log();
reportTarget("withFallback alone, gzipped bytes", gzipSync(bundle("{ withFallback }", "esm")).length, { atMost: 600 });
reportTarget("Everything, gzipped bytes", gzipSync(bundle("*", "esm")).length, { atMost: 3 * 1024 });
const answer: unknown = runInNewContext(`${bundle("*", "iife")}; runtime.withFallback(JSON.parse, "runs")("{")`);
console.log(`In a bare vm context: ${String(answer)}`);
