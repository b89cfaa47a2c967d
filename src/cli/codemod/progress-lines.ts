import { currentProgress, printable, showProgress } from "../output.ts";

const SECONDS_BETWEEN_LINES = 15;

/** Runs `work`. Without a terminal, it says now and then what it has come to, so that a CI job does not look stuck. */
export async function withProgressLines<Result>(work: () => Promise<Result>): Promise<Result> {
  const start = Date.now();
  const timer = setInterval(() => {
    const seconds = Math.round((Date.now() - start) / 1000);
    if (!process.stderr.isTTY) process.stderr.write(`${printable(currentProgress() || "Working")} (${seconds} s)\n`);
  }, SECONDS_BETWEEN_LINES * 1000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    showProgress();
  }
}
