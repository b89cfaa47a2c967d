import { memoizeWeakly } from "../syntax/memoize.ts";
import type { Node, SourceCode } from "../syntax/nodes.ts";

const claimsIn = memoizeWeakly<Node, Set<Node>, []>(() => new Set());

/**
 * The promises and callbacks that some rule has reported, so that the rules that run after it can leave them. Call it
 * from `create`: it forgets what an earlier pass over the same tree reported.
 */
export function sharedClaims({ ast }: SourceCode): Set<Node> {
  const claims = claimsIn(ast);
  claims.clear();
  return claims;
}
