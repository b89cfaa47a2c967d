import type { Outcome } from "../../../codemods/common/plan.ts";
import { describeError } from "../errors.ts";
import type { Decoded } from "../files/encoding.ts";
import type { CodemodName, CodemodOptions } from "./options.ts";

export interface Job {
  readonly name: CodemodName;
  readonly options: CodemodOptions;
}

/** A file that has sites, or that failed. */
export interface FileResult extends Outcome {
  /** Absolute. */
  readonly path: string;
  readonly original?: Decoded;
  readonly error?: string;
}

export type Change = FileResult & { readonly original: Decoded; readonly output: string };

export function isChange(result: FileResult): result is Change {
  return result.output !== undefined;
}

/** A file that stays as it is, whatever was planned for it. */
export function failureOf(path: string, cause: unknown): FileResult {
  return { path, sites: [], error: describeError(cause) };
}
