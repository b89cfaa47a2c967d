import jsTokens from "js-tokens";
import type { Located } from "./ranges.ts";

const TRY = /\btry\s*[{/]/g;

/** False only for a file with no try/catch, which then need not be parsed. */
export function mayHoldTryCatch(source: string): boolean {
  return source.search(TRY) >= 0 && /\bcatch\s*[({/]/.test(source);
}

/** The tokeniser's patterns can overflow the stack on a huge literal. */
const MAX_TOKENISED = 1_000_000;
const NESTING: Readonly<Record<string, number>> = { "{": 1, "[": 1, "}": -1, "]": -1 };

/**
 * False only for a file whose every `try` is outside all parentheses, and so in no call's arguments. Tokenising costs a
 * fifth of parsing, but has to guess at times, so any sign of JSX or of a wrong guess leaves the answer to the parser.
 */
export function mayHoldTryInArguments(path: string, source: string): boolean {
  if (source.length > MAX_TOKENISED || (!/\.[cm]?ts$/.test(path) && /<\/|\/>/.test(source))) return true;
  let parentheses = 0;
  let others = 0;
  for (const token of jsTokens(source)) {
    if (token.type === "Punctuator") {
      if (token.value === "(") parentheses++;
      else if (token.value === ")" && --parentheses < 0) return true;
      else others += NESTING[token.value] ?? 0;
    } else if (token.type === "IdentifierName") {
      if (parentheses > 0 && token.value === "try") return true;
    } else if (token.type === "Invalid" || ("closed" in token && !token.closed)) return true;
    // A division that was taken for a regular expression may have hidden a site.
    else if (token.type === "RegularExpressionLiteral" && token.value.includes("try")) return true;
  }
  return parentheses !== 0 || others !== 0;
}

/** Every place where a try statement might start. */
export function tryKeywordsIn(source: string): Located[] {
  return Array.from(source.matchAll(TRY), ({ index }) => ({ start: index }));
}
