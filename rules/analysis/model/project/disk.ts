// The one way by which the rules read files other than the linted one, and how long they may trust what they read.
import fs from "node:fs";
import { MAX_BYTES } from "../trees/limits.ts";

/** An editor lints when someone types or saves. A run over many files does not pause this long. */
const PAUSE_MS = 1000;

const forgetters: (() => void)[] = [];
const linted = new Set<string>();
let lastUse = 0;

/** Remembers what `compute` gives for each key, until files may have changed. */
export function memoizeForRun<Value>(compute: (key: string) => Value): (key: string) => Value {
  const values = new Map<string, Value>();
  forgetters.push(() => values.clear());
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

/** Call it before the first read for a linted file. A pause, or a file that comes again, begins a new run. */
export function beginFile(filename: string): void {
  if (linted.has(filename) || Date.now() - lastUse > PAUSE_MS) {
    linted.clear();
    for (const forget of forgetters) forget();
  }
  linted.add(filename);
  lastUse = Date.now();
}

/** A file's text, or undefined for one that is missing, huge or unreadable. */
export function readText(file: string): string | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > MAX_BYTES) return undefined;
    const bytes = fs.readFileSync(file);
    const mark = bytes.length > 1 ? bytes.readUInt16BE() : 0;
    const isWide = mark === 0xfffe || mark === 0xfeff;
    return (mark === 0xfeff ? bytes.swap16() : bytes).toString(isWide ? "utf16le" : "utf8").replace(/^\uFEFF/, "");
  } catch {
    // Nothing is known of such a file, and the linted one is not at fault.
    return undefined;
  } finally {
    lastUse = Date.now();
  }
}

export const isFile = memoizeForRun((file): boolean => {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    // A path that cannot be looked at cannot be read either.
    return false;
  }
});

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be listed says nothing.
    return [];
  }
}
