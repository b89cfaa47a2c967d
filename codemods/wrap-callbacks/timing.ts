// An async function's failure reaches its handler a microtask after it would have reached the catch.
import * as t from "@babel/types";
import type { SafetyCheck } from "../common/codemod.ts";
import { nodesRunBy } from "../common/syntax/control-flow.ts";
import { calleeName, isCall, isMember, namesAlong, withoutCasts, type Call } from "../common/syntax/nodes.ts";
import { contains, endOf } from "../common/syntax/ranges.ts";
import { bindingOf, changesAfter, isReassigned, isWritten, type Binding } from "../common/syntax/scope.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { finalAwaitOf } from "./guarded.ts";
import { ARRAY_METHODS, LISTENS } from "./receivers.ts";
import type { CallbackSite } from "./site.ts";
import { BUILT_IN_ERRORS, isConstant } from "./values.ts";

/** These work only while the event is being dispatched, or stop what would otherwise run next. */
const URGENT_CALLS = /(^|\.)(preventDefault|stop(Immediate)?Propagation|respondWith|waitUntil|abort|exit|quit)$/;
/** These keep a source from calling again, as it may within the same turn. */
const STOPS_SOURCE =
  /^(destroy|close|pause|stop|cancel|terminate|kill|disconnect|dispose|unsubscribe|unpipe|off|remove(All|Event)?Listeners?)$/;
/** A stream or a parser sends one of these for each item of a chunk, without a pause. */
const BURST_EVENTS = /^(data|line|row|record|entry|message)$/;
/** Like an array's methods, these call for one item after another. */
const ITERATORS = /^(from|times|each\w*|forEach\w+|for(Own|In)|map(Values|Keys|Object))$/;
const MUTATORS = /^(push|pop|shift|unshift|splice|add|set|delete|clear|assign)$/;
/** After these, the program may not live for another microtask. */
const LAST_EVENTS = /exit|quit|shut_?down|terminat|unload|pagehide|^SIG[A-Z]|^uncaught|^unhandled|fatal|crash/i;

function functionOf(binding: Binding | undefined): t.Function | undefined {
  const declaration = binding?.kind === "parameter" ? undefined : binding?.declaration;
  const value = t.isVariableDeclarator(declaration) ? declaration.init : declaration;
  return t.isFunction(value) ? value : undefined;
}

/** Whether `test` holds for a node that `root` runs, or that a function of this file runs when `root` calls it. */
function runs(tree: Tree, root: t.Node, test: (node: t.Node, within: t.Node) => boolean): boolean {
  const roots = new Set([root]);
  for (const within of roots) {
    for (const node of nodesRunBy(within)) {
      if (test(node, within)) return true;
      if (!isCall(node)) continue;
      const callees = isMember(node.callee)
        ? tree.functionsNamed(calleeName(node))
        : [functionOf(bindingOf(tree, node.callee))];
      for (const callee of callees) if (callee) roots.add(callee);
    }
  }
  return false;
}

/** Whether `node` changes, or reads a variable that changes, where other code could get in between. */
function sharesState({ tree, owner, statement }: CallbackSite, node: t.Node, within: t.Node): boolean {
  const isOwn = (binding: Binding | undefined, code: t.Node): boolean => !!binding && contains(code, binding.id);
  const isOwnObject = (object: t.Node): boolean => {
    const binding = bindingOf(tree, object);
    return isOwn(binding, within) && (binding?.kind !== "parameter" || binding.scope === statement.handler);
  };
  if (isMember(node)) {
    const user = tree.parentOf(node);
    const isMutated = isCall(user) && user.callee === node && MUTATORS.test(calleeName(user));
    const changes = isMutated || isWritten(tree, node) || t.isUnaryExpression(user, { operator: "delete" });
    return changes && !isOwnObject(node.object);
  }
  if (!t.isIdentifier(node) || tree.named(node.name, node).length === 0) return false;
  const binding = bindingOf(tree, node);
  if (isOwn(binding, within) || isOwn(binding, owner)) return false;
  if (!binding) return isWritten(tree, node);
  const { declaration } = binding;
  const isSetLater =
    t.isVariableDeclarator(declaration) && !functionOf(binding) && endOf(declaration) > endOf(statement);
  // A function that the catch calls may have variables of its own, which no place in the callback comes after.
  return (
    isSetLater || (contains(binding.scope, owner) ? changesAfter(tree, binding, owner) : isReassigned(binding, tree))
  );
}

/** The names of the events that the file itself sends. Undefined stands for one that is computed. */
const eventsSentIn = remembered((tree: Tree): ReadonlySet<string | undefined> => {
  const calls = tree.nodes.filter(isCall).filter((call) => /^(emit|dispatch(Event)?|trigger)$/.test(calleeName(call)));
  return new Set(
    calls.map(({ arguments: [event] }) => eventName(t.isNewExpression(event) ? event.arguments[0] : event)),
  );
});

function eventName(node: t.Node | undefined): string | undefined {
  return t.isStringLiteral(node) ? node.value : undefined;
}

