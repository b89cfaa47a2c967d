import * as t from "@babel/types";
import { caughtDeclarations } from "../common/output/catch-type.ts";
import { keep, replace, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { indentStepOf, styleOf, terminatorAt, wouldContinue } from "../common/output/style.ts";
import { isUsing } from "../common/syntax/nodes.ts";
import { contains, endOf, startOf, type Range } from "../common/syntax/ranges.ts";
import { bindingOf, bindingsIn, isReassigned } from "../common/syntax/scope.ts";
import { talliesOf, type Tally } from "./counting.ts";
import { contentsOf, guardedBy, runtimeCall, type Call } from "./guarded-function.ts";
import { namesOfCatch, type TestSite } from "./site.ts";
import { storingCalls } from "./stored-form.ts";

/** Replaces the site. The statements between a variable's declaration and the try stay above `parts`. */
function replaceSite({ tree, first, statement, last }: TestSite, parts: readonly Part[]): Rewrite {
  const space = tree.matchAt(/\s*/y, endOf(first)) ?? "";
  const prelude = first === statement ? [] : [keep({ start: endOf(first) + space.length, end: startOf(statement) })];
  return replace({ start: startOf(first), end: endOf(last) }, [...prelude, ...parts]);
}

/** Whether the catch's statements can move out into the block around it, and their names meet no others. */
export function canUnwrapCatch(site: TestSite): boolean {
  const { tree, statement, first, last, owner } = site;
  const names = namesOfCatch(site);
  const block = tree.parentOf(first);
  if (!t.isBlockStatement(block)) return names.length === 0 && t.isSwitchCase(block);
  const holder = tree.parentOf(block) as t.Node;
  // Alone in its block, it can meet only the parameters that belong to that block.
  const isAlone = block.body.length === 1 && first === last && !t.isCatchClause(holder);
  if (isAlone) return !t.isFunction(holder) || names.every((name) => !bindingsIn(holder).has(name));
  const isOwn = (use: t.Node): boolean => {
    const scope = bindingOf(tree, use)?.scope;
    // The names of another catch may be moving out too.
    const mayMove = t.isCatchClause(scope) || (!!scope && t.isCatchClause(tree.parentOf(scope)));
    return contains(statement.handler, use) || (!!scope && !contains(scope, statement) && !mayMove);
  };
  return !statement.handler.body.body.some(isUsing) && names.every((name) => tree.named(name, owner).every(isOwn));
}

/** `const error = `, once for each type that the error might need. */
function declarationsOf({ tree, statement: { handler }, options }: TestSite): Part[][] {
  const declarations = caughtDeclarations(tree, handler, options.types);
  const keyword = [...bindingsIn(handler).values()].some((binding) => isReassigned(binding, tree)) ? "let " : "const ";
  return declarations.length > 0 ? declarations.map((caught) => [keyword, ...caught, " = "]) : [[]];
}

/** A catch that checks nothing becomes one statement. Its comments say what is expected, and go above. */
function asOneStatement(site: TestSite, call: Call): Rewrite {
  const { tree, statement, first, last } = site;
  const nextLine = styleOf(tree).newline + tree.indentOf(first);
  const comments = tree.commentsIn(statement.handler.body).flatMap((comment) => [keep(comment), nextLine]);
  return replaceSite(site, [...comments, ...guardedBy(site, call), terminatorAt(tree, endOf(last))]);
}

/** What keeps the catch's last statement or comment, once out of its braces, apart from the code that follows. */
function separatorAfter({ tree, first, last }: TestSite, lastCheck: t.Statement, contents: Range): string {
  const endsLine = tree.matchAt(/[ \t]*[\r\n]/y, endOf(last)) !== undefined;
  const runsOn = wouldContinue(tree, endOf(last)) || (!endsLine && tree.source[tree.nextCode(endOf(last))] !== "}");
  const semicolon = runsOn && !tree.textOf(lastCheck).endsWith(";") ? ";" : "";
  const endsInComment = tree.commentsIn({ start: endOf(lastCheck), end: contents.end }).length > 0;
  return endsInComment && (semicolon || !endsLine)
    ? styleOf(tree).newline + tree.indentOf(first) + semicolon
    : semicolon;
}

function rewritesFor(site: TestSite, { own, dropped }: Tally): Rewrite[] {
  const { tree, statement, first } = site;
  const { body } = statement.handler;
  const checks = body.body.filter((node) => !dropped.includes(node));
  const [firstCheck, lastCheck] = [checks[0], checks.at(-1)];
  if (!firstCheck || !lastCheck) {
    const call = own ? { before: [own.around[0]], after: [own.around[1]], takesSyncThrow: false } : runtimeCall(site);
    return [asOneStatement(site, call)];
  }

  const { newline, semicolon } = styleOf(tree);
  const contents = contentsOf(tree, body, dropped);
  const indent = tree.indentOf(first);
  const step = indentStepOf(tree, body);
  // Without semicolons, a statement could run on into the one that now follows it.
  const startsLine = /^[ \t]*[\r\n]/.test(tree.textOf(contents[0] as Range));
  const afterCall = startsLine && !wouldContinue(tree, startOf(firstCheck)) ? semicolon : ";";
  const unwraps = canUnwrapCatch(site);
  const checking = contents.map((item) => keep(item, unwraps ? step.length : 0));
  const [opening, closing] = unwraps
    ? ["", separatorAfter(site, lastCheck, contents.at(-1) as Range)]
    : [`{${newline}${indent}${step}`, `${newline}${indent}}`];
  return declarationsOf(site).map((declaration) => {
    const call = guardedBy(site, runtimeCall(site, declaration), unwraps ? 0 : -step.length);
    return replaceSite(site, [opening, ...call, afterCall, ...checking, closing]);
  });
}

export function rewritesOf(site: TestSite): Rewrite[] {
  if (site.stored) return storingCalls(site, site.stored).map((call) => asOneStatement(site, call));
  return talliesOf(site).flatMap((tally) => rewritesFor(site, tally));
}
