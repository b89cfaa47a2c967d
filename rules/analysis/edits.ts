import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { closest, descendants, isFunction, withCasts, type Call, type Node, type SourceCode } from "./ast.ts";
import { findVariable, isClass, isReassigned, variableOf } from "./bindings.ts";
import { isPassedByName, type Handler } from "./handlers.ts";

export type Edit = (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix[];

/** A name for the caught value at `place`, with the edit that binds it where the handler has no parameter. */
export function bindingAt(
  place: Node,
  handler: Handler,
  sourceCode: SourceCode,
): { name: string; bind: Edit } | undefined {
  const { owner, parameter } = handler;
  if (!owner) return undefined;
  if (parameter) {
    const variable = parameter.type === "Identifier" ? variableOf(parameter, sourceCode) : undefined;
    if (!variable || isReassigned(variable) || findVariable(variable.name, place, sourceCode) !== variable)
      return undefined;
    return { name: variable.name, bind: () => [] };
  }
  // A named function may have other callers.
  if (isPassedByName(handler) || (isFunction(owner) && owner.params.length > 0)) return undefined;
  const taken = new Set(descendants(owner, sourceCode).map((node) => ("name" in node ? node.name : undefined)));
  const name = ["error", "cause", "caught"].find((candidate) => !taken.has(candidate));
  const anchor = sourceCode.getFirstToken(owner, ({ value }) => value === (isFunction(owner) ? "(" : "catch"));
  if (!name || !anchor || (isFunction(owner) && owner.typeParameters)) return undefined;
  return { name, bind: (fixer) => [fixer.insertTextAfter(anchor, isFunction(owner) ? name : ` (${name})`)] };
}

export function indentOf(node: Node, sourceCode: SourceCode): string {
  return /^[ \t]*/.exec(sourceCode.lines[node.loc.start.line - 1] ?? "")?.[0] ?? "";
}

/** Ends the handler with a `throw` of the caught value, where its block runs to its end. */
export function rethrowAtEnd(handler: Handler, sourceCode: SourceCode): Edit | undefined {
  const { body, kind } = handler;
  // Thrown from a listener or a callback, an error would end the process.
  if (body?.type !== "BlockStatement" || kind === "listener" || kind === "event" || kind === "callback")
    return undefined;
  const last = body.body.at(-1);
  if (!last || /^(Return|Throw|Break|Continue)Statement$/.test(last.type)) return undefined;
  const binding = bindingAt(body, handler, sourceCode);
  const close = sourceCode.getLastToken(body);
  const anchor = close && sourceCode.getTokenBefore(close, { includeComments: true });
  if (!binding || !anchor) return undefined;
  const newline = sourceCode.text.includes("\r\n") ? "\r\n" : "\n";
  const sameLine = sourceCode.getText(last).endsWith(";") ? " " : "; ";
  const gap = close.loc.start.line === anchor.loc.end.line ? sameLine : newline + indentOf(last, sourceCode);
  return (fixer) => [...binding.bind(fixer), fixer.insertTextAfter(anchor, `${gap}throw ${binding.name};`)];
}

/** Puts `before` and `after` around an expression, apart from a keyword that touches it. */
export function surround(node: Node, before: string, after: string, sourceCode: SourceCode): Edit {
  const space = /\w/.test(sourceCode.text[node.range[0] - 1] ?? "") ? " " : "";
  return (fixer) => [fixer.insertTextBefore(node, space + before), fixer.insertTextAfter(node, after)];
}

/** Adds a last argument to a call, or a last property to an object, after any parentheses and before any comma. */
export function appendTo(
  list: Call | TSESTree.ObjectExpression,
  text: string,
  sourceCode: SourceCode,
): Edit | undefined {
  const [last, close] = sourceCode.getLastTokens(list, 2);
  const items = list.type === "ObjectExpression" ? list.properties : list.arguments;
  if (!last || !close) return undefined;
  if (items.length === 0) return last.value === "{" ? (fixer) => [fixer.insertTextAfter(last, ` ${text} `)] : undefined;
  return (fixer) => [fixer.insertTextAfter(last, last.value === "," ? ` ${text},` : `, ${text}`)];
}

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

/** Awaits a promise, where `await` is allowed. */
export function addAwait(promise: Node, sourceCode: SourceCode): Edit | undefined {
  const scope = closest(promise, (node) => isFunction(node) || isClass(node));
  const isModule = sourceCode.ast.body.some(({ type }) => /^(Import|Export)/.test(type));
  if (scope ? !(isFunction(scope) && scope.async) : !isModule) return undefined;
  // A cast describes the promise, so `await` has to go outside it.
  const outer = withCasts(promise);
  const isTight = !/^TS(As|Satisfies)Expression$/.test(outer.type);
  return surround(outer, isTight ? "await " : "await (", isTight ? "" : ")", sourceCode);
}
