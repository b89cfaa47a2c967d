// An assertion in the place of a site, with the comments above it and the other checks below.
import * as t from "@babel/types";
import { isKept, keep, sketch, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { indentStepOf, styleOf, terminatorAt, wouldContinue } from "../common/output/style.ts";
import { contains, endOf, startOf, type Range } from "../common/syntax/ranges.ts";
import { needsBraces, renamed } from "./catch-names.ts";
import {
  awaitDirectivesIn,
  canStandAbove,
  declarationDirectivesOf,
  spentCommentsOf,
  withComments,
} from "./comments.ts";
import { contentsOf, without } from "./cutting.ts";
import { statementsAfter, type TestSite } from "./site.ts";

/** The new code, given how much indentation its lines lose. */
export type Assertion = (dedent: number) => readonly Part[];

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

/** Without semicolons, a statement could run on into the one that comes to follow it. */
function terminatorBefore({ tree }: TestSite, following: Range): string {
  const startsLine = /^[ \t]*[\r\n]/.test(tree.textOf(following));
  return startsLine && !wouldContinue(tree, following.start) ? styleOf(tree).semicolon : ";";
}

function withCatch(site: TestSite, assertion: Assertion, dropped: readonly t.Statement[]): Part[] {
  const { tree, statement, first, last, marker } = site;
  const { body } = statement.handler;
  const lastCheck = statementsAfter(site).findLast((node) => !dropped.includes(node));
  if (!lastCheck) return [...assertion(0), terminatorAt(tree, endOf(last))];
  const contents = contentsOf(tree, body, [marker, ...dropped], declarationDirectivesOf(site));
  const terminator = terminatorBefore(site, contents[0] as Range);
  const step = indentStepOf(tree, body);
  const declares =
    /^(const|let) /.test(sketch(tree, assertion(0))) ||
    body.body.some((node) => t.isDeclaration(node) && !dropped.includes(node));
  if (needsBraces(site) && (declares || !t.isSwitchCase(tree.parentOf(first)))) {
    const nextLine = styleOf(tree).newline + tree.indentOf(first);
    const checks = contents.map((range) => keep(range));
    return [`{${nextLine}${step}`, ...assertion(-step.length), terminator, ...checks, `${nextLine}}`];
  }
  const checks = contents.map((range) => keep(range, step.length));
  return [...assertion(0), terminator, ...checks, separatorAfter(site, lastCheck, contents.at(-1) as Range)];
}

/** The checks of a kept error follow the try, so the rewrite reaches to the last of those that it drops. */
function withLaterChecks(site: TestSite, assertion: Assertion, dropped: readonly t.Statement[], end: number): Part[] {
  const { tree, statement } = site;
  const left = without(tree, { start: endOf(statement), end }, dropped);
  const between = left.filter((range) => tree.textOf(range).trim() !== "");
  const [next] = between;
  if (!next) return [...assertion(0), terminatorAt(tree, end)];
  return [...assertion(0), terminatorBefore(site, next), ...between.map((range) => keep(range))];
}

/** The comments whose statement has gone or moved. They say what is expected, and so belong to the assertion. */
function commentsLeftBy(site: TestSite, parts: readonly Part[], dropped: readonly t.Statement[]): t.Comment[] {
  const { tree, first, statement, marker, stored } = site;
  const places = [
    ...(first === statement ? [] : [{ start: endOf(first), end: withComments(tree, first).end }]),
    statement.block,
    statement.handler.body,
    ...(stored ? dropped.map((node) => withComments(tree, node)) : []),
  ];
  const placed = [...parts.filter(isKept), ...spentCommentsOf(site), marker, ...dropped];
  const left = places
    .flatMap((place) => tree.commentsIn(place))
    .filter((comment) => canStandAbove(comment) && !placed.some((range) => contains(range, comment)));
  const directives = awaitDirectivesIn(tree, statement.block).filter((comment) => left.includes(comment));
  return [...left.filter((comment) => !directives.includes(comment)), ...directives.slice(0, 1)];
}

/** The directive that the error's new declaration needs, as the old one did. One for an `any` goes when that does. */
function directivesFor(site: TestSite, code: readonly Part[]): string[] {
  const {
    tree,
    first,
    statement: { handler },
    stored,
  } = site;
  const hadAny = [stored ? first : undefined, handler.param].some((node) => node && /\bany\b/.test(tree.textOf(node)));
  const declared = /^(?:const|let) ([^=]*) = (?!async)/.exec(sketch(tree, code))?.[1];
  if (declared === undefined || (hadAny && !/\bany\b/.test(declared))) return [];
  const texts = declarationDirectivesOf(site).map((comment) => tree.textOf(comment));
  return texts.slice(0, 1).map((text) => text.replace("-disable-line", "-disable-next-line"));
}

/**
 * Replaces the site with `assertion`, which stands for the `dropped` checks too. With `isScoped`, the catch's names stay in
 * a function of their own.
 */
export function assemble(
  site: TestSite,
  assertion: Assertion,
  dropped: readonly t.Statement[] = [],
  isScoped = false,
): Rewrite {
  const { tree, first, statement, last, stored } = site;
  const lastDropped = stored && dropped.at(-1);
  const end = lastDropped ? withComments(tree, lastDropped).end : endOf(last);
  const code = stored ? withLaterChecks(site, assertion, dropped, end) : withCatch(site, assertion, dropped);
  const nextLine = styleOf(tree).newline + tree.indentOf(first);
  // The statements between a variable's declaration and the try stay above the assertion.
  const declarationEnd = withComments(tree, first).end;
  const space = tree.matchAt(/\s*/y, declarationEnd) ?? "";
  const prelude = first === statement ? [] : [keep({ start: declarationEnd + space.length, end: startOf(statement) })];
  const comments = [
    ...commentsLeftBy(site, code, dropped).map((comment) => keep(comment)),
    ...directivesFor(site, code),
  ];
  const directives = declarationDirectivesOf(site);
  return {
    start: Math.min(startOf(first), ...directives.map(startOf)),
    end,
    parts: [
      ...prelude,
      ...comments.flatMap((comment) => [comment, nextLine]),
      ...(isScoped ? code : renamed(site, code)),
    ],
    drops: [...spentCommentsOf(site), ...awaitDirectivesIn(tree, statement.block), ...directives],
  };
}
