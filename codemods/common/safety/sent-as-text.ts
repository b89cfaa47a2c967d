import * as t from "@babel/types";
import { calleeName, isCall, isMember, keyName, namesAlong, type Call } from "../syntax/nodes.ts";
import { bindingAt, bindingOf, usesOf, type Binding } from "../syntax/scope.ts";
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
  if (names.at(-2) === "toString" && name === "call") return true;
  if (names[0] === "Gesture" || (name === "exec" && /pool$/i.test(names.at(-2) ?? ""))) return true;
  return SERIALISERS.some((pattern) => pattern.test(name));
}

/** The answers so far, by variable or by callee and position. One that is still being worked out counts as no. */
const answersIn = remembered<Tree, [], Map<object | string, boolean>>(() => new Map());

function answer(tree: Tree, question: object | string, workOut: () => boolean): boolean {
  const answers = answersIn(tree);
  if (!answers.has(question)) answers.set(question, false).set(question, workOut());
  return answers.get(question) === true;
}

/** Whether a function of this file that has the callee's name turns that argument into text. */
function isSerialisedByCallee(tree: Tree, call: Call, argument: t.Node): boolean {
  const position = call.arguments.indexOf(argument as t.Expression);
  const name = calleeName(call);
  return answer(tree, `${position} ${name}`, () =>
    tree.functionsNamed(name).some(({ params }) => isVariableSerialised(tree, bindingOf(tree, params[position]))),
  );
}

function isVariableSerialised(tree: Tree, binding: Binding | undefined): boolean {
  return !!binding && answer(tree, binding, () => usesOf(binding, tree).some((use) => isValueSerialised(tree, use)));
}

/** Follows a value to where it is used. */
function isValueSerialised(tree: Tree, value: t.Node): boolean {
  const node = tree.withCasts(value);
  const user = tree.parentOf(node);
  if (isCall(user)) return user.callee !== node && (isSerialiser(user) || isSerialisedByCallee(tree, user, node));
  if (isMember(user)) return keyName(user.property, user.computed) === "toString";
  if (t.isTemplateLiteral(user)) return !t.isTaggedTemplateExpression(tree.parentOf(user));
  if (t.isVariableDeclarator(user)) return user.init === node && isVariableSerialised(tree, bindingOf(tree, user.id));
  if (t.isAssignmentExpression(user))
    return user.right === node && isVariableSerialised(tree, bindingOf(tree, user.left));
  return t.isBinaryExpression(user, { operator: "+" }) || isHeldBySerialised(tree, node);
}

/** The functions that have the name of a property that is turned into text, as in `page.evaluate(scripts.links)`. */
const serialisedMethodsIn = remembered((tree: Tree): ReadonlySet<t.Node> => {
  const names = new Set<string>();
  for (const node of tree.nodes) {
    const name = isMember(node) ? keyName(node.property, node.computed) : undefined;
    if (name && tree.functionsNamed(name).length > 0 && isValueSerialised(tree, node)) names.add(name);
  }
  return new Set([...names].flatMap((name) => tree.functionsNamed(name)));
});

/** Whether a value is in an object or array literal that goes straight into a serialiser, as in `executeScript({ func })`. */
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
  if (serialisedMethodsIn(tree).has(node)) return true;
  if (!t.isFunctionDeclaration(node)) return isValueSerialised(tree, node);
  return !!node.id && isVariableSerialised(tree, bindingAt(tree, node, node.id.name));
});

/** Whether any function around `node` may be run from its source text, away from the file's imports. */
export function isSentAsText(tree: Tree, node: t.Node): boolean {
  if (tree.program.directives.some(({ value }) => value.value === "worklet")) return true;
  return tree.ancestorsOf(node).some((outer) => t.isFunction(outer) && isFunctionSerialised(outer, tree));
}
