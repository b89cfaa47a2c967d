import * as t from "@babel/types";
import { calleeName, isCall, isMember, keyName, namesAlong, type Call } from "../syntax/nodes.ts";
import { bindingAt, bindingOf, namesBoundBy, usesOf, type Binding } from "../syntax/scope.ts";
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

const ADDS_ITEM = /^(push|unshift|add|set)$/;
const GIVES_ITEMS =
  /^(at|get|find|pop|shift|filter|slice|concat|flat|sort|toSorted|reverse|toReversed|values|entries)$/;
const COPIES_LIST = /^(Object\.(values|entries|freeze)|Array\.from|Set|Map)$/;

function isSerialiserName(name: string): boolean {
  return SERIALISERS.some((pattern) => pattern.test(name));
}

function isSerialiser(call: Call): boolean {
  const names = namesAlong(call.callee);
  const name = calleeName(call);
  if (names.at(-2) === "toString" && name === "call") return true;
  if (names[0] === "Gesture" || (name === "exec" && /pool$/i.test(names.at(-2) ?? ""))) return true;
  return isSerialiserName(name);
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
  if (isCall(user)) {
    if (user.callee === node) return false;
    const { callee } = user;
    const list = isMember(callee) && ADDS_ITEM.test(calleeName(user)) ? callee.object : undefined;
    return (
      isSerialiser(user) || isSerialisedByCallee(tree, user, node) || (!!list && isVariableListSerialised(tree, list))
    );
  }
  if (isMember(user)) return keyName(user.property, user.computed) === "toString";
  if (t.isTemplateLiteral(user)) return !t.isTaggedTemplateExpression(tree.parentOf(user));
  if (t.isVariableDeclarator(user)) return user.init === node && isVariableSerialised(tree, bindingOf(tree, user.id));
  if (t.isAssignmentExpression(user) && user.right === node) {
    if (isMember(user.left) && user.left.computed && isVariableListSerialised(tree, user.left.object)) return true;
    return user.operator === "+=" || isVariableSerialised(tree, bindingOf(tree, user.left));
  }
  return t.isBinaryExpression(user, { operator: "+" }) || isHeldBySerialised(tree, node);
}

function bindsSerialised(tree: Tree, pattern: t.Node): boolean {
  return namesBoundBy(pattern).some((id) => isVariableSerialised(tree, bindingOf(tree, id)));
}

/** Whether `String`, or a function of this file, turns into text the items that it is called with. */
function serialisesItems(tree: Tree, callback: t.Node): boolean {
  if (t.isFunction(callback)) return callback.params.some((parameter) => bindsSerialised(tree, parameter));
  if (!t.isIdentifier(callback) && !isMember(callback)) return false;
  const name = namesAlong(callback).at(-1) ?? "";
  return isSerialiserName(name) || tree.functionsNamed(name).some((named) => serialisesItems(tree, named));
}

function isVariableListSerialised(tree: Tree, target: t.Node): boolean {
  const binding = bindingOf(tree, target);
  return !!binding && answer(tree, binding.id, () => usesOf(binding, tree).some((use) => isListSerialised(tree, use)));
}

/** Follows an array, object, set or map to where its items are turned into text. */
function isListSerialised(tree: Tree, list: t.Node): boolean {
  const node = tree.withCasts(list);
  const user = tree.parentOf(node);
  if (t.isVariableDeclarator(user) || t.isAssignmentExpression(user, { operator: "=" })) {
    const target = t.isVariableDeclarator(user) ? user.id : user.left;
    return target !== node && (isVariableListSerialised(tree, target) || bindsSerialised(tree, target));
  }
  if (t.isForOfStatement(user)) return user.right === node && bindsSerialised(tree, user.left);
  if (isCall(user) && user.callee !== node) {
    if (COPIES_LIST.test(namesAlong(user.callee).join("."))) return isListSerialised(tree, user);
    const position = user.arguments.indexOf(node as t.Expression);
    const takesApart = ({ params: { [position]: parameter } }: t.Function): boolean =>
      !!parameter && isVariableListSerialised(tree, parameter);
    return isSerialiser(user) || tree.functionsNamed(calleeName(user)).some(takesApart);
  }
  if (!isMember(user)) return isValueSerialised(tree, node);
  if (user.object !== node) return false;
  const method = keyName(user.property, user.computed);
  const call = tree.parentOf(user);
  if (method === undefined) return isValueSerialised(tree, user);
  if (!isCall(call) || call.callee !== user) return false;
  if (method === "join" || method === "toString") return true;
  if (call.arguments.some((argument) => serialisesItems(tree, argument))) return true;
  return GIVES_ITEMS.test(method) && (isValueSerialised(tree, call) || isListSerialised(tree, call));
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

/** Whether a value is put in a list or an object whose items are turned into text, as in `executeScript({ func })`. */
function isHeldBySerialised(tree: Tree, item: t.Node): boolean {
  const user = tree.parentOf(item);
  if (t.isObjectProperty(user) && SERIALISED_KEYS.has(keyName(user.key, user.computed) ?? "")) return true;
  if (t.isObjectProperty(user) || t.isSpreadElement(user)) return isHeldBySerialised(tree, user);
  if (!t.isObjectExpression(user) && !t.isArrayExpression(user)) return false;
  return answer(tree, user, () => isListSerialised(tree, user));
}

const isCodeSerialised = remembered((node: t.Function | t.Class, tree: Tree): boolean => {
  const directives = t.isBlockStatement(node.body) ? node.body.directives : [];
  if (directives.some(({ value }) => !HARMLESS_DIRECTIVES.has(value.value))) return true;
  if (serialisedMethodsIn(tree).has(node)) return true;
  if (!t.isFunctionDeclaration(node) && !t.isClassDeclaration(node)) return isValueSerialised(tree, node);
  return !!node.id && isVariableSerialised(tree, bindingAt(tree, node, node.id.name));
});

/** Whether any function or class around `node` may be run from its source text, away from the file's imports. */
export function isSentAsText(tree: Tree, node: t.Node): boolean {
  if (tree.program.directives.some(({ value }) => value.value === "worklet")) return true;
  return tree
    .ancestorsOf(node)
    .some((outer) => (t.isFunction(outer) || t.isClass(outer)) && isCodeSerialised(outer, tree));
}
