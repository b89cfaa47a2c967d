import * as t from "@babel/types";
import type { Types } from "../codemod.ts";
import { catchIsAnyIn } from "../project.ts";
import { calleeName, isCall, isCast, isMember, namesAlong } from "../syntax/nodes.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { usesOfCaught } from "../syntax/scope.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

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

/**
 * The annotations to try on a caught value once the runtime hands it over, best first. The runtime types it
 * `unknown`, whereas outside strict mode `catch (error)` is `any` and the code may rely on that.
 */
export function annotationsFor(tree: Tree, handler: t.CatchClause, types: Types | undefined): string[] {
  if (!handler.param || handler.param.typeAnnotation || !isTypeScript(tree.path)) return [""];
  if (!t.isIdentifier(handler.param)) return [": any"];
  const catchIsAny = types ? types.catchIsAny : configuredAsAny(tree);
  const users = usesOfCaught(tree, handler).map((use) => tree.parentOf(use));
  if (catchIsAny === false || users.length === 0) return [""];
  if (users.some(isMember) && !users.some(narrows)) return [": any"];
  if (types) return ["", ": any"];
  return catchIsAny && !users.every(takesUnknown) ? [": any"] : [""];
}
