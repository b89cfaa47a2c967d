import type { Batch } from "../batch.ts";
import { withMessages, type Result } from "../results.ts";
import { lintBatches } from "../schedule.ts";
import type { Changes } from "./list-changes.ts";

/** Lints the files as they were before the change, and keeps only the findings that were not there. */
export async function keepAdded(results: Result[], batches: readonly Batch[], changes: Changes): Promise<Result[]> {
  const withFindings = new Set(results.flatMap(({ filePath, messages }) => (messages.length > 0 ? filePath : [])));
  const earlier = batches.map((batch): Batch => {
    const needed = batch.inputs.filter(({ path }) => withFindings.has(path));
    // With types, the other changed files have a say.
    const edited = (batch.types && needed.length > 0 ? batch.inputs : needed).flatMap(({ path }) => {
      const name = changes.byPath.get(path)?.before;
      return name === undefined ? [] : { path, name };
    });
    const objects = changes.read(edited.map(({ name }) => name));
    const inputs = edited.map(({ path, name }) => ({ path, isNamed: true, bytes: objects.get(name) }));
    return { ...batch, inputs, fix: false, isCached: false };
  });
  const before = new Map((await lintBatches(earlier)).map(({ path, result }) => [path, result]));
  if (before.size === 0) return results;
  const { addedMessages } = await import("./added-messages.ts");
  return results.map((result) => {
    const old = before.get(result.filePath);
    return typeof old === "object" ? withMessages(result, addedMessages(old, result)) : result;
  });
}
