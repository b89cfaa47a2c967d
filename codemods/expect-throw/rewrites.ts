import * as t from "@babel/types";
import { caughtDeclarations } from "../common/output/catch-type.ts";
import { conciseBody } from "../common/output/function-body.ts";
import { keep, replace, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { indentStepOf, styleOf, terminatorAt, wouldContinue } from "../common/output/style.ts";
import { contains, endOf, startOf, type Range } from "../common/syntax/ranges.ts";
import { bindingOf, bindingsIn, isReassigned } from "../common/syntax/scope.ts";
import { frameworkAssertion } from "./frameworks.ts";
import { countsAssertions, namesOfCatch, type TestSite } from "./site.ts";

/** What goes with the marker: its line if it has one to itself, but never a semicolon that the next statement needs. */
function markerRange({ tree, marker }: TestSite): Range {
  const start = startOf(marker);
  if (wouldContinue(tree, endOf(marker)))
    return { start, end: start + tree.textOf(marker).replace(/\s*;$/, "").length };
  const previous = tree.source.slice(startOf(tree.parentOf(marker) as t.Node), start);
  const space = previous.slice(previous.trimEnd().length);
  const endsLine = tree.matchAt(/[ \t]*[\r\n]/y, endOf(marker)) !== undefined;
  return { start: endsLine || !/[\r\n]/.test(space) ? start - space.length : start, end: endOf(marker) };
}

/** What is inside the braces of `block`, but for the marker and the space before the closing brace. */
function contentsOf(site: TestSite, block: t.BlockStatement): Range[] {
  const inside = {
    start: startOf(block) + 1,
    end: startOf(block) + site.tree.textOf(block).slice(0, -1).trimEnd().length,
  };
  if (!contains(block, site.marker)) return [inside];
  const { start, end } = markerRange(site);
  return [
    { ...inside, end: start },
    { ...inside, start: end },
  ].filter((range) => range.end > range.start);
}

/** The statements between a flag's declaration and the try. */
function preludeOf({ tree, first, statement }: TestSite): Part[] {
  if (first === statement) return [];
  const space = tree.matchAt(/\s*/y, endOf(first)) ?? "";
  return [keep({ start: endOf(first) + space.length, end: startOf(statement) })];
}

/** The try block as a function. */
function guardedFunction(site: TestSite, dedent: number): Part[] {
  const { tree, statement, marker, isAsync } = site;
  const { block } = statement;
  const head = isAsync ? "async () => " : "() => ";
  const [first, ...others] = block.body.filter((node) => node !== marker);
  if (t.isExpressionStatement(first) && others.length === 0) {
    // An async function would wait for any other value that it now returns.
    const isExact = !isAsync || t.isAwaitExpression(first.expression);
    const concise = isExact && conciseBody(tree, block, first, first.expression, startOf(first));
    if (concise) return [head, ...concise];
  }
  const closing = { start: startOf(block) + tree.textOf(block).slice(0, -1).trimEnd().length, end: endOf(block) };
  return [head, "{", ...[...contentsOf(site, block), closing].map((range) => keep(range, dedent))];
}

function runtimeCall(site: TestSite, dedent: number): Part[] {
  const callee = site.isAsync ? ["await ", { runtime: "expectThrowAsync" }] : [{ runtime: "expectThrow" }];
  return [...callee, "(", ...guardedFunction(site, dedent), ")"];
}

/** Whether the catch's names can move out into the block around it without meeting others. */
function canUnwrapCatch({ tree, statement, first, owner }: TestSite): boolean {
  const { body } = statement.handler;
  if (!t.isBlockStatement(tree.parentOf(first))) return false;
  const isOwn = (use: t.Node): boolean => {
    const scope = bindingOf(tree, use)?.scope;
    // The names of another catch may be moving out too.
    const mayMove = t.isCatchClause(scope) || (!!scope && t.isCatchClause(tree.parentOf(scope)));
    return contains(statement.handler, use) || (!!scope && !contains(scope, statement) && !mayMove);
  };
  const disposes = [...bindingsIn(body).values()].some(({ kind }) => kind.endsWith("using"));
  return !disposes && namesOfCatch(statement).every((name) => tree.named(name, owner).every(isOwn));
}

/** `const error = `, once for each type that the error might need. */
function declarationsOf({ tree, statement: { handler }, options }: TestSite): Part[][] {
  const declarations = caughtDeclarations(tree, handler, options.types);
  const keyword = [...bindingsIn(handler).values()].some((binding) => isReassigned(binding, tree)) ? "let " : "const ";
  return declarations.length > 0 ? declarations.map((caught) => [keyword, ...caught, " = "]) : [[]];
}

/** A catch that checks nothing becomes one assertion. Its comments say what is expected, and go above. */
function bareAssertions(site: TestSite, range: Range): Rewrite[] {
  const { tree, statement, first } = site;
  const nextLine = styleOf(tree).newline + tree.indentOf(first);
  const comments = tree.commentsIn(statement.handler.body).flatMap((comment) => [keep(comment), nextLine]);
  const assertion = countsAssertions(site) ? undefined : frameworkAssertion(site);
  const own = assertion ? [[assertion[0], ...guardedFunction(site, 0), assertion[1]]] : [];
  return [...own, runtimeCall(site, 0)].map((call) =>
    replace(range, [...preludeOf(site), ...comments, ...call, terminatorAt(tree, range.end)]),
  );
}

export function rewritesOf(site: TestSite): Rewrite[] {
  const { tree, statement, first, last, marker } = site;
  const { body } = statement.handler;
  const range = { start: startOf(first), end: endOf(last) };
  const checks = body.body.filter((node) => node !== marker);
  const [firstCheck, lastCheck] = [checks[0], checks.at(-1)];
  if (!firstCheck || !lastCheck) return bareAssertions(site, range);

  const { newline, semicolon } = styleOf(tree);
  const contents = contentsOf(site, body);
  const indent = tree.indentOf(first);
  const step = indentStepOf(tree, body);
  // Without semicolons, a statement could run on into the one that now follows it.
  const startsLine = /^[ \t]*[\r\n]/.test(tree.textOf(contents[0] as Range));
  const afterCall = startsLine && !wouldContinue(tree, startOf(firstCheck)) ? semicolon : ";";
  const endsLine = tree.matchAt(/[ \t]*[\r\n]/y, range.end) !== undefined;
  const endsCleanly = endsLine && (tree.textOf(lastCheck).endsWith(";") || !wouldContinue(tree, range.end));
  const unwraps = endsCleanly && canUnwrapCatch(site);
  const checking = contents.map((item) => keep(item, unwraps ? step.length : 0));
  return declarationsOf(site).map((declaration) => {
    const parts = [...declaration, ...runtimeCall(site, unwraps ? 0 : -step.length), afterCall, ...checking];
    const placed = unwraps ? parts : [`{${newline}${indent}${step}`, ...parts, `${newline}${indent}}`];
    return replace(range, [...preludeOf(site), ...placed]);
  });
}
