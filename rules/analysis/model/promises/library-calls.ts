// What is known of the promise of a call whose body is not in the project.
import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_APIS, type PromiseApi } from "../../knowledge/facts/libraries/promise-apis.ts";
import { BODY_READERS, GIVE_NO_PROMISE, PROMISE_MODULES } from "../../knowledge/facts/platform/promises.ts";
import { CALLBACK_NAMES } from "../../knowledge/words/function-names.ts";
import { FETCHES } from "../../knowledge/words/waiting.ts";
import type { File } from "../handlers/file.ts";
import { resolve } from "../syntax/bindings.ts";
import { moduleMatcher } from "../syntax/imports.ts";
import { lastName, methodName, operandOf, receiverOf } from "../syntax/nodes.ts";
import { calledValue, functionOf } from "../values/value-of.ts";

type CallExpression = TSESTree.CallExpression;

const APIS = PROMISE_APIS.map((api) => ({ api, isModule: moduleMatcher(api.modules) }));

/** What the table says of a call, and whether it starts its work though nothing awaits it. */
export function promiseApiOf(call: CallExpression, file: File): (PromiseApi & { isStarted: boolean }) | undefined {
  const callee = calledValue(call, file);
  if (callee?.kind !== "library" || callee.module === "") return undefined;
  for (const { api, isModule } of APIS) {
    if (!isModule(callee.module)) continue;
    const isStarted = api.starts?.test(callee.name) === true;
    if (isStarted || api.awaited?.test(callee.name))
      return { ...api, isStarted: isStarted && !takesCallback(call, file) };
  }
  return undefined;
}

function takesCallback({ arguments: given }: CallExpression, file: File): boolean {
  const last = given.at(-1);
  return !!last && (CALLBACK_NAMES.includes(lastName(last)) || functionOf(last, file) !== undefined);
}

function readsResponse(call: CallExpression, { sourceCode }: File): boolean {
  const receiver = BODY_READERS.has(methodName(call)) && receiverOf(call);
  const response = receiver && resolve(receiver, sourceCode);
  const request = response && response.type === "AwaitExpression" && operandOf(response.argument);
  return !!request && request.type === "CallExpression" && FETCHES.test(lastName(request.callee));
}

/** Whether a call is of a function of Node's own that reaches outside the program. */
export function isNodeRequest(call: CallExpression, file: File): boolean {
  const callee = calledValue(call, file);
  if (callee?.kind !== "library") return false;
  const [module = "", twin, name = "", more] = `${callee.module}/${callee.name}`.split(/[./]/);
  return (
    PROMISE_MODULES.includes(module) && twin === "promises" && /^\w+$/.test(name) && !more && !GIVE_NO_PROMISE.has(name)
  );
}

/** Whether a call is known to reach outside the program, and to reject when that fails. */
export function isKnownRequest(call: CallExpression, file: File): boolean {
  const callee = calledValue(call, file);
  if (callee?.kind === "library" && callee.module === "" && callee.name === "fetch") return true;
  return readsResponse(call, file) || isNodeRequest(call, file) || promiseApiOf(call, file)?.isStarted === true;
}
