import { groupBy } from "../group-by.ts";
import { counted, listFiles, printNote } from "../output.ts";
import type { CheckOptions } from "./options.ts";
import type { Result } from "./results.ts";
import { ruleIdOf } from "./setup.ts";

const REMEDY = "--preset strict";

/** Says what the rules chose not to report, so that their silence does not pass for a clean bill. */
export function noteLeftToStrict(results: readonly Result[], { rule }: CheckOptions): void {
  const lenient = results.filter(({ leniency }) => leniency?.kind);
  if (lenient.length > 0) {
    const kinds = [...groupBy(lenient, ({ leniency }) => leniency?.kind)].map(
      ([kind, { length }]) => `${length} ${kind}`,
    );
    const files = listFiles(lenient.map(({ filePath }) => filePath).sort());
    printNote(
      `${counted(lenient.length, "file")} checked in full only by ${REMEDY} (${kinds.sort().join(", ")}): ${files}`,
    );
  }
  const count = results.reduce((sum, { leniency }) => sum + (leniency?.emptyHandlers ?? 0), 0);
  if (count > 0 && (rule?.map(ruleIdOf).includes(ruleIdOf("no-empty-catch")) ?? true))
    printNote(`${counted(count, "unexplained empty handler")} left to ${REMEDY}, with no sign of harm`);
}
