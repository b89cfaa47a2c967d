import * as t from "@babel/types";
import { calleeName, isCall, isMember, keyName, namesAlong, type Call } from "../syntax/nodes.ts";
import { bindingAt, bindingOf, usesOf } from "../syntax/scope.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

/** Functions that run their argument in a browser page, a worker, a database or on a UI thread. */
const SERIALISERS = [
  /^(\$\$?eval|eval|evaluate\w*|thenEvaluate|waitForFunction|addInitScript|addScriptTag|addPreloadScript)$/,
  /^(execute|executeAsync|execute\w*Script\w*|executeJavaScript|ClientFunction|Selector|origin)$/,
  /^(String|Function|Blob|Worker|serialize|serialise|mapReduce|\$where|createKernel|greenlet|workerize)$/,
  /^(useWorker|useWebWorkerFn|runOnUI\w*|runOnRuntime|scheduleOnUI|createWorklet\w*|useWorkletCallback)$/,
  /^(useAnimated\w+|useDerivedValue|useFrameCallback|useFrameProcessor|with(Timing|Spring|Decay|Repeat))$/,
];
const SERIALISED_KEYS = new Set(["$where", "$function", "$accumulator", "pageFunction"]);
/** Other directives, such as "use server" and "worklet", tell a compiler to lift the function out. */
const HARMLESS_DIRECTIVES = new Set(["use strict", "use memo", "use no memo", "ngInject"]);

function isSerialiser(call: Call): boolean {
  const names = namesAlong(call.callee);
  const name = calleeName(call);
  if (names[0] === "Gesture" || (name === "exec" && /pool$/i.test(names.at(-2) ?? ""))) return true;
  return SERIALISERS.some((pattern) => pattern.test(name));
}

/** Whether a function of this file that has the callee's name turns that argument into text. */
function isSerialisedByCallee(tree: Tree, call: Call, argument: t.Node, seen: Set<t.Node>): boolean {
  const position = call.arguments.indexOf(argument as t.Expression);
  return tree.functionsNamed(calleeName(call)).some(({ params }) => {
    const parameter = params[position];
    return t.isIdentifier(parameter) && isVariableSerialised(tree, parameter, parameter.name, seen);
  });
}

function isVariableSerialised(tree: Tree, place: t.Node, name: string, seen: Set<t.Node>): boolean {
  const binding = bindingAt(tree, place, name);
  if (!binding || seen.has(binding.id)) return false;
  seen.add(binding.id);
  return usesOf(binding, tree).some((use) => isValueSerialised(tree, use, seen));
}

/** Follows a value to where it is used. */
function isValueSerialised(tree: Tree, value: t.Node, seen: Set<t.Node>): boolean {
  const node = tree.withCasts(value);
  const user = tree.parentOf(node);
  if (isCall(user)) return user.callee !== node && (isSerialiser(user) || isSerialisedByCallee(tree, user, node, seen));
  if (isMember(user)) return keyName(user.property, user.computed) === "toString";
  if (t.isTemplateLiteral(user)) return !t.isTaggedTemplateExpression(tree.parentOf(user));
  if (t.isVariableDeclarator(user)) {
    const binding = user.init === node ? bindingOf(tree, user.id) : undefined;
    return binding !== undefined && isVariableSerialised(tree, binding.id, binding.id.name, seen);
  }
  if (t.isObjectProperty(user) && SERIALISED_KEYS.has(keyName(user.key, user.computed) ?? "")) return true;
  if (t.isObjectProperty(user) || t.isObjectExpression(user) || t.isArrayExpression(user)) {
    return isHeldBySerialised(tree, user);
  }
  return t.isBinaryExpression(user, { operator: "+" });
}

/** Whether an object or array literal goes straight into a serialiser, as in `executeScript({ func })`. */
function isHeldBySerialised(tree: Tree, holder: t.Node): boolean {
  const user = tree.parentOf(tree.withCasts(holder));
  if (isCall(user)) return isSerialiser(user);
  if (t.isObjectProperty(user) && SERIALISED_KEYS.has(keyName(user.key, user.computed) ?? "")) return true;
  const isLiteral = t.isObjectProperty(user) || t.isObjectExpression(user) || t.isArrayExpression(user);
  return isLiteral && isHeldBySerialised(tree, user);
}

const isFunctionSerialised = remembered((node: t.Function, tree: Tree): boolean => {
  const directives = t.isBlockStatement(node.body) ? node.body.directives : [];
  if (directives.some(({ value }) => !HARMLESS_DIRECTIVES.has(value.value))) return true;
  if (t.isFunctionDeclaration(node)) return !!node.id && isVariableSerialised(tree, node, node.id.name, new Set());
  return isValueSerialised(tree, node, new Set());
});

/** Whether any function around `node` may be run from its source text, away from the file's imports. */
export function isSentAsText(tree: Tree, node: t.Node): boolean {
  if (tree.program.directives.some(({ value }) => value.value === "worklet")) return true;
  return tree.ancestorsOf(node).some((outer) => t.isFunction(outer) && isFunctionSerialised(outer, tree));
}
