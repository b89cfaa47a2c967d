import type { TSESTree } from "@typescript-eslint/utils";

export const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

/** Turns offsets in a text into lines and columns. Most files never ask. */
export class LineIndex {
  readonly #text: string;
  #starts: number[] | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  positionOf(offset: number): TSESTree.Position {
    this.#starts ??= [0, ...Array.from(this.#text.matchAll(LINE_BREAK), (match) => match.index + match[0].length)];
    const line = countWhile(this.#starts, (start) => start <= offset);
    return { line, column: offset - (this.#starts[line - 1] ?? 0) };
  }

  locationOf([start, end]: Readonly<TSESTree.Range>): TSESTree.SourceLocation {
    return { start: this.positionOf(start), end: this.positionOf(end) };
  }
}

/** How many items pass a test, in a list that has all of those first. */
export function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A token or a comment, as ESLint has them. */
export class Token {
  readonly type: string;
  readonly value: string;
  readonly range: TSESTree.Range;
  readonly #lines: LineIndex;

  constructor(type: string, value: string, range: TSESTree.Range, lines: LineIndex) {
    this.type = type;
    this.value = value;
    this.range = range;
    this.#lines = lines;
  }

  get loc(): TSESTree.SourceLocation {
    return this.#lines.locationOf(this.range);
  }
}
