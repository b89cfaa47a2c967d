import { KOA_MODULES } from "../../knowledge/facts/libraries/promise-apis.ts";
import { NEXT_HANDLER } from "../../knowledge/words/outcome-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { usesOf } from "../../model/promises/function-uses.ts";
import { variableOf } from "../../model/syntax/bindings.ts";
import { callTaking, dottedName, isFunction, type Call } from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";
import type { Value } from "../../model/values/value.ts";

const isOfKoa = (value: Value | undefined): boolean => value?.kind === "library" && KOA_MODULES.includes(value.module);

/** Whether a call is of the `next` of a Koa middleware, which gives a promise. */
export function isKoaNext(call: Call, file: File): boolean {
  if (dottedName(call.callee) !== NEXT_HANDLER) return false;
  const definition = variableOf(call.callee, file.sourceCode)?.defs[0];
  const fn = definition?.type === "Parameter" ? definition.node : undefined;
  if (!isFunction(fn) || fn.params.length !== 2 || fn.params[1] !== definition?.name) return false;
  const takers = usesOf(fn, file).flatMap((use) => callTaking(use)?.callee ?? []);
  return [call.callee, ...takers].some((node) => isOfKoa(valueOf(node, file)));
}
