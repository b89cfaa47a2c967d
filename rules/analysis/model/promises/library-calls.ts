// What is known of the promise of a call whose body is not in the project.
import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_APIS, type PromiseApi } from "../../knowledge/facts/libraries/promise-apis.ts";
import { BODY_READERS, GIVE_NO_PROMISE, PROMISE_MODULES } from "../../knowledge/facts/platform/promises.ts";
import { FETCHES } from "../../knowledge/words/waiting.ts";
import type { File } from "../handlers/file.ts";
import { resolve } from "../syntax/bindings.ts";
import { moduleMatcher } from "../syntax/imports.ts";
import { lastName, methodName, receiverOf, unwrap } from "../syntax/nodes.ts";
import { calledValue } from "../values/value-of.ts";

type CallExpression = TSESTree.CallExpression;

const APIS = PROMISE_APIS.map((api) => ({ api, isModule: moduleMatcher(api.modules) }));

export function promiseApiOf(call: CallExpression, file: File): PromiseApi | undefined {
  const callee = calledValue(call, file);
  if (callee?.kind !== "library") return undefined;
  return APIS.find(({ api, isModule }) => isModule(callee.module) && api.calls.test(callee.name))?.api;
}

function readsResponse(call: CallExpression, { sourceCode }: File): boolean {
  const receiver = BODY_READERS.has(methodName(call)) && receiverOf(call);
  const response = receiver && resolve(receiver, sourceCode);
  const request = response && response.type === "AwaitExpression" && unwrap(response.argument);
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
  return readsResponse(call, file) || isNodeRequest(call, file) || promiseApiOf(call, file)?.rejects === "outside";
}
