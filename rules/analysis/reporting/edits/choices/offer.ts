import type { TSESLint } from "@typescript-eslint/utils";
import type { Edit } from "../text.ts";

/** A finding's suggestions, best first. `check --fix-suggestions` applies the first with nobody watching. */
export type Suggestions<Id extends string> = TSESLint.SuggestionReportDescriptor<Id>[];

/** The suggestion of an edit, or none where there is no edit. */
export function offer<Id extends string>(
  messageId: Id,
  fix: Edit | false | undefined,
  data?: Record<string, string>,
): Suggestions<Id> {
  return fix ? [{ messageId, data, fix }] : [];
}
