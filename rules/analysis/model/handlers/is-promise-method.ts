import type { TSESTree } from "@typescript-eslint/utils";
import { SCHEMA_METHODS, SCHEMA_MODULES } from "../../knowledge/facts/libraries/packages.ts";
import { SCHEMA_NAME } from "../../knowledge/words/value-names.ts";
import { resolve, resolveFunction } from "../syntax/bindings.ts";
import { importOf, moduleMatcher } from "../syntax/imports.ts";
import { lastName, memberOf, receiverOf, rootOf, type Node, type SourceCode } from "../syntax/nodes.ts";
import { isPromiseByType } from "../types/type-of-node.ts";

const isSchemaModule = moduleMatcher(SCHEMA_MODULES);

function isSchema(node: Node, sourceCode: SourceCode): boolean {
  // What parseAsync returns is a real promise, and so is the rest of its chain.
  for (let link: Node | undefined = node; link?.type === "CallExpression"; link = receiverOf(link)) {
    if (/Async$|^(then|spa|validate)$/.test(lastName(link.callee))) return false;
  }
  const root = rootOf(node);
  if (lastName(root) === "z" || SCHEMA_NAME.test(lastName(node))) return true;
  return [root, rootOf(resolve(root, sourceCode))].some((start) => isSchemaModule(importOf(start, sourceCode)?.module));
}

/** Whether `receiver.catch(…)` or `receiver.then(…)` is a promise's method, and not a schema's or a router's. */
export function isPromiseMethod(call: TSESTree.CallExpression, receiver: Node, sourceCode: SourceCode): boolean {
  const byType = isPromiseByType(receiver, sourceCode);
  if (byType !== undefined) return byType;
  // zod gives its fallback function a context, by that name.
  const fallback = call.arguments[0] && resolveFunction(call.arguments[0], sourceCode);
  if (fallback?.params[0] && lastName(fallback.params[0]) === "ctx") return false;
  const next = memberOf(call);
  return !(next && SCHEMA_METHODS.has(lastName(next))) && !isSchema(receiver, sourceCode);
}
