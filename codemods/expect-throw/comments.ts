// What becomes of the comments around the code that a rewrite drops.
import * as t from "@babel/types";
import { contains, endOf, startOf, type Range } from "../common/syntax/ranges.ts";
import type { Tree } from "../common/syntax/tree.ts";
import type { TestSite } from "./site.ts";

const DIRECTIVE =
  /^\W*((eslint|oxlint)-(dis|en)able|biome-ignore|ts-(expect-error|ignore)|(prettier|istanbul|[cv]8)[- ]ignore)/;
const FOR_ONE_LINE = /^\W*((eslint|oxlint)-disable-(next-)?line|biome-ignore|ts-(expect-error|ignore))/;
/** This one is for the `await` that the assertion takes over. */
const AWAIT_DIRECTIVE = /^\s*(eslint|oxlint)-disable-next-line no-await-in-loop\s*$/;
/** The whole of a comment that only says what `fail()` is there for. */
const SAYS_UNREACHABLE = [
  /^((we|it|this|this line|the test|test) )?(should|must|will|do|does)? ?(not|never|n't) (be )?(reach|get|got|come|happen|run|execute|resolve|succeed)\w*( to)?( here| this( point| line)?)?$/,
  /^(unreachable|(force (a |the )?(test to )?)?fail(ure)?( the test)?( if (it|this|nothing|no error) (does ?n[o']t |did ?n[o']t |is |was )?thr[oe]w[ns]?)?)$/,
];

/** Whether a comment means the same above the assertion. One that turns a check off is tied to its place. */
export function canStandAbove({ value }: t.Comment): boolean {
  return !DIRECTIVE.test(value) || AWAIT_DIRECTIVE.test(value);
}

export function awaitDirectivesIn(tree: Tree, block: t.BlockStatement): t.Comment[] {
  const isInInnerLoop = (comment: t.Comment): boolean => block.body.some((node) => contains(node, comment));
  return tree.commentsIn(block).filter((comment) => AWAIT_DIRECTIVE.test(comment.value) && !isInInnerLoop(comment));
}

/** A statement with the comments above it and at the end of its line. */
export function withComments(tree: Tree, statement: t.Statement): Range {
  const previous = tree.neighbourOf(statement, "before");
  const from = previous ? endOf(previous) : startOf(tree.parentOf(statement) as t.Node);
  const above = tree
    .commentsIn({ start: from, end: startOf(statement) })
    .find(({ loc }) => loc?.start.line !== previous?.loc?.end.line);
  const next = tree.nextCode(endOf(statement));
  const beside = tree
    .commentsIn({ start: endOf(statement), end: next })
    .findLast(({ loc }) => loc?.start.line === statement.loc?.end.line);
  return { start: startOf(above ?? statement), end: endOf(beside ?? statement) };
}

/** The comments on the try's closing failure that say no more than its message does. */
export function spentCommentsOf({ tree, statement, marker }: TestSite): t.Comment[] {
  if (!contains(statement.block, marker)) return [];
  const comments = tree.commentsIn(withComments(tree, marker));
  const isSpent = ({ value }: t.Comment): boolean =>
    SAYS_UNREACHABLE.some((pattern) => pattern.test(value.toLowerCase().replace(/^\W+|\W+$/g, "")));
  return comments.every(isSpent) ? comments : [];
}

/** The comments that turn a lint rule off for the line of `let error: any` or of `catch (error: any)`. */
export function declarationDirectivesOf({ tree, first, statement }: TestSite): t.Comment[] {
  const { handler } = statement;
  const isFor = (node: t.Node, { value, loc }: t.Comment): boolean => {
    const kind = /^\s*(?:eslint|oxlint)-disable-(next-)?line\b/.exec(value);
    return !!kind && (loc?.end.line ?? 0) + (kind[1] ? 1 : 0) === node.loc?.start.line;
  };
  const besideCatch = { start: startOf(handler.body), end: startOf(handler.body.body[0] ?? handler.body) };
  const isOwnLine = handler.body.body[0]?.loc?.start.line !== handler.loc?.start.line;
  return [
    ...(first === statement
      ? []
      : tree.commentsIn(withComments(tree, first)).filter((comment) => isFor(first, comment))),
    ...(handler.param && isOwnLine ? tree.commentsIn(besideCatch).filter((comment) => isFor(handler, comment)) : []),
  ];
}

/** Whether a comment that turns off a check would be left without the line that it is for. */
export function strandsDirective(site: TestSite): boolean {
  const {
    tree,
    statement: { block, handler },
    marker,
  } = site;
  const placed = declarationDirectivesOf(site);
  return [block, handler.body].some((holder) => {
    const lastKept = holder.body.findLast((node) => node !== marker);
    return tree
      .commentsIn({ start: lastKept ? endOf(lastKept) : holder.start, end: endOf(holder) })
      .filter((comment) => !placed.includes(comment))
      .some(({ value, loc }) => FOR_ONE_LINE.test(value) && loc?.start.line !== lastKept?.loc?.end.line);
  });
}
