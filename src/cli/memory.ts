import fs from "node:fs";
import type { ResourceLimits } from "node:worker_threads";

interface Room {
  readonly count: number;
  readonly resourceLimits: ResourceLimits;
}

/** With its defaults, Node reserves this much for a thread and its stack, and aborts if it cannot. */
const RESERVED_BY_THREAD = 1.2e9;

/** What `ulimit -v` allows, in bytes. Only Linux holds a process to it. */
function addressSpace(): number {
  const limits = fs.existsSync("/proc/self/limits") ? fs.readFileSync("/proc/self/limits", "utf8") : "";
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
}

/** How many threads can start, and of what size. */
export function roomForThreads(): Room {
  // The main thread takes as much as one, and the heaps need as much again.
  const count = Math.floor(addressSpace() / (2 * RESERVED_BY_THREAD)) - 1;
  // Native parsers recurse, and die if the stack ends. Only the part that is used takes memory.
  if (count > 0) return { count, resourceLimits: { stackSizeMb: 256 } };
  return { count: 1, resourceLimits: { stackSizeMb: 32, codeRangeSizeMb: 32 } };
}
