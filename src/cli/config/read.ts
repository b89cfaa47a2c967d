import { createRequire } from "node:module";
import type { Linter } from "eslint";
import type * as Jsonc from "jsonc-parser";
import type { Preset } from "../check/options.ts";
import { describeError, UsageError } from "../errors.ts";
import { withoutByteOrderMark } from "../files/encoding.ts";
import { readSourceFile } from "../files/source-file.ts";
import { displayPath } from "../output.ts";

const require = createRequire(import.meta.url);

export type Rules = Readonly<Record<string, Linter.RuleEntry>>;

/** The content of an exception-hygiene.json. */
export interface Config {
  readonly presets?: readonly Preset[];
  readonly ignore?: readonly string[];
  readonly rules?: Rules;
  readonly overrides?: readonly { readonly files: readonly string[]; readonly rules: Rules }[];
  readonly maxWarnings?: number;
  readonly types?: boolean;
  readonly suppressions?: string;
  readonly settings?: Readonly<Record<string, unknown>>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads JSON that may have comments and trailing commas. Throws a UsageError with the file, place and cause. */
export function readJson(file: string): unknown {
  let text: string;
  try {
    text = withoutByteOrderMark(readSourceFile(file).text);
  } catch (error) {
    throw new UsageError(`cannot read ${displayPath(file)}: ${describeError(error)}`, { cause: error });
  }
  const { parse, printParseErrorCode } = require("jsonc-parser") as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (!errors[0]) return value;
  const lines = text.slice(0, errors[0].offset).split("\n");
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
  const place = `${displayPath(file)}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  throw new UsageError(`${place}: this is not JSON: ${cause.toLowerCase()}`);
}
