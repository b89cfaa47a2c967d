import type { Handler } from "../handlers/handler.ts";
import type { SourceCode } from "../syntax/nodes.ts";
import { bindingAt } from "./name-the-error.ts";
import { indentOf, type Edit } from "./text.ts";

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
