// Names a handler for what it does: `toastError`, `replyWithError`, `logAndRethrow`.
import * as t from "@babel/types";
import { nodesRunBy } from "../../common/syntax/control-flow.ts";
import { isCall, namesAlong, withoutCasts, type Call } from "../../common/syntax/nodes.ts";
import { byStart, contains } from "../../common/syntax/ranges.ts";
import { usesOfCaught } from "../../common/syntax/scope.ts";
import { descendantsOf, type MovableCatch } from "./movable-catch.ts";

/** One thing that a catch does. `verb` stands in `logAnd…`, and `names` stand alone, best first. */
interface Action {
  readonly verb: string;
  readonly names: readonly string[];
}

const LOG: Action = { verb: "log", names: ["logError", "logFailure"] };
const REPLY: Action = { verb: "reply", names: ["replyWithError", "respondWithError"] };
const LOGGER = /^_?(console|debug|log)$|logger$/i;
const RESPONSE = /^(res|response|reply)$/;
const CALLBACK = /^(callback|cb|ack|respond|sendResponse)$/;
const LEVEL = /^(error|warn|warning|danger|fail|failure)$/;

function capitalised(word: string): string {
  const letters = word.replace(/[^a-z\d]+(.?)/gi, (_gap, next: string) => next.toUpperCase());
  return letters.charAt(0).toUpperCase() + letters.slice(1);
}

function callAction({ site: { tree, statement }, locals }: MovableCatch, call: Call): Action | undefined {
  const names = namesAlong(call.callee);
  const [method = "", object = ""] = names.toReversed();
  if (names.some((name) => LOGGER.test(name))) return LOG;
  const isLocal = (name = ""): boolean => locals.some(({ binding }) => binding.id.name === name);
  const errors: readonly t.Node[] = usesOfCaught(tree, statement.handler);
  const [first] = call.arguments;
  if (names.length === 1 && isLocal(method) && call.arguments.length === 1 && errors.includes(first as t.Node)) {
    return { verb: "forward", names: ["forwardTo", "forwardError"] };
  }
  const isResponse = (name = ""): boolean => RESPONSE.test(name) && isLocal(name);
  if (isResponse(names[0]) || (t.isIdentifier(first) && isResponse(first.name))) return REPLY;
  if (names.length === 1 && CALLBACK.test(method)) return REPLY;
  if (LEVEL.test(method)) {
    const verb = /^(toast|notify|alert|flash)$/.test(object) ? object : "report";
    return { verb, names: [`${verb}Error`, `${verb}Failure`] };
  }
  const [verb] = /^[a-z]+/.exec(method) ?? [];
  if (!verb) return undefined;
  // `setError` would pass for the setter of a state.
  if (verb !== "set" && errors.some((use) => contains(call, use))) {
    return { verb: method, names: [`${verb}Error`, `${verb}CaughtError`, `${verb}Failure`] };
  }
  const phrase = verb === method ? method + capitalised(object) : method;
  return { verb: phrase, names: [`${phrase}OnError`] };
}

function actionOf(movable: MovableCatch, node: t.Node): Action | undefined {
  if (t.isThrowStatement(node)) {
    const made = isCall(node.argument) ? capitalised(namesAlong(node.argument.callee).at(-1) ?? "") : "";
    return { verb: "rethrow", names: made === "" ? [] : made === "Error" ? ["rethrowWithContext"] : [`throw${made}`] };
  }
  const value = t.isExpressionStatement(node) ? node.expression : t.isReturnStatement(node) ? node.argument : undefined;
  const call = value && withoutCasts(t.isAwaitExpression(value) || t.isUnaryExpression(value) ? value.argument : value);
  if (t.isObjectExpression(call)) return { verb: "fail", names: ["toFailure", "toErrorResult"] };
  return call && isCall(call) ? callAction(movable, call) : undefined;
}

/** The names for what the catch mainly does, best first. None where that cannot be told. */
function plainNames(movable: MovableCatch): readonly string[] {
  const statements = nodesRunBy(movable.site.statement.handler.body).toSorted(byStart);
  const actions = statements.flatMap((node) => actionOf(movable, node) ?? []);
  const others = actions.filter((action) => action !== LOG);
  // What tells of the error says more than the tidying up around it.
  const main = others.findLast(({ names }) => names.length > 1) ?? others.at(-1);
  if (!main) return actions[0]?.names ?? [];
  return actions.includes(LOG) ? [`logAnd${capitalised(main.verb)}`] : main.names;
}

/** The ways to extend `name` by a word of the catch: `replyWith404Error`, `replyWithErrorAndCode`. */
function variantsOf({ site: { tree, statement } }: MovableCatch, name: string): string[] {
  const errors: readonly t.Node[] = usesOfCaught(tree, statement.handler);
  return descendantsOf(statement.handler.body).flatMap((node) => {
    if (t.isIdentifier(node)) return errors.includes(node) ? [] : `${name}And${capitalised(node.name)}`;
    const word = t.isStringLiteral(node) || t.isNumericLiteral(node) ? String(node.value) : "";
    if (!/^\w[\w -]{0,15}$/.test(word)) return [];
    return name.endsWith("Error") ? name.replace(/Error$/, `${capitalised(word)}Error`) : name + capitalised(word);
  });
}

/** The free names, best first. Where a `named` handler does much the same, the first says what sets this one apart. */
export function namesFor(movable: MovableCatch, named: ReadonlyMap<string, MovableCatch>): string[] {
  // Lint rules and compilers take any `use…` for a React hook.
  const isFree = (name: string): boolean =>
    movable.site.tree.named(name).length === 0 && !named.has(name) && !/^use[A-Z]/.test(name);
  return plainNames(movable).flatMap((name) => {
    const rival = named.get(name);
    if (!rival) return isFree(name) ? name : [];
    const common = new Set(variantsOf(rival, name));
    return variantsOf(movable, name).find((variant) => !common.has(variant) && isFree(variant)) ?? [];
  });
}
