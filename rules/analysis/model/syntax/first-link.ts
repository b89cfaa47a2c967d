import { rootOf, type Node } from "./nodes.ts";
import { callLinkedBy } from "./relays.ts";

/** The name that a chain of reads and calls starts with, such as `expect`. */
export function firstLinkOf(chain: Node): Node {
  return rootOf(callLinkedBy(rootOf(chain)));
}
