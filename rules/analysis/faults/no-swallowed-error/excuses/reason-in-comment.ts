import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy } from "../../../model/caught-value/follow-value.ts";
import type { Handler } from "../../../model/handlers/handler.ts";
import { proseIn } from "../../../model/syntax/comment-prose.ts";
import { commentsOn } from "../../../model/syntax/function-declarations.ts";
import {
  closest,
  contains,
  descendants,
  isFunction,
  stepsOf,
  unwrap,
  withCasts,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { LOOKS_BACK, PROMISES_TOLERANCE, TOLERANCE } from "../../../knowledge/words/prose.ts";
import { reachedUnhandled } from "../dropping-paths.ts";
import { functionServedBy } from "./function-served.ts";

type Comment = TSESTree.Comment;

function speaksOfFailure(comments: readonly Comment[]): boolean {
  return TOLERANCE.test(proseIn(comments).join(" "));
}

/** The comments that end the line on which a node ends, with only punctuation in between. */
function trailing(node: Node, sourceCode: SourceCode): Comment[] {
  const next = sourceCode.getTokenAfter(node, { includeComments: true, filter: ({ value }) => !/^[),;]$/.test(value) });
  const isComment = next?.type === "Line" || next?.type === "Block";
  return isComment && next.loc.start.line === node.loc.end.line ? [next] : [];
}

function isStatement(node: Node): boolean {
  return (
    node.parent?.type === "PropertyDefinition" ||
    /^(BlockStatement|Program|SwitchCase|StaticBlock|ObjectExpression)$/.test(node.parent?.type ?? "")
  );
}

/** One comment covers a `try` with the variable that it fills, and a run of one-line `.catch()` calls. */
function sharesComment(before: Node, statement: Node, sourceCode: SourceCode): boolean {
  if (before.type === "VariableDeclaration") return before.declarations.every(({ init }) => !init);
  const isRun = before.loc.start.line === statement.loc.start.line - 1;
  return isRun && [before, statement].every((item) => sourceCode.getText(item).includes(".catch("));
}

/** The comments above the statement that holds `node`, and above a short `if` or a call whose callback opens with it. */
function above(node: Node, sourceCode: SourceCode, reach = 3): Comment[] {
  const statement = isStatement(node) ? node : closest(node, isStatement);
  if (!statement) return [];
  const previous = sourceCode.getTokenBefore(statement);
  const comments = sourceCode
    .getCommentsBefore(statement)
    .filter((comment) => comment.loc.start.line !== previous?.loc.end.line || previous.value === "{");
  const block = statement.parent as Node;
  const steps: readonly Node[] = block.type === "BlockStatement" || block.type === "Program" ? block.body : [];
  const index = steps.indexOf(statement);
  const before = steps[index - 1];
  if (before && reach > 0 && sharesComment(before, statement, sourceCode)) {
    return [...above(before, sourceCode, reach - 1), ...comments];
  }
  const fn = block.parent;
  if (fn?.type === "IfStatement" && steps.length <= 2) return [...above(fn, sourceCode, reach), ...comments];
  const opensCallback = index === 0 && isFunction(fn) && /^(Call|New)Expression$/.test(fn.parent.type);
  return opensCallback ? [...above(fn, sourceCode), ...comments] : comments;
}

/** Whether a comment inside, after or above an expression says why its failures do not matter. */
export function hasReasonAround(node: Node, sourceCode: SourceCode): boolean {
  return (
    proseIn(trailing(withCasts(node), sourceCode)).length > 0 ||
    speaksOfFailure([...above(node, sourceCode), ...sourceCode.getCommentsInside(node)])
  );
}

