// Comments that speak to a tool. These are spellings from their manuals, and were not tried with each tool.

export const TOOL_DIRECTIVE =
  /^((es|ox)lint(-(disable|enable|env)| [\w@/-]+:)|tslint:|jshint \w+:|jshint ignore|biome-ignore|deno-lint-|prettier-ignore|exception-hygiene-ignore|nosonar|noinspection|globals? \w+:|@ts-|\$Flow|#(end)?region|(istanbul|[cv]8|node:coverage) (ignore|disable))/i;

// These speak of the very next line, so nothing may come between.
export const NEXT_LINE_DIRECTIVE = /^\s*(?:\w+-disable-next-line|@ts-(?:ignore|expect-error)|[\w-]+[ -]ignore\b)/;

export const FILE_HEADER = /@(?:license|module|copyright|preserve)\b|copyright|SPDX-/i;
