import path from "node:path";
import { commonFolder } from "../../files/ancestors.ts";
import { CHECKED_KINDS, isOfKind } from "../../files/kinds.ts";
import type { Batch } from "../batch.ts";
import type { Message, Result } from "../results.ts";
import { lintBatches } from "../schedule.ts";
import { withoutTypedRules } from "../setup.ts";
import type { Input } from "../source/read-input.ts";
import type { Base, Changes } from "./list-changes.ts";

/** Lints the changed files, and the deleted ones, as they are in `base`. */
async function lintEarlier(batches: readonly Batch[], base: Base, { read }: Changes): Promise<Map<string, Result>> {
  function earlier(batch: Batch, inputs: readonly Input[]): Batch {
    const known = inputs.flatMap((input) => {
      const name = base.objects.get(input.path);
      return name === undefined ? [] : { input, name };
    });
    const objects = read(known.map(({ name }) => name));
    const old = known.map(({ input, name }) => ({ ...input, bytes: objects.get(name) }));
    return { ...batch, inputs: old, fixing: undefined, isCached: false };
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
  for (const base of changes.bases) {
    added.push(addedAcross(await lintEarlier(batches, base, changes), results, base.deleted));
  }
  const isAdded = (message: Message): boolean => added.every((messages) => messages.has(message));
  return new Set(results.flatMap(({ messages }) => messages.filter(isAdded)));
}
