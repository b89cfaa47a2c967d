// A Bloom filter of a text's runs of four characters. It tells most words that a text lacks, without a pass over it.

const RUN = 4;

export type WordFilter = Uint8Array;

/** The last four characters, a byte each. Wider ones only make more texts seem to hold a word. */
const withNext = (run: number, code: number): number => (run << 8) | (code & 0xff);

const bitOf = (run: number, { length }: WordFilter): number => (Math.imul(run, 0x9e3779b1) >>> 8) & (length * 8 - 1);

export function filterOf(text: string): WordFilter {
  // A power of two, with two to four bits for each character.
  const filter = new Uint8Array(2 ** (32 - Math.clz32(text.length >>> 2)));
  for (let index = 0, run = 0; index < text.length; index++) {
    run = withNext(run, text.charCodeAt(index));
    const bit = bitOf(run, filter);
    (filter[bit >>> 3] as number) |= 1 << (bit & 7);
  }
  return filter;
}

/** False only where the text does not hold the word. */
export function mayHold(filter: WordFilter, word: string): boolean {
  for (let index = 0, run = 0; index < word.length; index++) {
    run = withNext(run, word.charCodeAt(index));
    const bit = bitOf(run, filter);
    if (index >= RUN - 1 && !((filter[bit >>> 3] as number) & (1 << (bit & 7)))) return false;
  }
  return true;
}
