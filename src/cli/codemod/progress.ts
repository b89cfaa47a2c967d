import readline from "node:readline";
import { printable } from "../output.ts";

/** Shows one line of progress in place, on a terminal only. No text clears it. */
export function showProgress(text = ""): void {
  if (!process.stderr.isTTY) return;
  readline.cursorTo(process.stderr, 0);
  readline.clearLine(process.stderr, 0);
  process.stderr.write(printable(text).slice(0, (process.stderr.columns || 80) - 1));
}
