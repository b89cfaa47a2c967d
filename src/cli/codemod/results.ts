import type { Outcome } from "../../../codemods/common/plan.ts";
import { describeError } from "../errors.ts";
import type { Decoded } from "../files/encoding.ts";
import type { CodemodName, CodemodOptions } from "./options.ts";

/** A run of a codemod that judges each file by itself. */
export interface Job {
  readonly name: Exclude<CodemodName, "extract-wrapper">;
  readonly options: CodemodOptions;
}

/** A file that has sites, or that failed. */
export interface FileResult extends Outcome {
  /** Absolute. */
  readonly path: string;
  readonly original?: Decoded;
  readonly error?: string;
  /** Whether the other changes import from this file. */
  readonly holdsWrapper?: boolean;
  /** Whether the file has yet to be made. */
  readonly isNew?: boolean;
}

export type Change = FileResult & { readonly original: Decoded; readonly output: string };

export function isChange(result: FileResult): result is Change {
  return result.output !== undefined;
}

/** A file that stays as it is, whatever was planned for it. */
export function failureOf(path: string, cause: unknown): FileResult {
  return { path, sites: [], error: describeError(cause) };
}
