import fs from "node:fs";
import path from "node:path";
import { encode } from "../files/encoding.ts";
import { replaceSourceFile } from "../files/source-file.ts";
import { writeWhole } from "../files/write-whole.ts";
import { displayPath } from "../output.ts";
import { changeBetweenSignals } from "../signals.ts";
import { createCommitGuard, requireNotIgnored } from "./git.ts";
import { failureOf, isChange, type Change, type FileResult } from "./results.ts";

function writeChange({ path: file, original, output, isNew }: Change): Promise<void> {
  if (!isNew) return replaceSourceFile(file, original, output);
  return changeBetweenSignals(file, () => {
    if (fs.existsSync(file)) throw new Error("it was made during the run; run again");
    fs.mkdirSync(path.dirname(file), { recursive: true });
    writeWhole(file, encode({ ...original, text: output }));
  });
}

/** Writes each change that git could undo. A wrapper is written first, and nothing that imports it is if that fails. */
export async function writeChanges(results: readonly FileResult[], force: boolean): Promise<FileResult[]> {
  const failures = new Map<FileResult, unknown>();
  const changes = results.filter(isChange);
  const requireCommitted = createCommitGuard();
  for (const change of force ? [] : changes) {
    try {
      (change.isNew ? requireNotIgnored : requireCommitted)(change.path);
    } catch (error) {
      failures.set(change, error);
    }
  }

  const home = changes.find(({ holdsWrapper }) => holdsWrapper);
  const hasUser = changes.some(
    (change) => !failures.has(change) && change.sites.some(({ status }) => status === "rewritten"),
  );
  if (home && !hasUser && !failures.has(home)) failures.set(home, "no file that would use the wrapper can be written");
  for (const change of new Set([...(home ? [home] : []), ...changes])) {
    if (failures.has(change)) continue;
    try {
      if (home && failures.has(home)) throw new Error(`it needs ${displayPath(home.path)}, which was not written`);
      await writeChange(change);
    } catch (error) {
      failures.set(change, error);
    }
  }
  return results.map((result) => (failures.has(result) ? failureOf(result.path, failures.get(result)) : result));
}
