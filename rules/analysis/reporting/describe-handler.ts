import type { TSESTree } from "@typescript-eslint/utils";
import { isPassedByName, type Handler, type HandlerKind } from "../model/handlers/handler.ts";
import {
  isCall,
  isFunction,
  unwrap,
  unwrapAwait,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../model/syntax/nodes.ts";

/** A short place to underline: a handler's head, or the argument that stands for it. */
export function headOf(handler: Handler, sourceCode: SourceCode): TSESTree.SourceLocation {
  const { site, given, owner } = handler;
  if (!given) {
    const callee = unwrap((site as TSESTree.CallExpression).callee) as TSESTree.MemberExpression;
    return { start: callee.property.loc.start, end: site.loc.end };
  }
  return !owner || isPassedByName(handler) ? given.loc : headOfCode(owner, sourceCode);
}

/** A function or a catch clause, up to its body. */
export function headOfCode(code: TSESTree.CatchClause | FunctionNode, sourceCode: SourceCode): TSESTree.SourceLocation {
  const last = sourceCode.getTokenBefore(code.body, (token) => token.value !== "(");
  return { start: code.loc.start, end: (last ?? code).loc.end };
}

/** The name of the last method of a chain, since the whole may fill a screen. */
export function lastLinkOf(chain: Call): TSESTree.SourceLocation {
  const callee = unwrap(chain.callee);
  return (callee.type === "MemberExpression" ? callee.property : chain).loc;
}

/** A call or an `await` of one, up to its arguments where those go on for more lines. */
export function headOfCall(node: Node): TSESTree.SourceLocation {
  if (node.type === "ForOfStatement") return node.right.loc;
  const call = unwrapAwait(node);
  if (!isCall(call) || node.loc.start.line === node.loc.end.line) return node.loc;
  const callee = unwrap(call.callee);
  return { start: node.loc.start, end: isFunction(callee) ? callee.body.loc.start : callee.loc.end };
}

const NOUNS: Readonly<Record<HandlerKind, string>> = {
  catch: "catch clause",
  promise: "rejection handler",
  listener: "error listener",
  event: "error listener",
  callback: "callback",
  wrapper: "handler",
  operator: "handler",
};

/** What a message calls the handler. */
export function nounFor(handler: Handler): string {
  return handler.wrapper === "withFallback" ? "fallback" : NOUNS[handler.kind];
}