/** The comments in a handler, but for those in a branch that throws: they do not explain the path that does not. */
function inside(handler: Handler, sourceCode: SourceCode): Comment[] {
  const { owner } = handler;
  const comments = owner ? sourceCode.getCommentsInside(owner) : [];
  if (!owner || comments.length === 0) return [];
  // A branch that may throw explains nothing either, if only an error that has been identified gets there.
  const throws = (block: TSESTree.BlockStatement): boolean =>
    block.body.at(-1)?.type === "ThrowStatement" ||
    (descendants(block, sourceCode).some(({ type }) => type === "ThrowStatement") &&
      !reachedUnhandled(handler, owner.body, sourceCode).has(block.body[0] ?? block));
  const throwing = descendants(owner, sourceCode).filter(
    (node) => node.type === "BlockStatement" && node !== owner.body && throws(node),
  );
  const excluded = new Set(throwing.flatMap((block) => sourceCode.getCommentsInside(block)));
  return comments.filter((comment) => !excluded.has(comment));
}

/** An error-first callback is mostly about success, so only the comments at its tests of the error are about failure. */
function atErrorTests(handler: Handler, sourceCode: SourceCode): Comment[] {
  const { shares } = caughtBy(handler, sourceCode);
  return [...shares.keys()].flatMap((node) => {
    const branch = node.parent;
    if (branch?.type !== "IfStatement") return [];
    const failing = node.type === "UnaryExpression" ? branch.alternate : branch.consequent;
    const comments = failing ? [...sourceCode.getCommentsInside(failing), ...trailing(failing, sourceCode)] : [];
    return [...sourceCode.getCommentsBefore(branch), ...comments];
  });
}

/** Whether the comment on the function around a handler, its `@returns` included, says what a failure gives. */
function isDocumented(handler: Handler, sourceCode: SourceCode): boolean {
  const fn = functionServedBy(handler, sourceCode);
  const comments = fn ? commentsOn(fn, sourceCode) : [];
  const results = comments.map(({ value }) => /@returns?\b([^@]*)/.exec(value)?.[1]?.replace(/[\s*]+/g, " ") ?? "");
  return [proseIn(comments).join(" "), ...results].some((text) => PROMISES_TOLERANCE.test(text));
}

function isExplainedBelow({ site }: Handler, sourceCode: SourceCode): boolean {
  const statement = closest(site, isStatement);
  return statement !== undefined && LOOKS_BACK.test(proseIn(sourceCode.getCommentsAfter(statement)).join(" "));
}

/** Whether a comment says why this handler may drop its error. */
export function hasReason(handler: Handler, sourceCode: SourceCode): boolean {
  const { site, given, guarded, body, kind } = handler;
  if (!given) return false;
  const within = inside(handler, sourceCode);
  const isMostlySuccess = kind === "callback" && body !== undefined && stepsOf(body).length > 0;
  const own = [
    ...(isMostlySuccess ? atErrorTests(handler, sourceCode) : within),
    ...sourceCode.getCommentsBefore(given),
    ...(kind === "catch" ? [] : sourceCode.getCommentsAfter(given)),
    ...trailing(given, sourceCode),
  ];
  if (proseIn(own).length > 0) return true;

  // `try { store.drop()?.catch(noop); } catch { /* reason */ }` drops both kinds of failure for one reason.
  const outer = closest(site, isStatement)?.parent?.parent;
  if (
    kind === "promise" &&
    outer?.type === "TryStatement" &&
    outer.handler &&
    outer.block.body.length === 1 &&
    contains(outer.block, site)
  ) {
    if (proseIn(sourceCode.getCommentsInside(outer.handler)).length > 0) return true;
  }

  if (isDocumented(handler, sourceCode) || (!isMostlySuccess && isExplainedBelow(handler, sourceCode))) return true;

  // Further away, a comment may be about anything, so it has to speak of failure.
  const block = isFunction(guarded) ? guarded.body : guarded;
  const first = block && kind !== "promise" ? stepsOf(block)[0] : undefined;
  const callee = site.type === "CallExpression" ? unwrap(site.callee) : undefined;
  const dot = callee?.type === "MemberExpression" ? sourceCode.getTokenBefore(callee.property) : undefined;
  return speaksOfFailure([
    ...above(site, sourceCode),
    ...(first ? [...sourceCode.getCommentsBefore(first), ...trailing(first, sourceCode)] : []),
    ...(dot ? sourceCode.getCommentsBefore(dot) : []),
    ...within,
    ...(handler.owner && !contains(site, handler.owner) ? above(handler.owner, sourceCode) : []),
  ]);
}
