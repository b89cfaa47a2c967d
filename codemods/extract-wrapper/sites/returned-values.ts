// The wrapper catches the rejection of a returned promise, which the try did not.
import * as t from "@babel/types";
import { dependsOn } from "../../common/project.ts";
import { returnedValuesIn } from "../../common/syntax/control-flow.ts";
import { namesAlong, withoutCasts } from "../../common/syntax/nodes.ts";
import { bindingOf, isReassigned } from "../../common/syntax/scope.ts";
import { isNeverThenable } from "../../wrap-callbacks/values.ts";
import { functionCalledBy } from "../modules/callees.ts";
import { parametersOf, type Site } from "./site.ts";

/** Express's methods that give the response itself, or nothing. */
const REPLY = /^res(\.(status|sendStatus|json|jsonp|send|end|redirect|render|set|type|cookie|clearCookie))+$|^next$/;

/** `{ ...awaited }` has no `then` to call, or the `await` would have called it. */
function spreadsOnlyAwaited({ tree }: Site, value: t.Node): boolean {
  const isAwaited = (node: t.Node): boolean => {
    const binding = bindingOf(tree, node);
    const { declaration } = binding ?? {};
    if (!binding || !t.isVariableDeclarator(declaration)) return t.isAwaitExpression(node);
    return declaration.id === binding.id && t.isAwaitExpression(declaration.init) && !isReassigned(binding, tree);
  };
  const isPlain = (item: t.ObjectExpression["properties"][number]): boolean =>
    t.isSpreadElement(item)
      ? isAwaited(item.argument)
      : !item.computed && t.isIdentifier(item.key) && !["then", "__proto__"].includes(item.key.name);
  return t.isObjectExpression(value) && value.properties.every(isPlain);
}

function isExpressReply(site: Site, call: t.CallExpression): boolean {
  const { tree, owner } = site;
  const names = namesAlong(call.callee);
  const [, response, next] = parametersOf(site);
  const bindings = tree.named(names[0] ?? "", call.callee).map((use) => bindingOf(tree, use));
  const isParameter = bindings.every(
    (binding) =>
      !!binding && [response, next].includes(binding.id) && binding.scope === owner && !isReassigned(binding, tree),
  );
  return (
    REPLY.test(names.join(".")) &&
    t.isIdentifier(response, { name: "res" }) &&
    isParameter &&
    dependsOn(tree.path, "express")
  );
}

/** Whether the call is of a function of the project that is seen to return no promise. */
function callsPlainFunction(site: Site, call: t.CallExpression): boolean {
  const callee = functionCalledBy(site.options.workspace, site.tree, call);
  if (!callee || callee.node.async || callee.node.generator) return false;
  const { body } = callee.node;
  // The compiler's answers are for the site's own file.
  const there = { ...site, tree: callee.tree, options: { ...site.options, types: undefined } };
  return (t.isBlockStatement(body) ? returnedValuesIn(body) : [body]).every((value) => isNeverThenable(there, value));
}

export function returnsUnawaited(site: Site): boolean {
  function isSettled(value: t.Node): boolean {
    if (isNeverThenable(site, value) || spreadsOnlyAwaited(site, value)) return true;
    const call = withoutCasts(value);
    return t.isCallExpression(call) && (isExpressReply(site, call) || callsPlainFunction(site, call));
  }
  return site.isAsync && !returnedValuesIn(site.statement.block).every(isSettled);
}
