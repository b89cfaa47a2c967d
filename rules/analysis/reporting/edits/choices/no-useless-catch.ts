import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../../model/handlers/file.ts";
import { isPassedByName, type Handler } from "../../../model/handlers/handler.ts";
import {
  closest,
  consumerOf,
  isFunction,
  memberOf,
  receiverOf,
  unwrap,
  type Call,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { isSurelyPromise } from "../safety/has-catch-method.ts";
import { sourceOf } from "../safety/is-worth-awaiting.ts";
import type { Edit } from "../text.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { remove: "Remove the handler." };

/** The text that can go from a `.catch(f)`, a `.then(g, f)` or a wrapper that returns a function. */
function removal({ kind, site, given, wrapper, seesRejections }: Handler, sourceCode: SourceCode): Edit | undefined {
  if (site.type !== "CallExpression" || !given) return undefined;
  const [first] = site.arguments;
  const callee = unwrap(site.callee);
  const ranges: TSESTree.Range[] = [];
  if (kind === "wrapper") {
    const isSame = isFunction(first) && first.async === seesRejections && wrapper !== "attempt";
    // A function cannot stand everywhere that a call can.
    if (
      !isSame ||
      !/^(VariableDeclarator|Property|CallExpression)$/.test(site.parent.type) ||
      (site.parent.type === "CallExpression" && site.parent.callee === site)
    )
      return undefined;
    ranges.push([site.range[0], first.range[0]], [first.range[1], site.range[1]]);
  } else if (first && first !== given) {
    const comma = sourceCode.getTokenAfter(first, ({ value }) => value === ",");
    if (comma) ranges.push([comma.range[0], site.range[1] - 1]);
  } else if (callee.type === "MemberExpression" && !callee.computed) {
    const end = sourceCode.getTokenBefore(callee.property, { skip: 1 });
    if (end) ranges.push([end.range[1], site.range[1]]);
  }
  const losesComment = sourceCode
    .getCommentsInside(site)
    .some(({ range: [at] }) => ranges.some(([from, to]) => from <= at && at < to));
  return ranges.length === 0 || losesComment ? undefined : (fixer) => ranges.map((range) => fixer.removeRange(range));
}

/** Whether a `.catch()` may be what starts its receiver, as it does a query builder, which runs only when it is asked. */
function startsTheWork(site: Call, file: File): boolean {
  const receiver = receiverOf(site);
  if (!receiver || site.arguments.length > 1 || sourceOf(receiver) !== receiver) return false;
  const { type } = consumerOf(site);
  const isResult = type === "ReturnStatement" || type === "ArrowFunctionExpression";
  if (type === "AwaitExpression" || memberOf(site) || (isResult && closest(site, isFunction)?.async)) return false;
  return !isSurelyPromise(receiver, file);
}

/** Without its `.catch` a promise settles a tick sooner, so that edit is only suggested. */
export function suggestRemoval(handler: Handler, file: File): Suggestions<"remove"> {
  const { kind, site } = handler;
  // A function that is passed by name would be left unused.
  if (site.type !== "CallExpression" || isPassedByName(handler)) return [];
  return kind === "promise" && startsTheWork(site, file) ? [] : offer("remove", removal(handler, file.sourceCode));
}
