import * as t from "@babel/types";
import type { TryCatch } from "../syntax/nodes.ts";
import { endOf, startingIn, startOf } from "../syntax/ranges.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

const marksIn = remembered((tree: Tree) => {
  const comments = tree.comments.filter(({ value }) => /^[\s*]*exception-hygiene-ignore\b/.test(value));
  const firstStatement = startOf(tree.program.body[0] as t.Statement);
  return {
    comments,
    wholeFile: comments.some((comment) => startOf(comment) < firstStatement),
    lines: new Set(comments.map((comment) => comment.loc?.start.line)),
    followers: new Set(comments.map((comment) => tree.nextCode(endOf(comment)))),
  };
});

/** Whether an ignore comment stands at the top of the file, in the statement, or above or beside code that holds it. */
export function isIgnored(tree: Tree, statement: TryCatch): boolean {
  const { comments, wholeFile, lines, followers } = marksIn(tree);
  if (comments.length === 0) return false;
  if (wholeFile || startingIn(comments, statement).length > 0 || lines.has(statement.loc?.end.line)) return true;
  const holders = [statement, ...tree.ancestorsOf(statement, tree.program)];
  // A rewrite may take in the declaration above the try.
  const before = tree.neighbourOf(statement, "before");
  if (t.isVariableDeclaration(before)) holders.push(before);
  return holders.some((node) => followers.has(startOf(node)) || lines.has(node.loc?.start.line));
}
