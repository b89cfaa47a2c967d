import type { TSESTree } from "@typescript-eslint/utils";
import type { SkippedRelease } from "../../faults/no-skipped-cleanup/skipped-releases.ts";
import {
  callOf,
  callTaking,
  contains,
  descendants,
  isFunction,
  lastName,
  memberOf,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import { indentOf, newlineOf, type Edit } from "./text.ts";

/** Whether another path lets go of the handle or leaves with it open, which a release on every path would change. */
function hasOtherWayOut({ uses, steps, statement }: SkippedRelease, sourceCode: SourceCode): boolean {
  const isReleasedTwice = uses.some((read) => {
    const call = callOf(memberOf(read) ?? read) ?? callTaking(read);
    return call !== undefined && !contains(statement, read) && TIDIES.test(lastName(call.callee));
  });
  const between = steps.flatMap((step) => descendants(step, sourceCode, (node) => !isFunction(node)));
  return isReleasedTwice || between.some(({ type }) => /^(Return|Break|Continue)Statement$/.test(type));
}

/** Whether a release after a failure would pass half-done work on: a stream as complete, or an open transaction to a pool. */
function completesWork({ call, made, steps }: SkippedRelease, sourceCode: SourceCode): boolean {
  const method = lastName(call.callee);
  if (method === "end") return /stream|writer|upload/i.test(sourceCode.getText(made));
  return method === "release" && steps.some((step) => /\b(begin|start.?transaction)/i.test(sourceCode.getText(step)));
}

function hasLinesToItself(node: Node, sourceCode: SourceCode): boolean {
  const before = sourceCode.getTokenBefore(node, { includeComments: true });
  const after = sourceCode.getTokenAfter(node, { includeComments: true });
  return before?.loc.end.line !== node.loc.start.line && after?.loc.start.line !== node.loc.end.line;
}

/** Whether what some statements declare is used only up to `end`, so that they can move into a block. */
function staysWithin(steps: readonly Node[], end: number, sourceCode: SourceCode): boolean {
  const start = steps[0]?.range[0] ?? 0;
  return steps
    .flatMap((step) => sourceCode.getDeclaredVariables(step))
    .flatMap(({ references }) => references)
    .every(({ identifier: { range } }) => range[0] >= start && range[1] <= end);
}

/** The text of a range, one level deeper. The lines of a template or a string are part of its value, and stay. */
function indented([start, end]: TSESTree.Range, unit: string, sourceCode: SourceCode): string {
  const texts = sourceCode.ast.tokens.filter(
    ({ range, loc }) => range[0] >= start && range[1] <= end && loc.start.line !== loc.end.line,
  );
  return sourceCode.text
    .slice(start, end)
    .replace(/\n(?![\r\n])/g, (newline, at: number) =>
      texts.some(({ range }) => range[0] <= start + at && start + at < range[1]) ? newline : newline + unit,
    );
}

/** Puts the steps between making a handle and letting go of it in a `try`, with the release in its `finally`. */
export function releaseInFinally(release: SkippedRelease, sourceCode: SourceCode): Edit | undefined {
  const { made, statement } = release;
  const block = statement.parent;
  if (block?.type !== "BlockStatement" || made.parent !== block || hasOtherWayOut(release, sourceCode))
    return undefined;
  if (completesWork(release, sourceCode)) return undefined;
  const body: readonly Node[] = block.body;
  const steps = body.slice(body.indexOf(made) + 1, body.indexOf(statement));
  const [first] = steps;
  const [next] = body.slice(body.indexOf(statement) + 1);
  const lastToken = sourceCode.getTokenBefore(statement);
  if (!first || !lastToken || !hasLinesToItself(made, sourceCode) || !hasLinesToItself(statement, sourceCode))
    return undefined;
  // Returning a name has no effect of its own, so it can be done before the release.
  const returned = next?.type === "ReturnStatement" && next.argument?.type === "Identifier" ? next : undefined;
  const moved = staysWithin(steps, statement.range[0], sourceCode) ? undefined : returned;
  const last = moved ?? statement;
  const comments = [statement, last].flatMap((node) => sourceCode.getCommentsBefore(node));
  if (comments.length > 0 || !staysWithin(steps, moved ? moved.range[1] : lastToken.range[1], sourceCode))
    return undefined;

  const indent = indentOf(statement, sourceCode);
  const unit = indent.slice(indentOf(block, sourceCode).length) || "  ";
  const line = newlineOf(sourceCode) + indent;
  const start = (sourceCode.getCommentsBefore(first)[0] ?? first).range[0];
  const inner = (range: TSESTree.Range): string => line + unit + indented(range, unit, sourceCode);
  const tried = inner([start, lastToken.range[1]]) + (moved ? inner(moved.range) : "");
  const text = `try {${tried}${line}} finally {${inner(statement.range)}${line}}`;
  return (fixer) => [fixer.replaceTextRange([start, last.range[1]], text)];
}

/** Declares the handle with `using`, where nothing but a `return` comes after its release. */
export function releaseByUsing(release: SkippedRelease, keyword: string, sourceCode: SourceCode): Edit | undefined {
  const { made, statement } = release;
  const block = statement.parent;
  if (block?.type !== "BlockStatement" || made.parent !== block || hasOtherWayOut(release, sourceCode))
    return undefined;
  if (completesWork(release, sourceCode)) return undefined;
  if (made.type !== "VariableDeclaration" || made.kind !== "const" || made.declarations.length > 1) return undefined;
  const [next] = block.body.slice((block.body as Node[]).indexOf(statement) + 1);
  const endsBlock = !next || (next.type === "ReturnStatement" && next.argument?.type === "Identifier");
  const [kind, before] = [sourceCode.getFirstToken(made), sourceCode.getTokenBefore(statement)];
  if (!endsBlock || !kind || !before || made.declarations[0]?.id.type !== "Identifier") return undefined;
  if (sourceCode.getCommentsBefore(statement).length > 0 || !hasLinesToItself(statement, sourceCode)) return undefined;
  return (fixer) => [fixer.replaceText(kind, keyword), fixer.removeRange([before.range[1], statement.range[1]])];
}
