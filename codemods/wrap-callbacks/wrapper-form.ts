// `(x) => { try … catch … }` becomes `withCatch((x) => …, (error, x) => …)`.
import * as t from "@babel/types";
import { keep, replace, type Rewrite } from "../common/output/rewrite.ts";
import { isTypeChecked } from "../common/safety/narrowing.ts";
import { contains, startOf } from "../common/syntax/ranges.ts";
import { bindingOf, bindingsIn, isReassigned, usesOf, type Binding } from "../common/syntax/scope.ts";
import { childrenOf } from "../common/syntax/nodes.ts";
import { fallbackOf, translationOf } from "./catch-shapes.ts";
import { asyncKeywordOf, guardedOf } from "./guarded.ts";
import { handlersOf, handlersWith } from "./handler.ts";
import { layOutCall, type Argument } from "./layout.ts";
import { ignoresResult, isOnlyCalled } from "./receivers.ts";
import type { CallbackSite } from "./site.ts";

function isUsedIn({ tree }: CallbackSite, parameter: Binding, code: t.Node | null | undefined): boolean {
  return !!code && usesOf(parameter, tree).some((use) => contains(code, use));
}

/** Whether `node` has a `this` or `new.target` that belongs to the function around it. */
function readsCallState(node: t.Node, wanted: (node: t.Node) => boolean): boolean {
  if (t.isFunctionExpression(node) || t.isFunctionDeclaration(node)) return false;
  return wanted(node) || childrenOf(node).some((child) => readsCallState(child, wanted));
}

/** A default or a pattern can throw, and would now do so inside the wrapper. */
function plainParametersOf({ tree, owner }: CallbackSite): Binding[] | undefined {
  const bindings = owner.params.map((node) => (t.isIdentifier(node) ? bindingOf(tree, node) : undefined));
  const isOwn = (binding: Binding | undefined, index: number): binding is Binding =>
    binding?.id === owner.params[index] && binding?.id.name !== "this";
  return bindings.every(isOwn) ? bindings : undefined;
}

/** What the inline form keeps and a wrapped callback would lose or change. */
const NEEDS_INLINE_FORM: readonly ((site: CallbackSite, parameters: readonly Binding[]) => boolean)[] = [
  // The function's own name.
  ({ owner }) => t.isFunctionExpression(owner) && !!owner.id,
  // A directive would not reach the handler.
  ({ owner }) => t.isBlockStatement(owner.body) && owner.body.directives.length > 0,
  // An async wrapper would see rejections that a try with no await does not.
  ({ owner, isAsync }) => owner.async === true && !isAsync,
  // The handler is a function of its own, with the arguments as they were passed.
  ({ tree, owner, statement }) =>
    t.isFunctionExpression(owner) &&
    (tree.named("arguments", owner).length > 0 ||
      readsCallState(statement, t.isMetaProperty) ||
      readsCallState(
        statement.handler,
        (node) => t.isThisExpression(node) || t.isJSXIdentifier(node, { name: "this" }),
      )),
  (site, parameters) =>
    parameters.some((item) => isUsedIn(site, item, site.statement.handler) && isReassigned(item, site.tree)),
  // The handler's first parameter cannot read those that follow it.
  (site, parameters) => parameters.some((item) => isUsedIn(site, item, site.statement.handler.param)),
  // A block may declare a parameter's name again; a function's body may not.
  ({ statement }, parameters) => parameters.some(({ id }) => bindingsIn(statement.block).has(id.name)),
  // A parameter that only the catch reads would be left unused.
  (site, parameters) => {
    const last = parameters.findLast((item) => usesOf(item, site.tree).length > 0);
    return last !== undefined && !isUsedIn(site, last, site.statement.block);
  },
  // These types describe the whole callback, not its try block.
  ({ owner }) => !!owner.returnType || !!owner.typeParameters,
  // Its lines could not move with the code around them.
  ({ tree, statement }) => tree.commentsIn(statement).some(({ value }) => /[\r\n]/.test(value)),
];

/** The callback's parameters as the handler lists them: up to the last that it reads. */
function handlerParameters(site: CallbackSite, parameters: readonly Binding[]): string[] {
  const { handler } = site.statement;
  const count = parameters.findLastIndex((item) => isUsedIn(site, item, handler)) + 1;
  const names: string[] = [];
  for (const parameter of parameters.slice(0, count)) {
    let name = parameter.id.name;
    if (!isUsedIn(site, parameter, handler)) {
      name = name.replace(/^_?/, "_");
      while (site.tree.named(name, handler).length > 0 || names.includes(name)) name += "_";
    }
    names.push(name);
  }
  return names;
}

/** The callback, ready to be wrapped. */
export interface Wrappable {
  /** The parameters that its catch needs as a handler. */
  readonly names: readonly string[];
  /** The indentation that the blocks lose. */
  readonly dedent: number;
  readonly wrapWith: (wrapper: string, handler: Argument) => Rewrite;
}

export function wrappableOf(site: CallbackSite): Wrappable | undefined {
  const { tree, owner, statement, isAsync, options } = site;
  const parameters = site.isWholeBody && isOnlyCalled(site) ? plainParametersOf(site) : undefined;
  if (!parameters || NEEDS_INLINE_FORM.some((applies) => applies(site, parameters))) return undefined;
  const names = handlerParameters(site, parameters);
  // Whether the handler's parameters get their types through the wrapper is for a compiler to say.
  if (names.length > 0 && isTypeChecked(tree) && !options.types) return undefined;

  const dedent = Math.max(0, tree.indentOf(statement).length - tree.indentOf(owner.body, "end").length);
  const { body, leaksValue, isAsync: staysAsync } = guardedOf(site, dedent);
  if (leaksValue && !ignoresResult(site)) return undefined;
  const keyword = staysAsync ? "" : asyncKeywordOf(tree, owner);
  const guarded: Argument = {
    head: [keep({ start: startOf(owner) + keyword.length, end: startOf(owner.body) })],
    body: t.isArrowFunctionExpression(owner) ? body : { braced: body.braced },
  };
  const wrapWith = (wrapper: string, handler: Argument): Rewrite =>
    replace(owner, layOutCall(site, owner, [{ runtime: isAsync ? `${wrapper}Async` : wrapper }], guarded, handler));
  return { names, dedent, wrapWith };
}

export function wrapperForms(site: CallbackSite): Rewrite[] {
  const wrappable = wrappableOf(site);
  // A handler that lists the parameters again, by position, is short but easy to get wrong.
  if (!wrappable || (site.options.shorter && wrappable.names.length > 0)) return [];
  const { names, dedent, wrapWith } = wrappable;
  const fallback = fallbackOf(site.tree, site.statement.handler);
  const translation = translationOf(site.tree, site.statement.handler, dedent);
  return [
    ...(fallback ? [wrapWith("withFallback", { head: [fallback] })] : []),
    ...(translation ? handlersWith(site, translation, names) : []).map((handler) => wrapWith("withRethrow", handler)),
    ...handlersOf(site, names, dedent).map((handler) => wrapWith("withCatch", handler)),
  ];
}
