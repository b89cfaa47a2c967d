import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** A new empty folder, which is removed when the process ends. */
export function scratchFolder(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "exception-hygiene-bench-")));
  process.once("exit", () => fs.rmSync(folder, { recursive: true }));
  return folder;
}
