import type { Located } from "./ranges.ts";

const TRY = /\btry\s*[{/]/g;

/** False only for a file with no try/catch, which then need not be parsed. */
export function mayHoldTryCatch(source: string): boolean {
  return source.search(TRY) >= 0 && /\bcatch\s*[({/]/.test(source);
}

/** Every place where a try statement might start. */
export function tryKeywordsIn(source: string): Located[] {
  return Array.from(source.matchAll(TRY), ({ index }) => ({ start: index }));
}