/** Whether the code that calls the callback is seen to go straight on, or to end the program. */
function callerGoesOn({ tree, receiver }: CallbackSite): boolean {
  if (t.isJSXAttribute(receiver)) return false;
  const name = calleeName(receiver);
  if (ARRAY_METHODS.test(name) || ITERATORS.test(name)) return true;
  if (name === "Promise" || tree.functionsNamed(name).length > 0) return true;
  if (!LISTENS.test(name)) return LAST_EVENTS.test(name);
  const event = eventName(receiver.arguments[0]);
  const sent = eventsSentIn(tree);
  if (event === undefined) return sent.size > 0;
  return LAST_EVENTS.test(event) || BURST_EVENTS.test(event) || sent.has(event) || sent.has(undefined);
}

function hasEffect({ tree, owner, receiver }: CallbackSite, call: Call): boolean {
  const binding = bindingOf(tree, call.callee);
  // Settling a promise shows no sooner than a microtask later.
  if (binding?.scope === owner && isCall(receiver) && calleeName(receiver) === "Promise") return false;
  const name = namesAlong(call.callee).join(".");
  return !!binding || !(BUILT_IN_ERRORS.has(name) || name === "String");
}

/** An event loses its target and its data once it has been dispatched. */
function isEvent({ tree, owner, receiver }: CallbackSite, node: t.Node): boolean {
  const [first] = owner.params;
  const id = bindingOf(tree, node)?.id;
  if (!first || !id || !contains(first, id)) return false;
  if (/^(e|ev|evt|event)$|Event$/.test(id.name) || /Event\b/.test(tree.textOf(first))) return true;
  if (isCall(receiver)) return calleeName(receiver) === "addEventListener";
  // A component's own `on…` property is as often given a value.
  const { name } = tree.parentOf(receiver) as t.JSXOpeningElement;
  return t.isJSXIdentifier(name) && /^[a-z]/.test(name.name);
}

/** Whether `node` reads a property that the caller, or the next call, could change in the meantime. */
function readsOuterObject({ tree, owner }: CallbackSite, node: t.Node): boolean {
  if (!isMember(node) || isMember(node.object)) return false;
  const user = tree.parentOf(node);
  if (isCall(user) && user.callee === node) return false;
  const binding = bindingOf(tree, withoutCasts(node.object));
  return !binding || !contains(owner, binding.id);
}

/** Whether evaluating `node` cannot throw: a name, a literal, or a call of an async function with such arguments. */
function isSafe(tree: Tree, expression: t.Node): boolean {
  const node = withoutCasts(expression);
  if (!t.isCallExpression(node)) return isConstant(tree, node) || bindingOf(tree, node) !== undefined;
  const binding = bindingOf(tree, node.callee);
  const isAsync = !!binding && functionOf(binding)?.async === true && !isReassigned(binding, tree);
  return isAsync && node.arguments.every((argument) => isSafe(tree, argument));
}

function mayThrowAtOnce({ tree, statement }: CallbackSite): boolean {
  const [first] = statement.block.body;
  const value = t.isVariableDeclaration(first)
    ? first.declarations[0]?.init
    : t.isExpressionStatement(first) && first.expression;
  return !(value && t.isAwaitExpression(value) && isSafe(tree, value.argument));
}

/** The catch ran in the async context that the try had entered. A handler runs in the wrapper's. */
function entersContext({ tree, statement }: CallbackSite): boolean {
  return runs(tree, statement.block, (node) => isCall(node) && calleeName(node) === "enterWith");
}

function actsUrgently({ tree, statement }: CallbackSite): boolean {
  return runs(tree, statement.handler, (node) => isCall(node) && URGENT_CALLS.test(namesAlong(node.callee).join(".")));
}

function racesForState(site: CallbackSite): boolean {
  return runs(site.tree, site.statement.handler, (node, within) => sharesState(site, node, within));
}

/** Whether the catch can run before the callback has returned, and its caller could tell. */
function precedesCaller(site: CallbackSite): boolean {
  const { tree, statement, receiver } = site;
  if (!mayThrowAtOnce(site)) return false;
  const goesOn = callerGoesOn(site);
  const showsDelay = (node: t.Node): boolean => (isCall(node) ? hasEffect(site, node) : readsOuterObject(site, node));
  if (nodesRunBy(statement.handler).some((node) => isEvent(site, node) || (goesOn && showsDelay(node)))) return true;
  const listens = isCall(receiver) && LISTENS.test(calleeName(receiver));
  return listens && runs(tree, statement.handler, (node) => isCall(node) && STOPS_SOURCE.test(calleeName(node)));
}

export const TIMING_CHECKS: readonly SafetyCheck<CallbackSite>[] = [
  entersContext,
  actsUrgently,
  racesForState,
  precedesCaller,
].map((shows) => ({ reason: "catch-timing", applies: (site) => site.isAsync && !finalAwaitOf(site) && shows(site) }));
