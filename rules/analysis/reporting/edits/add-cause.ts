import type { Handler } from "../../model/handlers/handler.ts";
import { causeIn, causeIndexByType, causeSlotOf } from "../../model/raising/cause-slots.ts";
import { lastName, type Call, type SourceCode } from "../../model/syntax/nodes.ts";
import { bindingAt } from "./name-the-error.ts";
import { appendTo, type Edit } from "./text.ts";

function addCause(call: Call, index: number, name: string, sourceCode: SourceCode): Edit | undefined {
  const property = name === "cause" ? "cause" : `cause: ${name}`;
  const options = call.arguments[index];
  if (!options) return call.arguments.length === index ? appendTo(call, `{ ${property} }`, sourceCode) : undefined;
  if (options.type === "ObjectExpression")
    return causeIn(options) ? undefined : appendTo(options, property, sourceCode);
  const isTheError = options.type === "Identifier" && lastName(options) === name;
  return isTheError ? (fixer) => [fixer.replaceText(options, `{ ${property} }`)] : undefined;
}

/** The edit that passes the caught value as the cause of the error that `call` makes, and whether it is sure to be safe. */
export function causeEdit(
  call: Call,
  handler: Handler,
  filename: string,
  sourceCode: SourceCode,
): { edit: Edit; isSafe: boolean } | undefined {
  const slot = causeSlotOf(call.callee, sourceCode);
  const byType = causeIndexByType(call, sourceCode);
  const index = byType ?? slot?.index ?? -1;
  const binding = bindingAt(call, handler, sourceCode);
  if (!binding || index < 0 || call.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  const add = addCause(call, index, binding.name, sourceCode);
  // Before ES2022, TypeScript's library has no second argument; only the types can say which library is in use.
  const compiles = byType !== undefined || /\.[cm]?jsx?$|^<(input|text)>$/.test(filename);
  const isSafe = slot?.isBuiltIn === true && compiles && call.arguments.length === index;
  return add && { edit: (fixer) => [...binding.bind(fixer), ...add(fixer)], isSafe };
}
