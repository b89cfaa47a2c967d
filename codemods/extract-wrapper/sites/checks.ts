import * as t from "@babel/types";
import { moduleKindOf } from "../../common/output/module-kind.ts";
import { isFromRuntime } from "../../common/output/runtime-import.ts";
import { MOVING_CHECKS } from "../../common/safety/moving-blocks.ts";
import { isTypeChecked } from "../../common/safety/narrowing.ts";
import { returnedValuesIn } from "../../common/syntax/control-flow.ts";
import { isCall, isMember, withoutCasts } from "../../common/syntax/nodes.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { endOf, startOf } from "../../common/syntax/ranges.ts";
import { bindingsIn } from "../../common/syntax/scope.ts";
import { TIMING_CHECKS } from "../../wrap-callbacks/timing.ts";
import { isConstant } from "../../wrap-callbacks/values.ts";
import type { WrapperReason } from "../reasons.ts";
import { nodesIn } from "./fingerprint.ts";
import { handlerOf, readsChangedParameter } from "./handler.ts";
import { isInspected } from "./inspected.ts";
import { mayThrowInParameters } from "./parameters.ts";
import { returnsUnawaited } from "./returned-values.ts";
import { hasOwnThis, isArguments, nodesSharingCall, parametersOf, type Site } from "./site.ts";

export interface Check {
  readonly reason: WrapperReason;
  readonly applies: (site: Site) => boolean;
}

/** Declarations are hoisted, a class's methods are on its prototype, and accessors are no values. */
function mustStayInPlace({ tree, owner }: Site): boolean {
  if (t.isObjectMethod(owner)) return owner.kind !== "method";
  const value = tree.withCasts(owner);
  const user = tree.parentOf(value);
  return !t.isExpression(owner) || isMember(user) || (isCall(user) && user.callee === value);
}

function needsCallState(site: Site): boolean {
  const { owner, statement } = site;
  const isBound = (node: t.Node): boolean => t.isSuper(node) || (t.isMetaProperty(node) && node.meta.name === "new");
  const isCallee = (node: t.Node): boolean =>
    isMember(node) && isArguments(node.object) && t.isIdentifier(node.property, { name: "callee" });
  const inHandler = nodesSharingCall(statement.handler);
  if (inHandler.some((node) => isBound(node) || isArguments(node))) return true;
  if (nodesIn(statement.handler).some((node) => t.isPrivateName(node))) return true;
  if (t.isArrowFunctionExpression(owner)) return handlerOf(site).readsThis;
  return nodesSharingCall(owner).some((node) => isBound(node) || isCallee(node));
}

function redeclaresParameter({ owner, statement }: Site): boolean {
  return [...bindingsIn(statement.block).keys()].some((name) => bindingsIn(owner).get(name)?.kind === "parameter");
}

function dependsOnTiming(site: Site): boolean {
  // Those checks excuse a try that ends in its only await, which wrap-callbacks takes out. Here the await stays.
  const { block } = site.statement;
  const statement = { ...site.statement, block: { ...block, body: [...block.body, t.emptyStatement()] } };
  return TIMING_CHECKS.some(({ applies }) => applies({ ...site, statement }));
}

/** Without a compiler, no type may depend on where the function stands. */
function mayChangeTypes(site: Site): boolean {
  const { tree, owner, statement, options } = site;
  if (!isTypeChecked(tree)) return false;
  // No compiler would notice that a type guard is lost, or type a `this` that only the wrapper's callers know.
  const result = t.isTSTypeAnnotation(owner.returnType) ? owner.returnType.typeAnnotation : undefined;
  if (!isTypeScript(tree.path) || t.isTSTypePredicate(result) || handlerOf(site).readsThis) return true;
  if (options.isCompiled) return false;
  const isTyped = (node: t.Node): boolean =>
    t.isAssignmentPattern(node) ? isTyped(node.left) : "typeAnnotation" in node && !!node.typeAnnotation;
  const hasOwnType = (value: t.Node): boolean => {
    const node = withoutCasts(t.isAwaitExpression(value) ? value.argument : value);
    return isCall(node) || isMember(node) || t.isIdentifier(node) || isConstant(tree, node);
  };
  if (owner.typeParameters || owner.returnType || hasOwnThis(site)) return true;
  return !parametersOf(site).every(isTyped) || !returnedValuesIn(statement).every(hasOwnType);
}

const TYPE_TAG = /@(param|arg|argument|returns?|this)\s*\{|@template\b/;

/** JavaScript takes types from the doc comment of what holds a function, but not through a call around it. */
function hasDocTypes({ tree, owner }: Site): boolean {
  if (isTypeScript(tree.path)) return false;
  const holders: t.Node[] = t.isMethod(owner) ? [owner] : [];
  for (const outer of t.isMethod(owner) ? [] : tree.ancestorsOf(owner)) {
    if (isCall(outer) || t.isFunction(outer) || t.isBlock(outer) || t.isObjectExpression(outer) || t.isClassBody(outer))
      break;
    holders.push(outer);
  }
  const starts = holders.map(startOf);
  return tree.comments.some(
    (comment) =>
      comment.value.startsWith("*") && TYPE_TAG.test(comment.value) && starts.includes(tree.nextCode(endOf(comment))),
  );
}

/** A site is rewritten only if none of these applies. The first that does is the reason that the user sees. */
export const CHECKS: readonly Check[] = [
  ...MOVING_CHECKS,
  { reason: "classic-script", applies: ({ tree }) => moduleKindOf(tree) === "script" },
  { reason: "declaration", applies: mustStayInPlace },
  {
    reason: "inside-wrapper",
    applies: ({ tree, receiver, options }) => isCall(receiver) && isFromRuntime(tree, receiver.callee, options.runtime),
  },
  { reason: "directive", applies: ({ owner }) => t.isBlockStatement(owner.body) && owner.body.directives.length > 0 },
  { reason: "local-name", applies: (site) => handlerOf(site).readsLocal },
  { reason: "inspected", applies: isInspected },
  { reason: "call-state", applies: needsCallState },
  { reason: "throwing-parameter", applies: mayThrowInParameters },
  { reason: "changed-parameter", applies: readsChangedParameter },
  { reason: "redeclared", applies: redeclaresParameter },
  { reason: "unawaited-return", applies: returnsUnawaited },
  { reason: "catch-timing", applies: dependsOnTiming },
  { reason: "may-change-types", applies: mayChangeTypes },
  { reason: "doc-types", applies: hasDocTypes },
];
