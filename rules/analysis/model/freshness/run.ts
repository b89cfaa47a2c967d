// How long the rules may trust what they have read of a project.
import { performance } from "node:perf_hooks";
import { factsBehind, isNotingFacts, noteFacts, type Fact } from "./facts.ts";

/** An editor waits for someone to type or save. A run over many files may be slow, but is not idle. */
const PAUSE_MS = 200;

const forgetters: (() => void)[] = [];
const begun = new Set<string>();
let idleAtLastFile = 0;
/** The file that was begun last, until the event loop's turn ends. */
let thisTurn: { readonly filename: string; readonly text: string } | undefined;
let heldFor: string | undefined;

/**
 * Remembers what `compute` gives for each key, until files may have changed. All reading must happen inside `compute`,
 * or `--cache` cannot tell what a later use of the value rests on.
 */
export function memoizeForRun<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, { readonly value: Value; readonly facts?: ReadonlySet<Fact> }>();
  forgetters.push(() => known.clear());
  return (key) => {
    let entry = known.get(key);
    if (!entry) known.set(key, (entry = isNotingFacts() ? factsBehind(() => compute(key)) : { value: compute(key) }));
    if (entry.facts) noteFacts(entry.facts);
    return entry.value;
  };
}

export function forgetProject(): void {
  begun.clear();
  for (const forget of forgetters) forget();
}

/**
 * For a linter that knows when files change, and calls `forgetProject` itself. What it lints next stands for the file at
 * `realPath`, whatever name it has, as a component's script does.
 */
export function holdRun(realPath: string): void {
  heldFor = realPath;
}

/** The path that `holdRun` was given last. */
export function heldPath(): string | undefined {
  return heldFor;
}

/** Call it before the first read for a linted file. A pause, or a file that comes again, begins a new run. */
export function beginFile(filename: string, text: string): void {
  if (heldFor !== undefined) return;
  const { idle } = performance.eventLoopUtilization();
  const isPassOfFix = thisTurn?.filename === filename && thisTurn.text !== text;
  if ((begun.has(filename) && !isPassOfFix) || idle - idleAtLastFile > PAUSE_MS) forgetProject();
  begun.add(filename);
  idleAtLastFile = idle;
  if (!thisTurn) queueMicrotask(() => (thisTurn = undefined));
  thisTurn = { filename, text };
}
