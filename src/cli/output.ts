import fs from "node:fs";
import path from "node:path";
import { parentPort } from "node:worker_threads";
import { describeError, EXIT } from "./errors.ts";
import { writeAll } from "./files/write-whole.ts";

/** What a thread asks the main one to show. Its own standard error is no terminal, and is lost when it ends. */
export type Display = { readonly note: string } | { readonly progress: string };

let isProgressShown = false;
let progress = "";

/** Node's own stream for a file ignores a short write. */
function checkShortWrites(stream: NodeJS.WriteStream & { fd: number }): void {
  stream._write = (chunk: Buffer, _encoding, done) => {
    try {
      writeAll(stream.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

/** Output that is cut short makes the run exit 2, unless a reader such as `head` has closed the pipe. */
export function watchOutput(): void {
  for (const stream of [process.stdout, process.stderr]) {
    if (fs.fstatSync(stream.fd).isFile()) checkShortWrites(stream);
    let hasFailed = false;
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || hasFailed) return;
      hasFailed = true;
      if (stream === process.stdout) printError(`cannot write the output: ${describeError(error)}`);
      // Set last, since the command may still set its own code.
      process.once("exit", () => (process.exitCode = EXIT.failure));
    });
  }
}

/** Control characters, and those that break a line or turn its direction. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, "0");
}

/** Spells out control characters, so that text from a user's files stays on one line and cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => (found > "\xff" ? `\\u${hexOf(found, 4)}` : `\\x${hexOf(found, 2)}`));
}

/** JSON and a line break. JSON.stringify itself escapes only the first 32 control characters. */
export function printableJson(value: unknown, indent?: number): string {
  const json = JSON.stringify(value, undefined, indent);
  return `${json.replace(UNPRINTABLE, (found) => (found === "\n" ? found : `\\u${hexOf(found, 4)}`))}\n`;
}

/** Shows one line of progress in place, on a terminal only. No text clears it. */
export function showProgress(text = ""): void {
  if (parentPort) return parentPort.postMessage({ progress: text } satisfies Display);
  progress = text || progress;
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb" || (!text && !isProgressShown)) return;
  isProgressShown = text !== "";
  stderr.write(`\r${printable(text).slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
}

export function currentProgress(): string {
  return progress;
}

export function printError(message: string): void {
  showProgress();
  process.stderr.write(`error: ${printable(message)}\n`);
}

export function printNote(message: string): void {
  if (parentPort) return parentPort.postMessage({ note: message } satisfies Display);
  showProgress();
  process.stderr.write(`note: ${printable(message)}\n`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `file` relative to `from`, with forward slashes on every platform. */
export function displayPath(file: string, from: string = process.cwd()): string {
  return path.relative(from, file).replaceAll(path.sep, "/") || ".";
}

const NAMES_SHOWN = 3;

/** The first few files by name, and a count of the rest. */
export function listFiles(files: readonly string[]): string {
  const names = files.slice(0, NAMES_SHOWN).map((file) => displayPath(file));
  const rest = files.length - names.length;
  return names.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
