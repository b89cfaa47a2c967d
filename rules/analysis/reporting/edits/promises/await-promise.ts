import { findVariable, isClass, variableOf } from "../../../model/syntax/bindings.ts";
import { closest, isFunction, withCasts, type Call, type Node, type SourceCode } from "../../../model/syntax/nodes.ts";
import { partsOf } from "../safety/what-follows.ts";
import { surround, type Edit } from "../text.ts";

/** Calls the `…Async` twin of a runtime wrapper, and imports it where that is needed. */
export function callTwin({ callee }: Call, twin: string, sourceCode: SourceCode): Edit | undefined {
  if (callee.type === "MemberExpression")
    return callee.computed ? undefined : (fixer) => [fixer.replaceText(callee.property, twin)];
  const binding = variableOf(callee, sourceCode)?.defs[0]?.name.parent;
  if (binding?.type !== "ImportSpecifier" && binding?.type !== "Property") return undefined;
  const existing = findVariable(twin, callee, sourceCode);
  if (!existing) return (fixer) => [fixer.insertTextAfter(binding, `, ${twin}`), fixer.replaceText(callee, twin)];
  return existing.defs[0]?.name.parent.parent === binding.parent
    ? (fixer) => [fixer.replaceText(callee, twin)]
    : undefined;
}

/** A module's first `await` would hold up its importers, and keep `require` and many bundlers from loading it. */
function awaitsAtTopLevel(sourceCode: SourceCode): boolean {
  return partsOf(sourceCode.ast, sourceCode).some(({ type }) => type === "AwaitExpression");
}

/** Awaits a promise, where `await` is allowed. */
export function addAwait(promise: Node, sourceCode: SourceCode): Edit | undefined {
  const scope = closest(promise, (node) => isFunction(node) || isClass(node));
  if (scope ? !(isFunction(scope) && scope.async) : !awaitsAtTopLevel(sourceCode)) return undefined;
  // A cast describes the promise, so `await` has to go outside it.
  const outer = withCasts(promise);
  const isTight = !/^TS(As|Satisfies)Expression$/.test(outer.type);
  return surround(outer, isTight ? "await " : "await (", isTight ? "" : ")", sourceCode);
}
