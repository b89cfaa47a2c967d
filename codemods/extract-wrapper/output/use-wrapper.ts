// `async add(input) { try { … } catch … }` becomes `add: wrapper(async (input) => { … })`.
import * as t from "@babel/types";
import { keep, keepsEveryComment, replace, type Part, type Rewrite } from "../../common/output/rewrite.ts";
import { wouldContinue } from "../../common/output/style.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { contains, endOf, startOf } from "../../common/syntax/ranges.ts";
import { usesOf } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import { handlerOf } from "../sites/handler.ts";
import { hasOwnThis, isArguments, nodesSharingCall, type Site } from "../sites/site.ts";

/** Kept source leaves the lines of a comment where they are. As new text, they move with the code. */
export function movingComments(tree: Tree, code: t.Node): Rewrite[] {
  const comments = tree.commentsIn(code).filter(({ value }) => /[\r\n]/.test(value));
  return comments.map((comment) => replace(comment, [tree.textOf(comment)]));
}

/** A parameter that only the catch read stays, for `length`. An underscore tells the compiler and linters so. */
export function markUnread(site: Site): Rewrite[] {
  const { tree, owner, statement } = site;
  const isMarked = (node: t.Node): boolean => t.isIdentifier(node) && /^_\w/.test(node.name);
  const isHabit =
    isTypeScript(tree.path) || tree.nodes.some((node) => t.isFunction(node) && node.params.some(isMarked));
  return handlerOf(site).parameters.flatMap(({ binding }) => {
    const { id } = binding;
    const isUnread = usesOf(binding, tree).every((use) => contains(statement.handler, use));
    const isFree = !isMarked(id) && tree.named(`_${id.name}`, owner).length === 0;
    return isHabit && isUnread && isFree
      ? replace({ start: startOf(id), end: startOf(id) + id.name.length }, [`_${id.name}`])
      : [];
  });
}

/** The method as a property, up to where its body starts. Undefined where a comment would be in the way. */
function methodHead(site: Site, method: t.ObjectMethod, wrapper: string): Part[] | undefined {
  const { tree } = site;
  const { key, computed, params, body } = method;
  if (tree.commentsIn({ start: endOf(params.at(-1) ?? key), end: startOf(body) }).length > 0) return undefined;
  const keyEnd = computed ? tree.source.indexOf("]", endOf(key)) + 1 : endOf(key);
  const keyStart = computed ? tree.source.lastIndexOf("[", startOf(key) - 1) : startOf(key);
  const start = tree.nextCode(keyEnd);
  const signature = keep({ start, end: start + tree.source.slice(start, startOf(body)).trimEnd().length });
  const opening = [keep({ start: keyStart, end: keyEnd }), `: ${wrapper}(`, method.async ? "async " : ""];
  const needsKeyword = hasOwnThis(site) || nodesSharingCall(method).some(isArguments) || !!method.typeParameters;
  return needsKeyword ? [...opening, "function ", signature, " "] : [...opening, signature, " => "];
}

/** A comment that tells a tool about the next statement, which would be another one. */
const STEERS_TOOL = /-next-line|-ignore\b|\bignore next|@ts-|noinspection/;

/** The try block as the function's body, below any comments that stand above the `try`. */
function bodyParts({ tree, owner, statement }: Site): Part[] {
  const { block } = statement;
  const dedent = Math.max(0, tree.indentOf(statement).length - tree.indentOf(owner.body, "end").length);
  const above = { start: startOf(owner.body), end: startOf(statement) };
  const comments = tree.commentsIn(above);
  const opening = tree.matchAt(/\{[ \t]*[\r\n]\s*(?=[^\s}])/y, startOf(block));
  if (comments.length === 0 || !opening || comments.some(({ value }) => STEERS_TOOL.test(value)))
    return [keep(block, dedent)];
  return [keep(above), keep({ start: startOf(block) + opening.length, end: endOf(block) }, dedent)];
}

/** The function without its try/catch, in a call of `wrapper`. Undefined where a comment would be lost. */
export function useWrapper(site: Site, wrapper: string): Rewrite | undefined {
  const { tree, owner, statement } = site;
  const head = t.isObjectMethod(owner)
    ? methodHead(site, owner, wrapper)
    : [`${wrapper}(`, keep({ start: startOf(owner), end: startOf(owner.body) })];
  if (!head) return undefined;
  // No operator can follow an arrow function's braces, so the next line stood apart. After a call it would run on.
  const runsOn = t.isArrowFunctionExpression(owner) && wouldContinue(tree, endOf(owner));
  const rewrite = replace(owner, [...head, ...bodyParts(site), runsOn ? ");" : ")"]);
  // The comments of the catch are in the wrapper.
  const withCatch = replace(owner, [...rewrite.parts, keep(statement.handler.body)]);
  return keepsEveryComment(tree, withCatch) ? rewrite : undefined;
}
