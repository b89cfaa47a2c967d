// The tests that control has passed on its way to a place in a function.
import type * as TS from "typescript";
import { cached, type Context } from "../cells/context.ts";
import type { Branch } from "../cells/escapes.ts";

// Leaving a test out is safe, and keeps a long function linear.
const MAX_EXITS = 8;

function endsAbruptly(cx: Context, node: TS.Node | undefined): boolean {
  const { ts } = cx;
  if (!node) return false;
  if (ts.isBlock(node) || ts.isCaseOrDefaultClause(node)) return endsAbruptly(cx, node.statements.at(-1));
  return ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
}

const branchesOf = cached((_, test: TS.Expression) => ({
  passed: { test, outcome: true },
  failed: { test, outcome: false },
}));

/** The first few `if (test) return` of a block, which the statements after them have failed. */
const exitsIn = cached((cx, block: TS.Block | TS.CaseOrDefaultClause) =>
  block.statements
    .filter(cx.ts.isIfStatement)
    .filter(({ thenStatement }) => endsAbruptly(cx, thenStatement))
    .slice(0, MAX_EXITS),
);

const branchOfClause = cached((cx, clause: TS.CaseOrDefaultClause): Branch => {
  const { clauses, parent } = clause.parent;
  const end = clauses.indexOf(clause) + 1;
  let start = end - 1;
  while (start > 0 && !endsAbruptly(cx, clauses[start - 1])) start--;
  const leadingHere = clauses.slice(start, end);
  const outcome = !leadingHere.some(cx.ts.isDefaultClause);
  const compared = outcome ? leadingHere : [...clauses.slice(0, start), ...clauses.slice(end)];
  const among = compared.filter(cx.ts.isCaseClause).map(({ expression }) => expression);
  return { test: parent.expression, among, outcome };
});

function branchesInto(cx: Context, node: TS.Node): Branch[] {
  const { ts } = cx;
  const { parent } = node;
  const after = (test: TS.Expression, passed: boolean): Branch[] =>
    node === test ? [] : [branchesOf(cx, test)[passed ? "passed" : "failed"]];
  if (ts.isIfStatement(parent)) return after(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent)) return after(parent.condition, node === parent.whenTrue);
  if (ts.isCaseOrDefaultClause(parent) && !ts.isStatement(node)) return [];
  if (ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent)) {
    const exits = exitsIn(cx, parent).filter(({ end }) => end <= node.pos);
    const failed = exits.map(({ expression }) => branchesOf(cx, expression).failed);
    return ts.isBlock(parent) ? failed : [...failed, branchOfClause(cx, parent)];
  }
  if (!ts.isBinaryExpression(parent)) return [];
  const isAnd = parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
  return isAnd || parent.operatorToken.kind === ts.SyntaxKind.BarBarToken ? after(parent.left, isAnd) : [];
}

/** The branches that lead to `place` within its function, innermost first. */
export function branchesTo(cx: Context, place: TS.Node): Branch[] {
  const { ts } = cx;
  const branches: Branch[] = [];
  for (let node = place; !ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isSourceFile(node);) {
    branches.push(...branchesInto(cx, node));
    node = node.parent;
  }
  return branches;
}
