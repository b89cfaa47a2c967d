import type { TSESTree } from "@typescript-eslint/utils";
import type { Handler } from "../../model/handlers/handler.ts";
import { findVariable } from "../../model/syntax/bindings.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import { lastName, type SourceCode } from "../../model/syntax/nodes.ts";
import { bindingAt } from "./name-the-error.ts";
import { appendTo, indentOf, newlineOf, semicolonNear, type Edit } from "./text.ts";

/** Gives the caught value to a log call that is there already. */
export function addToLog(log: TSESTree.CallExpression, handler: Handler, sourceCode: SourceCode): Edit | undefined {
  const binding = bindingAt(log, handler, sourceCode);
  if (!binding) return undefined;
  const { name, bind } = binding;
  const fields = log.arguments.find((item) => item.type === "ObjectExpression");
  // A logger that takes its fields first, as pino does, serialises the one named `err`, and ignores further arguments.
  const key = fields === log.arguments[0] ? "err" : "error";
  if (fields?.properties.some((item) => item.type === "Property" && lastName(item.key) === key)) return undefined;
  const add = fields
    ? appendTo(fields, key === name ? key : `${key}: ${name}`, sourceCode)
    : appendTo(log, name, sourceCode);
  return add && ((fixer) => [...bind(fixer), ...add(fixer)]);
}

/** One level of the file's indentation. It is kept by the tree, since oxlint reuses one SourceCode object. */
const indentUnit = memoizeWeakly(
  (_tree: TSESTree.Program, { lines }: SourceCode) =>
    lines.map((line) => /^(\t| +)(?=[^\s*])/.exec(line)?.[1]).find(Boolean) ?? "  ",
);

/** Opens a handler with a statement that logs the caught value. */
export function logFirst(handler: Handler, sourceCode: SourceCode): Edit | undefined {
  const { body, kind } = handler;
  if (body?.type !== "BlockStatement") return undefined;
  const binding = bindingAt(body, handler, sourceCode);
  const open = sourceCode.getFirstToken(body);
  if (!binding || !open || findVariable("console", body, sourceCode)?.defs.length) return undefined;
  const { name, bind } = binding;
  const [first] = body.body;
  const newline = newlineOf(sourceCode);
  // Without a semicolon, the next statement could continue this one.
  const isFollowed = first && (first.loc.start.line === open.loc.end.line || !/^[\w$]/.test(sourceCode.getText(first)));
  const log = `${kind === "callback" ? `if (${name}) ` : ""}console.error(${name})${isFollowed ? ";" : semicolonNear(body, sourceCode)}`;
  if (first) {
    const gap = first.loc.start.line === open.loc.end.line ? " " : newline + indentOf(first, sourceCode);
    const anchor = sourceCode.getCommentsBefore(first).find(({ loc }) => loc.start.line > open.loc.end.line) ?? first;
    return (fixer) => [...bind(fixer), fixer.insertTextBefore(anchor, log + gap)];
  }
  const margin = newline + indentOf(body, sourceCode);
  const text = margin + indentUnit(sourceCode.ast, sourceCode) + log;
  const comment = sourceCode.getCommentsInside(body).at(-1);
  if (comment) return (fixer) => [...bind(fixer), fixer.insertTextAfter(comment, text)];
  return (fixer) => [...bind(fixer), fixer.replaceText(body, `{${text}${margin}}`)];
}
