import { memoize } from "../../model/syntax/memoize.ts";
import { dottedName, isCall, lastName, type Node } from "../../model/syntax/nodes.ts";
import { calleeOf } from "../../model/values/value-of.ts";
import { startOfChain } from "./dropped-promises.ts";

const patternOf = memoize((name: string) => {
  const parts = name.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  return new RegExp(`(^|\\.)${parts.join("[^.]*")}$`);
});

/**
 * Whether a dropped promise, or a function that is given away, is one that the option `allow` names. A name matches
 * the end of a longer one, so `metrics.*` allows `this.metrics.count()`.
 */
export function isAllowed(subject: Node, allow: readonly string[] = []): boolean {
  const start = startOfChain(subject);
  const callee = isCall(start) ? calleeOf(start) : start;
  const name = dottedName(callee) || lastName(callee);
  return name !== "" && allow.some((pattern) => patternOf(pattern).test(name));
}
