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

  locationOf(range: Readonly<TSESTree.Range>): TSESTree.SourceLocation {
    return new Location(range, this);
  }

  token(type: string, value: string, range: TSESTree.Range): Token {
    return { type, value, range, loc: this.locationOf(range) };
  }
}

/** Every node has one, and few are read. A getter on the nodes themselves would cost more than parsing does. */
class Location {
  readonly #range: Readonly<TSESTree.Range>;
  readonly #lines: LineIndex;

  constructor(range: Readonly<TSESTree.Range>, lines: LineIndex) {
    this.#range = range;
    this.#lines = lines;
  }

  get start(): TSESTree.Position {
    return this.#lines.positionOf(this.#range[0]);
  }

  get end(): TSESTree.Position {
    return this.#lines.positionOf(this.#range[1]);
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
export interface Token {
  readonly type: string;
  readonly value: string;
  readonly range: TSESTree.Range;
  readonly loc: TSESTree.SourceLocation;
}
