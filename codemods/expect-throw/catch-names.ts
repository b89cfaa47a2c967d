// The names that a catch declares, once its statements stand in the block around it.
import * as t from "@babel/types";
import { isKept, keep, type Part } from "../common/output/rewrite.ts";
import { isUsing, type TryCatch } from "../common/syntax/nodes.ts";
import { byStart, contains, startOf } from "../common/syntax/ranges.ts";
import { bindingOf, bindingsIn, usesOf, usesOfCaught, type Binding } from "../common/syntax/scope.ts";
import type { Name, Tree } from "../common/syntax/tree.ts";
import { expectationOf } from "./expectation.ts";
import { sitesBeside, type TestSite } from "./site.ts";

function bindingsOfCatch(tree: Tree, statement: TryCatch): Binding[] {
  if (expectationOf(tree, statement)?.stored) return [];
  const { handler } = statement;
  const isUnused = t.isIdentifier(handler.param) && usesOfCaught(tree, handler).length === 0;
  return [...(isUnused ? [] : bindingsIn(handler).values()), ...bindingsIn(handler.body).values()];
}

function isAloneInBlock({ tree, first, last }: TestSite): boolean {
  const block = tree.parentOf(first);
  return t.isBlockStatement(block) && block.body.length === 1 && first === last;
}

/** Whether the statements need braces, as the body of an `if` or a loop does, or a `case` that declares something. */
export function needsBraces({ tree, statement, first }: TestSite): boolean {
  const parent = tree.parentOf(first);
  return !t.isBlockStatement(parent) && !(t.isSwitchCase(parent) && bindingsOfCatch(tree, statement).length === 0);
}

/** Whether `name` already means something in the block around the site, other than in a catch of its own. */
function isTaken(site: TestSite, name: string): boolean {
  const { tree, statement, owner } = site;
  const holder = tree.parentOf(tree.parentOf(statement) as t.Node) as t.Node;
  // Alone in its block, it can meet only the parameters that belong to that block.
  if (isAloneInBlock(site) && !t.isCatchClause(holder)) return t.isFunction(holder) && bindingsIn(holder).has(name);
  return tree.named(name, owner).some((use) => contains(bindingOf(tree, use)?.scope ?? tree.program, statement));
}

/** The variables that need a number after their name, each with that name: the second `error` is `error2`. */
function renamesOf(site: TestSite): (readonly [Binding, string])[] {
  const { tree, statement } = site;
  if (needsBraces(site)) return [];
  const earlier = sitesBeside(site)
    .filter((other) => startOf(other) < startOf(statement))
    .flatMap((other) => bindingsOfCatch(tree, other));
  return bindingsOfCatch(tree, statement).flatMap((binding) => {
    const { name } = binding.id;
    let left = earlier.filter(({ id }) => id.name === name).length + Number(isTaken(site, name));
    let suffix = 1;
    while (left > 0) if (tree.named(`${name}${++suffix}`).length === 0) left--;
    return suffix > 1 ? [[binding, `${name}${suffix}`] as const] : [];
  });
}

export function hasNameClash(site: TestSite): boolean {
  const { tree, statement } = site;
  const { block, handler } = statement;
  const isOuter = (use: Name): boolean => !contains(block, bindingOf(tree, use)?.scope ?? tree.program);
  if (bindingsOfCatch(tree, statement).some(({ id }) => tree.named(id.name, block).some(isOuter))) return true;
  if (handler.body.body.some(isUsing) && !needsBraces(site) && !isAloneInBlock(site)) return true;
  // An inner site is rewritten on its own, and a function or class knows its name.
  const isInInnerTry = (use: Name): boolean => tree.ancestorsOf(use, handler).some((node) => t.isTryStatement(node));
  return renamesOf(site).some(
    ([binding]) => !["parameter", "const", "let"].includes(binding.kind) || usesOf(binding, tree).some(isInInnerTry),
  );
}

/** `parts` with the catch's variables under names that are free outside it. */
export function renamed(site: TestSite, parts: readonly Part[]): Part[] {
  const { tree } = site;
  const isShorthand = (node: t.Node): boolean => {
    const parent = tree.parentOf(node);
    if (t.isAssignmentPattern(parent) && parent.left === node) return isShorthand(parent);
    return t.isObjectProperty(parent, { shorthand: true });
  };
  const edits = renamesOf(site)
    .flatMap(([binding, name]) =>
      [binding.id, ...usesOf(binding, tree)].map((use) => ({
        start: startOf(use),
        end: startOf(use) + use.name.length,
        text: isShorthand(use) ? `${use.name}: ${name}` : name,
      })),
    )
    .sort(byStart);
  return parts.flatMap((part): Part[] => {
    if (!isKept(part)) return [part];
    const inside = edits.filter((edit) => contains(part, edit));
    const upTo = (end: number, index: number): Part =>
      keep({ start: inside[index - 1]?.end ?? part.start, end }, part.dedent);
    return [...inside.flatMap(({ start, text }, index) => [upTo(start, index), text]), upTo(part.end, inside.length)];
  });
}
