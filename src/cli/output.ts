import path from "node:path";
import { describeError, EXIT } from "./errors.ts";

/** Lets the run finish, with its true exit code, after a reader such as `head` has closed the pipe. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      if (stream === process.stdout) printError(`cannot write the output: ${describeError(error)}`);
      // Set last, since the command may still set its own code.
      process.once("exit", () => (process.exitCode = EXIT.failure));
    });
  }
}

/** Spells out control characters, so that text from a user's files stays on one line and cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function printError(message: string): void {
  process.stderr.write(`error: ${printable(message)}\n`);
}

export function printNote(message: string): void {
  process.stderr.write(`note: ${printable(message)}\n`);
}

/** `file` relative to `from`, with forward slashes on every platform. */
export function displayPath(file: string, from: string = process.cwd()): string {
  return path.relative(from, file).replaceAll(path.sep, "/") || ".";
}
