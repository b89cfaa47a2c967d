// Writes a repeated catch once, above the first statement that uses it.
import * as t from "@babel/types";
import { sharedCaughtDeclaration } from "../../common/output/catch-type.ts";
import { bodyOf } from "../../common/output/function-body.ts";
import { startAbove } from "../../common/output/header.ts";
import { keep, replace, type Part, type Rewrite } from "../../common/output/rewrite.ts";
import { indentStepOf, styleOf, wouldContinue } from "../../common/output/style.ts";
import { alwaysExits, awaits, returnedValuesIn, returnsIn } from "../../common/syntax/control-flow.ts";
import { calleeName, isCall } from "../../common/syntax/nodes.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { contains, endOf } from "../../common/syntax/ranges.ts";
import { bindingAt } from "../../common/syntax/scope.ts";
import type { CallbackSite } from "../site.ts";
import type { Local, MovableCatch } from "./movable-catch.ts";

type Group = readonly [MovableCatch, ...MovableCatch[]];

export interface SharedHandler {
  readonly declaration: Rewrite;
  /** The statement that it stands above. */
  readonly place: t.Statement;
  /** What each site passes as its handler. */
  readonly use: string;
}

/** A function declared in a component would have to be listed among the dependencies of each hook that uses it. */
function isInHook({ site: { tree, statement } }: MovableCatch): boolean {
  return tree.ancestorsOf(statement).some((node) => isCall(node) && /^use[A-Z]/.test(calleeName(node)));
}

/** The locals that the handler reads where they are. It takes the others as parameters. */
function closedOver(group: Group): Local[] {
  const [first] = group;
  const isSameEverywhere = ({ binding }: Local): boolean =>
    group.every(({ locals }) => locals.some((other) => other.binding === binding));
  const mayClose = !group.some(isInHook);
  return first.locals.filter((local) => local.parameter === undefined || (mayClose && isSameEverywhere(local)));
}

/** The statement that holds the first site, in the outermost block that holds them all and can see the `closed` locals. */
function placeOf(group: Group, closed: readonly Local[]): t.Statement | undefined {
  const { tree, statement } = group[0].site;
  return [statement, ...tree.ancestorsOf(statement)].findLast((node): node is t.Statement => {
    const block = tree.parentOf(node);
    if (!t.isProgram(block) && !t.isBlockStatement(block)) return false;
    const seesAll = closed.every(({ binding }) => bindingAt(tree, node, binding.id.name) === binding);
    return seesAll && group.every(({ site }) => contains(block, site.statement));
  });
}

/** Whether a site can run before its block gets to it, and so before a `const` there has its value. */
function mayRunEarly({ site: { tree, statement } }: MovableCatch, block: t.Node): boolean {
  const [outermost, inner] = tree.ancestorsOf(statement, block).toReversed();
  return t.isFunctionDeclaration(t.isExportDeclaration(outermost) ? inner : outermost);
}

function returnTypeOf({ tree, statement: { handler } }: CallbackSite): string {
  if (!isTypeScript(tree.path) || returnedValuesIn(handler).length > 0) return "";
  const type = alwaysExits(handler.body) && returnsIn(handler).length === 0 ? "never" : "void";
  return awaits(handler) ? `: Promise<${type}>` : `: ${type}`;
}

function declarationOf(
  site: CallbackSite,
  place: t.Statement,
  name: string,
  parameters: string,
  isHoisted: boolean,
): Part[] {
  const { tree, statement, options } = site;
  const { handler } = statement;
  const { newline, semicolon } = styleOf(tree);
  const indent = tree.indentOf(place);
  const dedent = tree.indentOf(handler.body, "end").length - indent.length;
  const prefix = awaits(handler) ? "async " : "";
  const signature = ["(", ...sharedCaughtDeclaration(tree, handler, options.types), ")", returnTypeOf(site)];
  const arrow = (by: number): Part[] => {
    const { unbraced, braced } = bodyOf(tree, handler.body, by);
    return [prefix, ...signature, " => ", ...(unbraced ?? braced)];
  };
  if (!isHoisted) {
    const end = wouldContinue(tree, startAbove(tree, place)) ? ";" : semicolon;
    return [`const ${name} = `, parameters && `(${parameters}) => `, ...arrow(dedent), end];
  }
  if (!parameters) return [`${prefix}function ${name}`, ...signature, " ", keep(handler.body, dedent)];
  const step = indentStepOf(tree, statement.block);
  const line = newline + indent;
  return [
    `function ${name}(${parameters}) {${line}${step}return `,
    ...arrow(dedent - step.length),
    `${semicolon}${line}}`,
  ];
}

/** Nothing may come between a function's overloads and its body. */
function firstOverloadOf({ tree }: CallbackSite, place: t.Statement): t.Statement {
  const { body } = tree.parentOf(place) as t.Program | t.BlockStatement;
  const isOverload = (node: t.Node | undefined): boolean =>
    t.isTSDeclareFunction(node && "declaration" in node ? node.declaration : node);
  let index = body.indexOf(place);
  while (isOverload(body[index - 1])) index--;
  return body[index] as t.Statement;
}

const REGION_MARK = /^[\s*]*(\w+lint-(disable|enable)(\s|$)|\S+[- ]ignore[- ](start|stop|end)\b)/;

/** Whether a comment between `start` and a site turns a check off or on, which would then judge the handler otherwise. */
function leavesRegion(group: Group, start: number): boolean {
  const { tree, statement } = (group.at(-1) as MovableCatch).site;
  return tree.commentsIn({ start, end: endOf(statement) }).some(({ value }) => REGION_MARK.test(value));
}

export function sharedHandlerOf(group: Group, name: string): SharedHandler | undefined {
  const [{ site, locals }] = group;
  const { tree } = site;
  const closed = closedOver(group);
  const holder = closed.length > 0 && group.some(isInHook) ? undefined : placeOf(group, closed);
  if (!holder) return undefined;
  const place = firstOverloadOf(site, holder);
  const passed = locals.filter((local) => !closed.includes(local));
  const parameters = passed.map(({ parameter }) => parameter).join(", ");
  const isHoisted = group.some((movable) => mayRunEarly(movable, tree.parentOf(place) as t.Node));
  const { newline } = styleOf(tree);
  const start = startAbove(tree, place);
  if (leavesRegion(group, start)) return undefined;
  const parts = [...declarationOf(site, place, name, parameters, isHoisted), newline, newline, tree.indentOf(place)];
  const use = passed.length > 0 ? `${name}(${passed.map(({ binding }) => binding.id.name).join(", ")})` : name;
  return { declaration: replace({ start, end: start }, parts), place, use };
}
