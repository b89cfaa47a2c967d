import type { File } from "../../../model/handlers/file.ts";
import { closest, isFunction, returnedValues, type Call, type SourceCode } from "../../../model/syntax/nodes.ts";
import { isThrowReceived } from "../safety/is-throw-received.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { raise: "Add `{{keyword}}`." };

/** Whether a function's callers may be given a promise. One that gives plain values would have it taken for one. */
function mayReturnPromise(call: Call, sourceCode: SourceCode): boolean {
  const fn = closest(call, isFunction);
  if (!fn || fn.async) return fn !== undefined;
  if (fn.returnType) return sourceCode.getText(fn.returnType).includes("Promise");
  return returnedValues(fn, sourceCode).every((value) => /\bPromise\b|\.then\(/.test(sourceCode.getText(value)));
}

/** For an error or a rejection that is made and left. */
export function suggestRaise(call: Call, keyword: string, file: File): Suggestions<"raise"> {
  if (!isThrowReceived(call, file) || (keyword === "return" && !mayReturnPromise(call, file.sourceCode))) return [];
  return offer("raise", (fixer) => [fixer.insertTextBefore(call.parent, `${keyword} `)], { keyword });
}
