// What `recommended` leaves to `strict` in a file. `check` says so in a note; under ESLint nobody listens.
import type { Node } from "../syntax/nodes.ts";

/** The kinds of file of which `recommended` asks less. */
export type LenientKind = "test" | "script" | "example" | "fixture" | "type test" | "vendored" | "generated";

export interface Leniency {
  readonly kind?: LenientKind;
  readonly emptyHandlers: number;
}

/** Handlers are known by their places, since a file may be linted again with another parser. */
let watched: { kind?: LenientKind; readonly emptyHandlers: Set<number> } | undefined;

/** Listens until the function that it gives is called. */
export function watchLeniency(): () => Leniency | undefined {
  const seen: typeof watched = (watched = { emptyHandlers: new Set() });
  return () => {
    watched = undefined;
    const { kind, emptyHandlers } = seen;
    return kind || emptyHandlers.size > 0 ? { kind, emptyHandlers: emptyHandlers.size } : undefined;
  };
}

/** Notes the kind, if there is one, and says whether there is. */
export function isLenientWith(kind: LenientKind | undefined): boolean {
  if (watched) watched.kind ??= kind;
  return kind !== undefined;
}

/** `isUnexplained` is asked only while somebody listens. */
export function leaveEmptyHandler({ range }: Node, isUnexplained: () => boolean): void {
  if (watched && isUnexplained()) watched.emptyHandlers.add(range[1]);
}
