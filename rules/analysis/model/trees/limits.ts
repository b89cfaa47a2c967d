import jsTokens from "js-tokens";

/** TypeScript's checker.ts, as large as written files get, has 3 MB. */
export const MAX_BYTES = 5_000_000;
export const MAX_DEPTH = 4000;
/** How deep a parser may go before it sees that a file is too deep. A thread's stack has room for this. */
const MAX_CHAIN = 100_000;

export class TooDeepError extends Error {
  constructor() {
    super(`its code is nested more than ${MAX_DEPTH} deep`);
  }
}

const ENDS_CHAIN = new Set([";", ",", "const", "let", "var", "export", "import", "case", "return"]);
/** These nest across commas, semicolons and lines. */
const LASTING = new Set(["<", "else", "if", "for", "while", "with"]);
const JOINING_WORD = /^(in|instanceof|as|satisfies)$/;

/** An upper bound that needs no tokens. */
function mayBeTooDeep(text: string): boolean {
  if (text.length > MAX_CHAIN) return true;
  return text.length > MAX_DEPTH && (text.match(/[([{]/g)?.length ?? 0) > MAX_DEPTH;
}

/**
 * Throws for a text that would overflow a parser's stack, which in native code kills the process. Besides brackets,
 * a chain such as `a + b + c` nests once for each operator.
 */
export function refuseDeepNesting(text: string): void {
  if (!mayBeTooDeep(text)) return;
  /** The length of the chain at each open bracket. */
  const outer: number[] = [];
  let chain = 0;
  let lasting = 0;
  let isAfterValue = false;
  for (const { type, value } of jsTokens(text, { jsx: true })) {
    if (/WhiteSpace|LineTerminator|Comment/.test(type)) continue;
    // Code without semicolons.
    if (isAfterValue && type === "IdentifierName" && !JOINING_WORD.test(value)) chain = outer.at(-1) ?? 0;
    isAfterValue = type.endsWith("Literal") || ")]}".includes(value);
    if (!/Punctuator|IdentifierName|Template/.test(type)) continue;
    if (LASTING.has(value)) lasting++;
    else if (ENDS_CHAIN.has(value)) chain = outer.at(-1) ?? 0;
    else if (type === "TemplateHead" || "([{".includes(value)) outer.push(++chain);
    else if (type === "TemplateTail" || ")]}".includes(value)) chain = outer.pop() ?? chain;
    else chain++;
    if (outer.length > MAX_DEPTH || chain + lasting > MAX_CHAIN) throw new TooDeepError();
  }
}
