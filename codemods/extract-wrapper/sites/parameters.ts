// Parameters are bound outside the try. Once the function is wrapped, the handler catches what they throw.
import * as t from "@babel/types";
import { dependsOn } from "../../common/project.ts";
import { calleeName, isCall, isMember, namesAlong } from "../../common/syntax/nodes.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { endOf, startOf } from "../../common/syntax/ranges.ts";
import { bindingOf, isGlobal } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import { isConstant } from "../../wrap-callbacks/values.ts";
import { parametersOf, storedNameOf, type Site } from "./site.ts";

const HARMLESS_CONSTRUCTORS = new Set(["Date", "Map", "Set"]);
const ROUTES = /^(use|all|get|post|put|patch|delete|head|options)$/;

/** Whether evaluating `value` can neither throw nor do anything. */
function isHarmless(tree: Tree, value: t.Node): boolean {
  if (t.isArrayExpression(value)) return value.elements.length === 0;
  if (t.isObjectExpression(value)) return value.properties.length === 0;
  if (t.isNewExpression(value)) {
    return value.arguments.length === 0 && isGlobal(tree, value.callee, HARMLESS_CONSTRUCTORS);
  }
  const binding = bindingOf(tree, value);
  return binding ? endOf(binding.id) < startOf(value) : t.isFunction(value) || isConstant(tree, value);
}

/** Whether the function is given to a router of Express, which calls it with `req`, `res` and `next`. */
export function isExpressRoute(site: Site): boolean {
  const { tree, owner, receiver } = site;
  if (!isCall(receiver) || !isMember(receiver.callee) || !ROUTES.test(calleeName(receiver))) return false;
  const [, response, , fourth] = parametersOf(site);
  const isShaped = t.isIdentifier(response) && /^_?(res|response)$/.test(response.name) && !fourth;
  return isShaped && tree.parentOf(owner) === receiver && dependsOn(tree.path, "express");
}

/** The name of the object that has the function as a property. */
function holderNameOf({ tree, owner }: Site): string {
  const holder = t.isObjectMethod(owner) ? owner : tree.parentOf(owner);
  if (t.isAssignmentExpression(holder)) return namesAlong(holder.left).at(-2) ?? "";
  return (t.isObjectMember(holder) && storedNameOf(tree, tree.parentOf(holder) as t.Node)) || "";
}

/** Whether the package spells out an action's name only to dispatch it with an object, or to commit its namesake. */
function isDispatchedWithObject({ tree, name, options }: Site): boolean {
  if (name === undefined || !/^\w+$/.test(name)) return false;
  const mention = new RegExp(String.raw`(?<=(dispatch|commit)\(\s*|)(["'\`])(?:[\w/]*/)?${name}\2(\s*,\s*\{)?`, "g");
  const texts = options.workspace.textsAround(tree.path)?.filter((text) => text.includes(name)) ?? [];
  const uses = texts.flatMap((text) => [...text.matchAll(mention)]).filter(([, verb]) => verb !== "commit");
  return uses.length > 0 && uses.every(([, verb, , object]) => verb === "dispatch" && object !== undefined);
}

/** Whether types or a framework promise that the argument is neither null nor undefined. */
function isGivenObject(site: Site, pattern: t.ObjectPattern, position: number): boolean {
  const { path } = site.tree;
  if (isTypeScript(path)) {
    return !(t.isTSTypeAnnotation(pattern.typeAnnotation) && t.isTSAnyKeyword(pattern.typeAnnotation.typeAnnotation));
  }
  const holder = holderNameOf(site);
  if (/actions$/i.test(holder) && dependsOn(path, "vuex")) {
    return position === 0 || (position === 1 && isDispatchedWithObject(site));
  }
  if (/(Query|Mutation)$/.test(holder) && dependsOn(path, "graphql")) return position === 1;
  return position === 0 && isExpressRoute(site);
}

export function mayThrowInParameters(site: Site): boolean {
  const { tree } = site;
  function isSafeName(node: t.Node): boolean {
    if (t.isAssignmentPattern(node)) return t.isIdentifier(node.left) && isHarmless(tree, node.right);
    return t.isIdentifier(t.isRestElement(node) ? node.argument : node);
  }
  function isSafePattern(node: t.Node, position: number): boolean {
    if (t.isAssignmentPattern(node))
      return t.isObjectExpression(node.right) && isHarmless(tree, node.right) && isSafePattern(node.left, position);
    if (!t.isObjectPattern(node)) return false;
    const isFlat = node.properties.every((item) =>
      t.isRestElement(item) ? isSafeName(item) : !item.computed && isSafeName(item.value),
    );
    return isFlat && isGivenObject(site, node, position);
  }
  return !parametersOf(site).every((node, position) => isSafeName(node) || isSafePattern(node, position));
}
