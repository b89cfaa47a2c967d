import path from "node:path";
import { commonFolder } from "../../files/ancestors.ts";
import { CHECKED_KINDS, isOfKind } from "../../files/kinds.ts";
import type { Batch } from "../batch.ts";
import type { Message, Result } from "../results.ts";
import { lintBatches } from "../schedule.ts";
import { withoutTypedRules } from "../setup.ts";
import type { Input } from "../source/read-input.ts";
import type { Base, Changes } from "./list-changes.ts";
import { viewBefore } from "./views.ts";

/** Lints the changed files, the deleted ones, and the `importers`, in the project as it is in `base`. */
async function lintEarlier(
  batches: readonly Batch[],
  base: Base,
  changes: Changes,
  importers: ReadonlySet<string>,
): Promise<Map<string, Result>> {
  const view = viewBefore(base, changes);
  function earlier(batch: Batch, inputs: readonly Input[]): Batch {
    const old = inputs.flatMap((input): Input | [] => {
      if (!base.objects.has(input.path)) return importers.has(input.path) ? input : [];
      const oldPath = base.oldPaths.get(input.path);
      const name = base.objects.get(input.path) ?? "";
      // A view lacks a script that has no extension.
      return { ...input, oldPath, bytes: view.files.get(oldPath ?? input.path) ?? changes.read([name]).get(name) };
    });
    return { ...batch, inputs: old, view, fixing: undefined, isCached: false };
  }
  const deleted = base.deleted.filter((file) => isOfKind(file, CHECKED_KINDS));
  const ofDeleted = batches.slice(0, 1).map((batch) => {
    const root = commonFolder([batch.root, ...deleted.map((file) => path.dirname(file))]);
    const inputs = deleted.map((file) => ({ path: file, isNamed: false }));
    return earlier({ ...batch, root, setup: withoutTypedRules(batch.setup), types: undefined }, inputs);
  });
  const outcomes = await lintBatches([...batches.map((batch) => earlier(batch, batch.inputs)), ...ofDeleted]);
  return new Map(outcomes.flatMap(({ path, result }) => (typeof result === "object" ? [[path, result]] : [])));
}

/** The findings that were not there before the change. */
export async function findAdded(
  results: readonly Result[],
  batches: readonly Batch[],
  changes: Changes,
): Promise<Set<Message>> {
  if (results.every(({ messages }) => messages.length === 0)) return new Set();
  const { addedAcross } = await import("./added-messages.ts");
  const added: Set<Message>[] = [];
  const importers = new Set(results.flatMap(({ filePath }) => (changes.files.has(filePath) ? [] : filePath)));
  for (const base of changes.bases) {
    added.push(addedAcross(await lintEarlier(batches, base, changes, importers), results, base.deleted));
  }
  const isAdded = (message: Message): boolean => added.every((messages) => messages.has(message));
  return new Set(results.flatMap(({ messages }) => messages.filter(isAdded)));
}
