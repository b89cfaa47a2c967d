// An async function's failure reaches its handler a microtask after it would have reached the catch.
import * as t from "@babel/types";
import { nodesRunBy } from "../common/syntax/control-flow.ts";
import { calleeName, isCall, isMember, namesAlong, withoutCasts, type Call } from "../common/syntax/nodes.ts";
import { contains, endOf } from "../common/syntax/ranges.ts";
import { bindingOf, isReassigned, isWritten, type Binding } from "../common/syntax/scope.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { finalAwaitOf } from "./guarded.ts";
import { ARRAY_METHODS, LISTENS } from "./receivers.ts";
import type { CallbackSite } from "./site.ts";
import { BUILT_IN_ERRORS, isConstant } from "./values.ts";

/** These work only while the event is being dispatched, or stop what would otherwise run next. */
const URGENT_CALLS =
  /(^|\.)(preventDefault|stop(Immediate)?Propagation|respondWith|waitUntil|abort|process\.exit|Deno\.exit|app\.(exit|quit))$/;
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
  return isSetLater || isReassigned(binding, tree);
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
  if (ARRAY_METHODS.test(name) || name === "Promise" || tree.functionsNamed(name).length > 0) return true;
  if (!LISTENS.test(name)) return LAST_EVENTS.test(name);
  const event = eventName(receiver.arguments[0]);
  const sent = eventsSentIn(tree);
  return event === undefined ? sent.size > 0 : LAST_EVENTS.test(event) || sent.has(event) || sent.has(undefined);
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
  if (!t.isIdentifier(first) || bindingOf(tree, node)?.id !== first) return false;
  return /^(e|ev|evt|event)$/.test(first.name) || (isCall(receiver) && calleeName(receiver) === "addEventListener");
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

export function dependsOnTiming(site: CallbackSite): boolean {
  const { tree, statement, isAsync } = site;
  if (!isAsync || finalAwaitOf(site)) return false;
  const { block, handler } = statement;
  // The catch ran in the async context that the try had entered. A handler runs in the wrapper's.
  if (runs(tree, block, (node) => isCall(node) && calleeName(node) === "enterWith")) return true;
  const isUrgent = (node: t.Node): boolean => isCall(node) && URGENT_CALLS.test(namesAlong(node.callee).join("."));
  if (runs(tree, handler, (node, within) => isUrgent(node) || sharesState(site, node, within))) return true;
  if (!mayThrowAtOnce(site)) return false;
  const goesOn = callerGoesOn(site);
  return nodesRunBy(handler).some((node) => isEvent(site, node) || (goesOn && isCall(node) && hasEffect(site, node)));
}
