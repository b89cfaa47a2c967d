import { caughtBy } from "../../model/caught-value/follow-value.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { hasOldErrorType } from "../../model/project/has-old-error-type.ts";
import { causeIn, causeIndexByType, causeSlotOf } from "../../model/raising/cause-slots.ts";
import { descendants, isCall, lastName, type Call, type SourceCode } from "../../model/syntax/nodes.ts";
import { bindingAt } from "./name-the-error.ts";
import { mayCatchSecret } from "./safety/holds-secrets.ts";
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

/** Whether the new error may be there to keep the caught one's text from whoever reads it. */
function hidesOnPurpose(call: Call, handler: Handler, sourceCode: SourceCode): boolean {
  const { shares } = caughtBy(handler, sourceCode);
  const censors = descendants(handler.body ?? call, sourceCode).some(
    (node) =>
      isCall(node) && shares.has(node) && /^replace|redact|mask|scrub|censor|saniti[sz]e/i.test(lastName(node.callee)),
  );
  return censors || (!call.arguments.some((given) => shares.has(given)) && mayCatchSecret(handler, sourceCode));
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
  if (hidesOnPurpose(call, handler, sourceCode)) return undefined;
  if (slot?.isBuiltIn && byType === undefined && hasOldErrorType(filename)) return undefined;
  const add = addCause(call, index, binding.name, sourceCode);
  // Before ES2022, TypeScript's library has no second argument; only the types can say which library is in use.
  const compiles = byType !== undefined || /\.[cm]?jsx?$|^<(input|text)>$/.test(filename);
  const isSafe = slot?.isBuiltIn === true && compiles && call.arguments.length === index;
  return add && { edit: (fixer) => [...binding.bind(fixer), ...add(fixer)], isSafe };
}
