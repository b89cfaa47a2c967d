import { RETURN_THEIR_CALLBACK } from "../../knowledge/facts/platform/promises.ts";
import { isClass, resolve, resolveFunction } from "../syntax/bindings.ts";
import { memoizeWeakly } from "../syntax/memoize.ts";
import {
  closest,
  isFunction,
  keyName,
  lastName,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { calleeOf } from "../values/value-of.ts";

/** The functions of an object literal, or the static ones of a class. */
const functionsOf = memoizeWeakly((holder: Node) => {
  const found = new Map<string | undefined, FunctionNode>();
  const members = holder.type === "ObjectExpression" ? holder.properties : isClass(holder) ? holder.body.body : [];
  for (const member of members) {
    // What is spread may replace any method before it.
    if (member.type === "SpreadElement") found.clear();
    const isMethod =
      member.type === "Property"
        ? member.kind === "init"
        : member.type === "MethodDefinition" && member.static && member.kind === "method";
    if (isMethod && "value" in member && isFunction(member.value))
      found.set(keyName(member.key, member.computed), member.value);
  }
  return found;
});

function holderOf(object: Node, sourceCode: SourceCode): Node | undefined {
  if (object.type !== "ThisExpression") return resolve(object, sourceCode);
  const method = closest(
    object,
    (node) => isClass(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression"),
  );
  return method?.parent?.type === "Property" ? method.parent.parent : undefined;
}

/** Like `resolveFunction`, but also a method of an object literal, a static method, or what `useCallback` was given. */
export function ownFunction(node: Node, sourceCode: SourceCode): FunctionNode | undefined {
  const value = resolve(node, sourceCode);
  const fn = resolveFunction(value, sourceCode);
  if (fn) return fn;
  if (value.type === "MemberExpression") {
    const holder = holderOf(unwrap(value.object), sourceCode);
    return holder && functionsOf(holder).get(lastName(value));
  }
  const given =
    value.type === "CallExpression" && RETURN_THEIR_CALLBACK.has(lastName(value.callee)) && value.arguments[0];
  return given ? resolveFunction(given, sourceCode) : undefined;
}

/** The function in this file that a call runs. */
export function calledFunction(call: Call, sourceCode: SourceCode): FunctionNode | undefined {
  const callee = calleeOf(call);
  return ownFunction(call.callee, sourceCode) ?? (callee === call.callee ? undefined : ownFunction(callee, sourceCode));
}
