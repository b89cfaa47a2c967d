import type { File } from "../handlers/file.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Place } from "../values/value.ts";

/**
 * Where a failure starts, from the least telling to the most:
 * - `unread`: an awaited call whose body cannot be read, and of which nothing else is known.
 * - `throw`: a `throw`, or a built-in that throws for bad data.
 * - `rejection`: a call of `reject`, or something that is given it.
 * - `outside`: the network, the disk or another process, which fail whatever the program does.
 */
const SOURCES = ["unread", "throw", "rejection", "outside"] as const;

export type Source = (typeof SOURCES)[number];

/** One way in which some code fails. */
export interface Failure {
  readonly source: Source;
  /** From the code that was asked about to the source, one step in each function. */
  readonly path: readonly [Place, ...Place[]];
  /** A function on the way handles its other failures, so its author has thought about this one. */
  readonly isForeseen: boolean;
  /** Where only the compiler knows the rest of the way: the function and the file that it ends in. */
  readonly origin?: { readonly name: string; readonly filename: string };
}

export function failureAt(source: Source, node: Node, file: File): Failure {
  return { source, path: [{ node, file }], isForeseen: false };
}

/** The same failure, as it reaches a node in a caller. */
export function through(node: Node, file: File, failure: Failure | undefined): Failure | undefined {
  return failure && { ...failure, path: [{ node, file }, ...failure.path] };
}

export function foreseen(failure: Failure | undefined): Failure | undefined {
  return failure && { ...failure, isForeseen: true };
}

/** Whether `recommended` may rest a finding on it. */
export function isUnforeseen(failure: Failure | undefined): boolean {
  return failure !== undefined && !failure.isForeseen;
}

/** Whether its source has been seen, and is more than a call that might fail. */
export function isShown(failure: Failure | undefined): boolean {
  return isUnforeseen(failure) && failure?.source !== "unread";
}

/** How many steps away a `throw` or an unread call may be. One that is farther is most often a guard that callers satisfy. */
const NEAR = 3;

export function isRemote({ source, path }: Failure): boolean {
  return (source === "throw" || source === "unread") && path.length > NEAR;
}

function weightOf(failure: Failure): number {
  const tier = failure.isForeseen ? 0 : isRemote(failure) ? 1 : 2;
  return tier * SOURCES.length + SOURCES.indexOf(failure.source);
}

/** The most telling failure of some items. The search ends at one that none can beat, which spares other files a read. */
export function plainestOf<Item>(items: Iterable<Item>, ask: (item: Item) => Failure | undefined): Failure | undefined {
  let plainest: Failure | undefined;
  for (const item of items) {
    const failure = ask(item);
    if (failure && (!plainest || weightOf(failure) > weightOf(plainest))) plainest = failure;
    if (plainest?.source === "outside" && !plainest.isForeseen) break;
  }
  return plainest;
}

export function plainerOf(one: Failure | undefined, other: () => Failure | undefined): Failure | undefined {
  return plainestOf([() => one, other], (ask) => ask());
}
