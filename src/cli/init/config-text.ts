import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import type { Config } from "../config/read.ts";
import { withoutByteOrderMark } from "../files/encoding.ts";

const { applyEdits, modify } = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;

/** Keys that a config lacks, and items for the ends of its lists. */
export type Additions = Pick<Config, "presets" | "suppressions" | "ignore"> & { readonly $schema?: string };

/** The text of `config` with the additions. Its comments, indentation and line ends stay. */
export function withAdditions(text: string, config: Config, additions: Additions): string {
  let json = withoutByteOrderMark(text);
  const mark = text.slice(0, text.length - json.length);
  const indent = /^[ \t]+(?=")/m.exec(json)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent[0] === " " ? indent.length : 4 };
  function insert(place: Jsonc.JSONPath, value: unknown): void {
    // At the start, since at the end it would come between the last entry and its comment.
    const options = { formattingOptions, getInsertionIndex: () => 0 };
    json = applyEdits(json, modify(json, place, value, options));
  }
  for (const [key, value] of Object.entries<string | readonly string[] | undefined>(additions).toReversed()) {
    if (!value?.length) continue;
    if (key in config) for (const item of value) insert([key, -1], item);
    else insert([key], value);
  }
  return mark + json;
}
