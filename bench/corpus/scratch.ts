import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const folders: string[] = [];
process.once("exit", () => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true });
});

/** A new empty folder, which is removed when the process ends. */
export function scratchFolder(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "exception-hygiene-bench-")));
  folders.push(folder);
  return folder;
}
