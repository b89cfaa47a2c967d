/** A node, a comment, or any other stretch of the source. */
export interface Located {
  readonly start?: number | null;
  readonly end?: number | null;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

// Babel types offsets as optional because built nodes have none. Parsed ones always do.
export const startOf = (item: Located): number => item.start as number;
export const endOf = (item: Located): number => item.end as number;

export function contains(outer: Located, inner: Located): boolean {
  return startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);
}

/** The index of the first item that starts at or after `offset`. The items are sorted by start. */
export function firstFrom(items: readonly Located[], offset: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle] as Located) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The items that start inside `range`. They are sorted by start. */
export function startingIn<T extends Located>(items: readonly T[], range: Located): T[] {
  return items.slice(firstFrom(items, startOf(range)), firstFrom(items, endOf(range)));
}

/** Whether one of the sorted, disjoint `items` holds the character at `offset`. */
export function covers(items: readonly Located[], offset: number): boolean {
  const candidate = items[firstFrom(items, offset + 1) - 1];
  return candidate !== undefined && offset < endOf(candidate);
}

export function byStart(a: Located, b: Located): number {
  return startOf(a) - startOf(b);
}
