import * as t from "@babel/types";
import { dependsOn } from "../common/project.ts";
import { isTypeChecked } from "../common/safety/narrowing.ts";
import { calleeName, isCall, isMember } from "../common/syntax/nodes.ts";
import type { CallbackSite } from "./site.ts";

/** Their types take a wrapped callback as they take the original. */
const PLAINLY_TYPED = /^(map|forEach|some|setTimeout|setInterval|setImmediate|queueMicrotask|nextTick)$/;
export const ARRAY_METHODS =
  /^(map|flatMap|forEach|filter|some|every|find(Last)?(Index)?|reduce(Right)?|sort|toSorted)$/;
const TAKE_CALLBACK_FIRST = new RegExp(`${ARRAY_METHODS.source}|^(then|finally|nextTick)$`);
export const LISTENS = /^(on|once|add(Event)?Listener|subscribe)$/;
const ROUTES = /^(use|get|post|put|patch|delete)$/;
/** Routers that look only at what a route returns. */
const ONLY_AWAIT = ["express", "fastify"];
const SCHEDULERS = /^(setTimeout|setInterval|setImmediate|queueMicrotask|request(AnimationFrame|IdleCallback))$/;

/** The rules judge an error handler by its own body, which must stay where they look for it. */
function handlesErrors({ owner }: CallbackSite, call: t.CallExpression | t.OptionalCallExpression): boolean {
  const [first] = owner.params;
  const isErrorFirst = t.isIdentifier(first) && /^_*(e|er|ex|err\d*|.*error|.*Err)$/i.test(first.name);
  return isErrorFirst || t.isStringLiteral(call.arguments[0], { value: "error" });
}

/**
 * Whether the callback goes to a function that is known just to call it. Any other might construct it, read its
 * source as Elysia and dependency injectors do, or be a hook or macro that needs to see a function literal.
 */
export function isOnlyCalled(site: CallbackSite): boolean {
  const { tree, receiver, owner, options } = site;
  if (t.isJSXAttribute(receiver) || t.isNewExpression(receiver)) return false;
  const position = receiver.arguments.indexOf(owner as t.Expression);
  const name = calleeName(receiver);
  if (position < 0 || handlesErrors(site, receiver)) return false;
  if (isTypeChecked(tree) && !options.types && !PLAINLY_TYPED.test(name)) return false;
  if (SCHEDULERS.test(name)) return true;
  if (!isMember(receiver.callee)) return false;
  if (tree.named("Elysia").length > 0 && !TAKE_CALLBACK_FIRST.test(name)) return false;
  const [, response] = owner.params;
  if (ROUTES.test(name)) return t.isIdentifier(response) && /^_?(res|response|reply)$/.test(response.name);
  return LISTENS.test(name) || (position === 0 && TAKE_CALLBACK_FIRST.test(name));
}

/** Whether the receiver may ask if its callback is an async function, as restify does of a route that takes no `next`. */
export function mayTellAsync({ receiver, tree }: CallbackSite): boolean {
  if (!isCall(receiver) || !ROUTES.test(calleeName(receiver))) return false;
  return dependsOn(tree.path, "restify") || !ONLY_AWAIT.some((name) => dependsOn(tree.path, name));
}

/** Whether the receiver is known to do nothing with what the callback returns. */
export function ignoresResult({ receiver }: CallbackSite): boolean {
  const name = isCall(receiver) ? calleeName(receiver) : "";
  return name === "forEach" || LISTENS.test(name) || SCHEDULERS.test(name);
}
