import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { findVariable, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import { descendants, dottedName, isCall, lastName, rootOf, type SourceCode } from "../../model/syntax/nodes.ts";
import { typeOf } from "../../model/types/type-of-node.ts";
import { CAUGHT_NAMES } from "../../knowledge/words/outcome-names.ts";
import { mayCatchSecret } from "./safety/holds-secrets.ts";
import { bindingAt } from "./name-the-error.ts";
import { appendTo, indentOf, newlineOf, semicolonNear, type Edit } from "./text.ts";

/** Whether a handler's error is fit for a log: it holds no secret, is not marked as unwanted, and is not the log's own. */
export function mayLog(handler: Handler, sourceCode: SourceCode): boolean {
  const { parameter, guarded, site } = handler;
  if ((parameter && /^(_|ignore)/.test(lastName(parameter))) || mayCatchSecret(handler, sourceCode)) return false;
  const source = site.type === "CallExpression" ? site.callee : guarded;
  // A log about a broken output fails in turn, and may do so without end.
  return !source || !/^[{\s]*(process\.std(out|err)|console)\./.test(sourceCode.getText(source));
}

/** Whether a log function has room for one more argument, as far as its code, its type or its other calls show. */
function takesError(log: TSESTree.CallExpression, filename: string, sourceCode: SourceCode): boolean {
  const count = log.arguments.length;
  const own = resolveFunction(log.callee, sourceCode);
  if (own) return own.params.at(-1)?.type === "RestElement";
  const root = rootOf(log.callee);
  const isGlobal = root.type === "Identifier" && !variableOf(root, sourceCode);
  if (isGlobal && (root.name === "console" || count === 1)) return true;
  const isPrecedent = (call: TSESTree.Node): boolean =>
    isCall(call) &&
    dottedName(call.callee) === dottedName(log.callee) &&
    call.arguments.slice(count, count + 1).some((given) => CAUGHT_NAMES.has(lastName(given)));
  const isChecked = /\.[cm]?tsx?$/.test(filename) || typeOf(log.callee, sourceCode)?.isOpaque === false;
  return !isChecked || descendants(sourceCode.ast, sourceCode).some(isPrecedent);
}

/** Gives the caught value to a log call that is there already. */
export function addToLog(
  log: TSESTree.CallExpression,
  handler: Handler,
  { sourceCode, filename }: File,
): Edit | undefined {
  const binding = bindingAt(log, handler, sourceCode);
  if (!binding) return undefined;
  const { name, bind } = binding;
  const fields = log.arguments.find((item) => item.type === "ObjectExpression");
  // A logger that takes its fields first, as pino does, serialises the one named `err`, and ignores further arguments.
  const key = fields === log.arguments[0] ? "err" : "error";
  if (fields?.properties.some((item) => item.type === "Property" && lastName(item.key) === key)) return undefined;
  if (!fields && !takesError(log, filename, sourceCode)) return undefined;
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
  if (findVariable("console", handler.body ?? handler.site, sourceCode)?.defs.length) return undefined;
  const write = (name: string): string => `${handler.kind === "callback" ? `if (${name}) ` : ""}console.error(${name})`;
  return openWith(write, handler, sourceCode);
}

/** Opens a handler with a statement about the caught value. */
export function openWith(write: (name: string) => string, handler: Handler, sourceCode: SourceCode): Edit | undefined {
  const { body } = handler;
  if (body?.type !== "BlockStatement") return undefined;
  const binding = bindingAt(body, handler, sourceCode);
  const open = sourceCode.getFirstToken(body);
  if (!binding || !open) return undefined;
  const { name, bind } = binding;
  const [first] = body.body;
  const newline = newlineOf(sourceCode);
  // Without a semicolon, the next statement could continue this one.
  const isFollowed = first && (first.loc.start.line === open.loc.end.line || !/^[\w$]/.test(sourceCode.getText(first)));
  const log = write(name) + (isFollowed ? ";" : semicolonNear(body, sourceCode));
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
