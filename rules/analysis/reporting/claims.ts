import type { Node } from "../syntax/nodes.ts";

// A linter finishes with one file before it makes the rules for the next.
const claims = new Set<Node>();

/**
 * The promises and callbacks that some rule has reported, so that the rules that run after it can leave them. Call it
 * from `create`: it forgets what was reported in the pass before.
 */
export function sharedClaims(): Set<Node> {
  if (claims.size > 0) claims.clear();
  return claims;
}
