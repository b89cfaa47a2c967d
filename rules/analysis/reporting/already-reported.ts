import type { Node } from "../model/syntax/nodes.ts";

/**
 * The promises and callbacks that some rule has reported in this file, so that the rules that run after it can leave
 * them. One set serves, since a linter finishes with a file before it creates the rules for the next.
 */
export const claims = new Set<Node>();
