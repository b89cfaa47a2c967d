// Which errors reach a place in a handler, given the tests on the way there.
import type * as TS from "typescript";
import { memoize } from "../../syntax/memoize.ts";
import { cached, type Context } from "../cells/context.ts";
import type { Filter } from "../cells/escapes.ts";
import { isSubtype, type ErrorType } from "../program/error-types.ts";
import { caseAnswer, evaluate, matches, variableOf, type Question } from "./does-error-pass-test.ts";

/** The clauses of a switch that the error may run, by matching or by falling through. */
function clausesRun(cx: Context, question: Question, { expression, caseBlock }: TS.SwitchStatement): TS.Node[] {
  const answers = caseBlock.clauses.map(
    (clause) => cx.ts.isCaseClause(clause) && caseAnswer(cx, question, expression, clause),
  );
  const taken = answers.indexOf(true);
  let fallsIn = false;
  return caseBlock.clauses.filter((clause, index) => {
    const jumpsIn = cx.ts.isCaseClause(clause) ? answers[index] !== false && (taken < 0 || index <= taken) : taken < 0;
    const runs = fallsIn || jumpsIn;
    fallsIn = runs && clause.statements.every((statement) => completes(cx, question, statement));
    return runs;
  });
}

const neverReturns = cached(({ ts, checker }, call: TS.CallExpression) => {
  const signatures = checker.getTypeAtLocation(call.expression).getCallSignatures();
  return signatures.length > 0 && signatures.every((one) => one.declaration?.type?.kind === ts.SyntaxKind.NeverKeyword);
});

/** Whether control may go on to the next statement. With `breakGoesOn`, to the one after the enclosing switch. */
function completes(cx: Context, question: Question, node: TS.Node, breakGoesOn = false): boolean {
  const { ts } = cx;
  const inner = (part: TS.Node): boolean => completes(cx, question, part, breakGoesOn);
  if (ts.isBreakStatement(node)) return breakGoesOn;
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isContinueStatement(node)) return false;
  if (ts.isExpressionStatement(node))
    return !ts.isCallExpression(node.expression) || !neverReturns(cx, node.expression);
  if (ts.isBlock(node)) return node.statements.every(inner);
  if (ts.isTryStatement(node)) return inner(node.tryBlock) || (!!node.catchClause && inner(node.catchClause.block));
  if (ts.isIfStatement(node)) {
    const answer = evaluate(cx, question, node.expression);
    return (
      (answer !== false && inner(node.thenStatement)) ||
      (answer !== true && (!node.elseStatement || inner(node.elseStatement)))
    );
  }
  if (!ts.isSwitchStatement(node)) return true;
  const { clauses } = node.caseBlock;
  const run = clausesRun(cx, question, node);
  const mayMatchNone = !clauses.some(ts.isDefaultClause) && !matchesSomeCase(cx, question, node);
  return (
    mayMatchNone ||
    clauses.some(
      (clause) =>
        run.includes(clause) &&
        clause.statements.every((statement) => completes(cx, question, statement, true)) &&
        (clause === clauses.at(-1) || !clause.statements.every((statement) => completes(cx, question, statement))),
    )
  );
}

function matchesSomeCase(cx: Context, question: Question, { expression, caseBlock }: TS.SwitchStatement): boolean {
  return caseBlock.clauses.filter(cx.ts.isCaseClause).some((clause) => caseAnswer(cx, question, expression, clause));
}

export function canComplete(cx: Context, block: TS.Block): boolean {
  return completes(cx, { type: { name: "" }, tested: new Set() }, block);
}

/** Whether control may pass from `node`'s parent into `node`. */
function enters(cx: Context, question: Question, node: TS.Node): boolean {
  const { ts } = cx;
  const { parent } = node;
  const unless = (condition: TS.Expression, answer: boolean): boolean =>
    node === condition || evaluate(cx, question, condition) !== answer;
  if (ts.isIfStatement(parent)) return unless(parent.expression, node === parent.elseStatement);
  if (ts.isConditionalExpression(parent)) return unless(parent.condition, node === parent.whenFalse);
  if (ts.isCaseBlock(parent)) return clausesRun(cx, question, parent.parent).includes(node);
  if (ts.isBinaryExpression(parent)) {
    const isOr = parent.operatorToken.kind === ts.SyntaxKind.BarBarToken;
    return (!isOr && parent.operatorToken.kind !== ts.SyntaxKind.AmpersandAmpersandToken) || unless(parent.left, isOr);
  }
  if (!ts.isBlock(parent) && !ts.isCaseClause(parent) && !ts.isDefaultClause(parent)) return true;
  return parent.statements.every((statement) => statement.pos >= node.pos || completes(cx, question, statement));
}

/** An error that may be of any subclass also passes as each tested subclass that would. */
function filterOf(cx: Context, passes: (question: Question) => boolean, subject?: TS.Node): Filter {
  const tested = new Set<ErrorType>();
  const lets = memoize((type: ErrorType) => passes({ type, subject, tested }));
  return {
    id: cx.solver.newId(),
    apply: (error) => {
      if (lets(error.type)) return [error];
      const narrower = error.exact ? [] : [...tested].filter((type) => isSubtype(type, error.type) && lets(type));
      return narrower.map((type) => ({ ...error, type }));
    },
  };
}

/** Lets through the errors that a variable may hold at this use of it. */
export const filterAt = cached((cx, use: TS.Identifier): Filter | undefined => {
  const { ts } = cx;
  const subject = variableOf(cx, use);
  const way: TS.Node[] = [];
  for (let node: TS.Node = use; subject && !ts.isSourceFile(node); node = node.parent) {
    way.push(node);
    if (node.parent.pos <= subject.pos && subject.end <= node.parent.end) break;
  }
  const mayBranch = ({ parent, pos }: TS.Node): boolean =>
    ts.isBlock(parent)
      ? parent.statements.some(
          (before) => before.pos < pos && !ts.isExpressionStatement(before) && !ts.isVariableStatement(before),
        )
      : ts.isIfStatement(parent) ||
        ts.isConditionalExpression(parent) ||
        ts.isBinaryExpression(parent) ||
        ts.isCaseBlock(parent);
  if (!way.some(mayBranch)) return undefined;
  return filterOf(cx, (question) => way.every((node) => enters(cx, question, node)), subject);
});

/** Splits errors into those that a runtime matcher may take and those that it may leave. */
export const matcherFilters = cached((cx, matcher: TS.Expression) => ({
  taken: filterOf(cx, (question) => matches(cx, question, matcher) !== false),
  left: filterOf(cx, (question) => matches(cx, question, matcher) !== true),
}));
