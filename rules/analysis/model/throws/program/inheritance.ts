import type * as TS from "typescript";
import { cachedFor, type Compilation } from "./compilation.ts";
import { groupBy, hasModifier, holderOf, isFunctionLiteral, nodesOf, ownName } from "./compiler-nodes.ts";

export function baseClassOf({ ts }: Compilation, owner: TS.ClassLikeDeclaration): TS.Expression | undefined {
  return owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/** The class member that a function is, or is the value of. */
export function memberOf({ ts }: Compilation, node: TS.Node): TS.ClassElement | undefined {
  const member = isFunctionLiteral(ts, node) ? holderOf(ts, node) : node;
  return ts.isClassElement(member) && ts.isClassLike(member.parent) ? member : undefined;
}

/** The declarations, in base classes and implemented interfaces, that an instance member stands in for. */
export function overriddenBy(cx: Compilation, member: TS.ClassElement): TS.Declaration[] {
  const name = ownName(member);
  if (name === undefined || hasModifier(cx.ts, member, "Static")) return [];
  return ((member.parent as TS.ClassLikeDeclaration).heritageClauses ?? [])
    .flatMap(({ types }) => types)
    .flatMap((base) => cx.checker.getTypeAtLocation(base).getProperty(name)?.declarations ?? []);
}

const subclassMembersByName = cachedFor((cx, program: TS.Program) => {
  const members = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && file.text.includes("extends"))
    .flatMap((file) => nodesOf(cx, file).filter(cx.ts.isClassLike))
    .flatMap(({ heritageClauses, members }) => (heritageClauses ? members : []));
  return groupBy(members, ownName);
});

/** Whether a subclass in the program overrides this method, whose tags then speak for the subclass too. */
export function isOverridden(cx: Compilation, node: TS.Node): boolean {
  const member = memberOf(cx, node);
  if (!member) return false;
  const namesakes = subclassMembersByName(cx, cx.program).get(ownName(member)) ?? [];
  return namesakes.some((other) => overriddenBy(cx, other).includes(member));
}
