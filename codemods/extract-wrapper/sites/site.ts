import * as t from "@babel/types";
import { calleeName, childrenOf, isCall, isMember, keyName, soleStatement } from "../../common/syntax/nodes.ts";
import type { Call, TryCatch } from "../../common/syntax/nodes.ts";
import { tryKeywordsIn } from "../../common/syntax/try-keywords.ts";
import { startOf } from "../../common/syntax/ranges.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { callbackSiteOf, type CallbackSite } from "../../wrap-callbacks/site.ts";
import type { WrapperOptions } from "../workspace.ts";

/** A function whose whole body is a try/catch. */
export interface Site extends CallbackSite {
  readonly options: WrapperOptions;
  /** The variable or property that holds the function. */
  readonly name: string | undefined;
}

/** Stands for the caller of a function that the file neither passes on nor is seen to call without waiting. */
const UNSEEN_CALLER = t.callExpression(t.identifier("unseen"), []);

/** False only for a file in which no `try` opens a block, and which then need not be parsed. */
export function mayHoldSite(source: string): boolean {
  return tryKeywordsIn(source).some((keyword) => {
    const before = source.slice(Math.max(0, startOf(keyword) - 500), startOf(keyword)).trimEnd();
    return /[{/]$/.test(before) || before.slice(before.lastIndexOf("\n") + 1).includes("//");
  });
}

/** The name under which a function or an object is stored. */
export function storedNameOf(tree: Tree, value: t.Node): string | undefined {
  const holder = t.isMethod(value) ? value : tree.parentOf(tree.withCasts(value));
  if (t.isMethod(holder) || t.isObjectProperty(holder) || t.isClassProperty(holder)) {
    return keyName(holder.key, holder.computed);
  }
  const target = t.isVariableDeclarator(holder)
    ? holder.id
    : t.isAssignmentExpression(holder)
      ? holder.left
      : undefined;
  if (isMember(target)) return keyName(target.property, target.computed);
  return t.isIdentifier(target) ? target.name : undefined;
}

const unawaitedCallsIn = remembered((tree: Tree): ReadonlyMap<string, Call> => {
  const isWaitedFor = (user: t.Node | undefined): boolean =>
    t.isAwaitExpression(user) || t.isReturnStatement(user) || t.isArrowFunctionExpression(user);
  const calls = tree.nodes.filter(isCall).filter((call) => !isWaitedFor(tree.parentOf(call)));
  return new Map(calls.map((call) => [calleeName(call), call]));
});

function siteOf(tree: Tree, owner: t.Function, options: WrapperOptions): Site[] {
  const only = t.isBlockStatement(owner.body) ? soleStatement(owner.body) : undefined;
  if (!t.isTryStatement(only) || !only.handler) return [];
  const statement = only as TryCatch;
  const name = storedNameOf(tree, owner);
  const call = name === undefined ? undefined : unawaitedCallsIn(tree).get(name);
  const receiver = callbackSiteOf(statement, tree, options)?.receiver ?? call ?? UNSEEN_CALLER;
  const blocks = [statement.block, statement.handler.body];
  const isAsync = owner.async === true;
  return [{ tree, options, statement, owner, name, receiver, blocks, isWholeBody: true, isAsync }];
}

export function sitesIn(tree: Tree, options: WrapperOptions): Site[] {
  return tree.nodes.flatMap((node) => (t.isFunction(node) ? siteOf(tree, node, options) : []));
}

export function lineOf(node: t.Node, side: "start" | "end" = "start"): number {
  return (node.loc as t.SourceLocation)[side].line;
}

/** The site that has `line` in its head, at its `try`, or in its catch. */
export function siteAt(sites: readonly Site[], line: number): Site | undefined {
  const isBetween = (first: number, last: number): boolean => first <= line && line <= last;
  return (
    sites.find(({ statement }) => lineOf(statement) === line) ??
    sites.findLast(
      ({ owner, statement }) =>
        isBetween(lineOf(owner), lineOf(statement)) || isBetween(lineOf(statement.handler), lineOf(statement, "end")),
    )
  );
}

/** The parameters that take arguments, which TypeScript's `this` does not. */
export function parametersOf({ owner }: Site): t.Node[] {
  return owner.params.filter((node) => !t.isIdentifier(node, { name: "this" }));
}

/** The nodes of `root` that share its `this`, `arguments`, `super` and `new.target`. */
export function nodesSharingCall(root: t.Node): t.Node[] {
  const below = childrenOf(root).flatMap((node) => {
    if (!t.isFunction(node) || t.isArrowFunctionExpression(node)) return nodesSharingCall(node);
    return t.isMethod(node) ? nodesSharingCall(node.key) : [];
  });
  return [root, ...below];
}

export function isThis(node: t.Node): boolean {
  return t.isThisExpression(node) || t.isJSXIdentifier(node, { name: "this" });
}

export function isArguments(node: t.Node): boolean {
  return t.isIdentifier(node, { name: "arguments" });
}

/** Whether the function reads a `this` of its own. */
export function readsOwnThis({ owner }: Site): boolean {
  return !t.isArrowFunctionExpression(owner) && nodesSharingCall(owner).some(isThis);
}

/** Whether the function reads a `this` of its own, or declares its type. */
export function hasOwnThis(site: Site): boolean {
  return readsOwnThis(site) || parametersOf(site).length < site.owner.params.length;
}

export function isStrictAt(tree: Tree, node: t.Node): boolean {
  const saysSo = (outer: t.Node): boolean =>
    "directives" in outer && outer.directives.some(({ value }) => value.value === "use strict");
  const around = [node, ...tree.ancestorsOf(node)];
  return tree.program.sourceType === "module" || around.some((outer) => t.isClass(outer) || saysSo(outer));
}
