import os from "node:os";
import { setImmediate } from "node:timers/promises";
import { counted, printError } from "./output.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const changed = new Set<string>();
let isListening = false;

function stop(signal: (typeof SIGNALS)[number]): void {
  printError(`stopped by ${signal} after changing ${counted(changed.size, "file")}; no file is half written`);
  process.exit(128 + os.constants.signals[signal]);
}

/**
 * Runs a synchronous change to a file. A listener runs only when the event loop turns, so from the first change on, a
 * signal stops the run between two files. Until then it ends the process at once, as it does any other.
 */
export async function changeBetweenSignals(file: string, change: () => void): Promise<void> {
  if (!isListening) for (const signal of SIGNALS) process.on(signal, stop);
  isListening = true;
  try {
    change();
    changed.add(file);
  } finally {
    // The first turn may end without a look at the signals.
    await setImmediate();
    await setImmediate();
  }
}
