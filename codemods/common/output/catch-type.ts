import * as t from "@babel/types";
import type { Types } from "../codemod.ts";
import { catchIsAnyIn } from "../project.ts";
import { calleeName, isCall, isCast, isMember, namesAlong } from "../syntax/nodes.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { endOf, startOf } from "../syntax/ranges.ts";
import { usesOfCaught } from "../syntax/scope.ts";
import { remembered, type Tree } from "../syntax/tree.ts";
import { keep, type Part } from "./rewrite.ts";

const configuredAsAny = remembered((tree: Tree) => catchIsAnyIn(tree.path));

function narrows(user: t.Node | undefined): boolean {
  if (isCall(user)) return /^(is|has|assert)/.test(calleeName(user)) || namesAlong(user.callee)[0] === "assert";
  return t.isBinaryExpression(user, { operator: "instanceof" }) || t.isUnaryExpression(user, { operator: "typeof" });
}

function takesUnknown(user: t.Node | undefined): boolean {
  if (isCall(user) && ["console", "String", "expect"].includes(namesAlong(user.callee)[0] ?? "")) return true;
  if (t.isObjectProperty(user)) return t.isIdentifier(user.key, { name: "cause" });
  return narrows(user) || isCast(user) || t.isThrowStatement(user) || t.isTemplateLiteral(user);
}

/** Whether to type the caught value `any`: each answer worth trying, best first. */
function anyChoices(tree: Tree, handler: t.CatchClause, types: Types | undefined): boolean[] {
  if (!isTypeScript(tree.path)) {
    // Only the compiler knows whether it checks a JavaScript file that does not ask for it.
    if (types) return [false, true];
    if (!tree.comments.some(({ value }) => value.includes("@ts-check"))) return [false];
  }
  if (!t.isIdentifier(handler.param)) return [true];
  const catchIsAny = types ? types.catchIsAny : configuredAsAny(tree);
  const users = usesOfCaught(tree, handler).map((use) => tree.parentOf(use));
  if (catchIsAny === false) return [false];
  if (users.some(isMember) && !users.some(narrows)) return [true];
  if (types) return [false, true];
  return [catchIsAny === true && !users.every(takesUnknown)];
}

/**
 * The ways to declare the caught value once the runtime hands it over, best first; none if nothing reads it. The runtime
 * types it `unknown`, whereas outside strict mode `catch (error)` is `any` and the code may rely on that.
 */
export function caughtDeclarations(tree: Tree, handler: t.CatchClause, types: Types | undefined): Part[][] {
  const { param } = handler;
  if (!param || (t.isIdentifier(param) && usesOfCaught(tree, handler).length === 0)) return [];
  const [jsDoc] = tree.commentsIn({ start: startOf(handler), end: startOf(param) });
  const isTypedByComment = jsDoc?.type === "CommentBlock" && tree.nextCode(startOf(jsDoc)) === startOf(param);
  if (isTypedByComment) return [[keep({ start: startOf(jsDoc), end: endOf(param) })]];
  if (param.typeAnnotation) return [[keep(param)]];
  const asAny = isTypeScript(tree.path) ? [keep(param), ": any"] : ["/** @type {any} */ ", keep(param)];
  return anyChoices(tree, handler, types).map((isAny) => (isAny ? asAny : [keep(param)]));
}

/** The one way to declare the caught value in a function that stands alone, where no wrapper gives it a type. */
export function sharedCaughtDeclaration(tree: Tree, handler: t.CatchClause, types: Types | undefined): Part[] {
  const { param } = handler;
  const [best = []] = caughtDeclarations(tree, handler, types);
  if (!param || best.length !== 1 || param.typeAnnotation || !isTypeScript(tree.path)) return best;
  const isAny =
    types?.catchIsAny === true && !usesOfCaught(tree, handler).every((use) => takesUnknown(tree.parentOf(use)));
  return [...best, isAny ? ": any" : ": unknown"];
}
