// Whether a catch means the same as a function outside its callback, and what it needs there.
import * as t from "@babel/types";
import { isEverNarrowed, isTypeChecked } from "../../common/safety/narrowing.ts";
import { returnedValuesIn } from "../../common/syntax/control-flow.ts";
import { childrenOf, isCall, soleStatement, withoutCasts } from "../../common/syntax/nodes.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { contains, endOf, startOf } from "../../common/syntax/ranges.ts";
import {
  bindingOf,
  changesAfter,
  isWritten,
  namesBoundBy,
  usesOfCaught,
  type Binding,
} from "../../common/syntax/scope.ts";
import type { Name, Tree } from "../../common/syntax/tree.ts";
import type { CallbackSite } from "../site.ts";

/** A variable of a function or block around the catch, which the catch reads. */
export interface Local {
  readonly binding: Binding;
  /** Its declaration as a parameter, if it can be passed before the try runs. */
  readonly parameter: string | undefined;
}

export interface MovableCatch {
  readonly site: CallbackSite;
  readonly locals: readonly Local[];
  /** The same for two catches that one handler can stand for. */
  readonly key: string;
}

const POSITIONAL_KEYS = new Set(["start", "end", "loc", "extra", "shorthand"]);

export function descendantsOf(node: t.Node): t.Node[] {
  return [node, ...childrenOf(node).flatMap(descendantsOf)];
}

function namesIn(tree: Tree, code: t.Node): Name[] {
  const names = descendantsOf(code).filter((node) => t.isIdentifier(node) || t.isJSXIdentifier(node));
  return names.filter((node) => tree.named(node.name, node).length > 0);
}

function belongsToItsFunction(node: t.Node): boolean {
  if (t.isIdentifier(node, { name: "arguments" }) || t.isJSXIdentifier(node, { name: "this" })) return true;
  if (t.isMetaProperty(node)) return node.meta.name === "new";
  return t.isThisExpression(node) || t.isTSThisType(node) || t.isSuper(node) || t.isPrivateName(node);
}

/** Whether something that the scope analysis does not follow may declare the name: a type parameter, or a function in a block. */
function mayBeDeclaredUnseen(tree: Tree, use: Name): boolean {
  const declaresType = (node: t.Node): boolean =>
    childrenOf(node).some(
      (child) => t.isTSTypeParameterDeclaration(child) && child.params.some(({ name }) => name === use.name),
    );
  const isInBlock = (node: t.Function): boolean => {
    const parent = tree.parentOf(node) as t.Node;
    return (
      t.isFunctionDeclaration(node) &&
      !t.isProgram(parent) &&
      !t.isExportDeclaration(parent) &&
      !t.isFunction(tree.parentOf(parent))
    );
  };
  return (
    tree.ancestorsOf(use).some((node) => (t.isFunction(node) || t.isClass(node)) && declaresType(node)) ||
    tree.functionsNamed(use.name).some(isInBlock)
  );
}

/** Whether the catch is strict code in a sloppy file, and does something for which that matters. */
function needsItsStrictness({ tree, statement }: CallbackSite, nodes: readonly t.Node[]): boolean {
  if (tree.program.sourceType === "module" || tree.program.directives.some(({ value }) => value.value === "use strict"))
    return false;
  const isStrict = (node: t.Node): boolean =>
    t.isClass(node) || (t.isBlockStatement(node) && node.directives.length > 0);
  const differs = (node: t.Node): boolean =>
    t.isAssignmentExpression(node) ||
    t.isUpdateExpression(node) ||
    t.isForXStatement(node) ||
    t.isUnaryExpression(node, { operator: "delete" }) ||
    t.isFunctionExpression(node) ||
    t.isFunctionDeclaration(node) ||
    t.isObjectMethod(node);
  return tree.ancestorsOf(statement).some(isStrict) && nodes.some(differs);
}

/** Whether the variable has, before the try starts, the value that it has in the catch. */
function isSettled({ tree, statement }: CallbackSite, binding: Binding): boolean {
  const { kind, scope, declaration } = binding;
  if (changesAfter(tree, binding, statement)) return false;
  const between = tree.ancestorsOf(statement, scope);
  if (kind === "parameter") {
    const body = t.isFunction(scope) || t.isCatchClause(scope) ? scope.body : undefined;
    return !!body && contains(body, statement) && tree.named("arguments", scope).length === 0;
  }
  if (kind !== "const" && kind !== "let") return kind === "function";
  return (
    endOf(declaration) <= startOf(statement) &&
    !t.isSwitchStatement(scope) &&
    !between.some((node) => t.isFunctionDeclaration(node))
  );
}

function parameterFor(site: CallbackSite, binding: Binding): string | undefined {
  const { tree } = site;
  const { id } = binding;
  if (!isSettled(site, binding)) return undefined;
  if (!isTypeScript(tree.path)) return id.name;
  if (!id.typeAnnotation || tree.commentsIn(id).length > 0 || /[\r\n]/.test(tree.textOf(id))) return undefined;
  const isLocal = (use: Name): boolean =>
    !t.isProgram(bindingOf(tree, use)?.scope ?? tree.program) || mayBeDeclaredUnseen(tree, use);
  if (namesIn(tree, id.typeAnnotation).some(isLocal) || descendantsOf(id).some(belongsToItsFunction)) return undefined;
  // An assertion or an initial value may have narrowed it, which only a compiler would see.
  const isWide = (node: t.Node): boolean => t.isTSUnionType(node) || t.isTSUnknownKeyword(node);
  if (!site.options.types && childrenOf(id.typeAnnotation).some(isWide)) return undefined;
  return id.optional ? undefined : tree.textOf(id);
}

/** `sendError(response, error)` is a handler that is written once already. A factory around it would add only a name. */
function onlyCallsHelper({ statement: { handler } }: CallbackSite, locals: readonly Local[]): boolean {
  const only = soleStatement(handler.body);
  const call = t.isExpressionStatement(only) ? only.expression : undefined;
  if (!t.isCallExpression(call) || !t.isIdentifier(call.callee) || locals.length === 0) return false;
  const { name } = call.callee;
  const isPlain = (node: t.Node): boolean => t.isIdentifier(node) || t.isMemberExpression(node) || t.isLiteral(node);
  return call.arguments.every(isPlain) && locals.every(({ binding }) => !t.isIdentifier(binding.id, { name }));
}

/** A catch that does nothing, or only gives a value, is as plain where it stands as a name would be. */
function isWorthAName({ statement: { handler } }: CallbackSite, nodes: readonly t.Node[]): boolean {
  const only = soleStatement(handler.body);
  const call = t.isReturnStatement(only) ? only.argument : undefined;
  const isNamedAlready =
    t.isCallExpression(call) &&
    t.isIdentifier(call.callee) &&
    call.arguments.length === 1 &&
    t.isIdentifier(call.arguments[0]);
  return !isNamedAlready && nodes.some((node) => isCall(node) || t.isObjectProperty(node));
}

/** Whether the catch may use what a class around it keeps private or protected. */
function mayNeedItsClass({ tree, statement }: CallbackSite): boolean {
  const classes = tree.ancestorsOf(statement).filter((node) => t.isClass(node));
  const members = classes.flatMap(({ body }) => body.body.flatMap((item) => [item, ...childrenOf(item)]));
  const hidden = members.flatMap((item) => {
    if (!("accessibility" in item) || !item.accessibility || item.accessibility === "public") return [];
    return t.isTSParameterProperty(item) ? namesBoundBy(item) : "key" in item ? [item.key] : [];
  });
  const own = [...hidden, ...classes.flatMap(({ id, superClass }) => [id, superClass])];
  const names = new Set(own.flatMap((node) => (t.isIdentifier(node) ? node.name : [])));
  return descendantsOf(statement.handler).some((node) => t.isIdentifier(node) && names.has(node.name));
}

/** Without a compiler, only values whose type does not depend on where they stand may move. */
function keepsTypes(site: CallbackSite): boolean {
  const { tree, statement, options } = site;
  if (options.types || !isTypeChecked(tree)) return true;
  if (mayNeedItsClass(site)) return false;
  return isTypeScript(tree.path) && returnedValuesIn(statement.handler).every((value) => isCall(withoutCasts(value)));
}

function shapeOf({ tree, statement: { handler } }: CallbackSite): string {
  const uses = new Set<unknown>(usesOfCaught(tree, handler));
  const parameter = t.isIdentifier(handler.param) ? uses.size > 0 && handler.param.typeAnnotation : handler.param;
  const comments = tree.commentsIn(handler).map(({ value }) => value);
  return JSON.stringify([parameter ?? false, handler.body, comments], (key, value: unknown) =>
    POSITIONAL_KEYS.has(key) ? undefined : uses.has(value) ? "the error" : value,
  );
}

export function movableCatchOf(site: CallbackSite): MovableCatch | undefined {
  const { tree, statement } = site;
  const { handler } = statement;
  const nodes = descendantsOf(handler);
  if (!isWorthAName(site, nodes) || !keepsTypes(site) || tree.named("eval").length > 0) return undefined;
  if (nodes.some(belongsToItsFunction) || needsItsStrictness(site, nodes)) return undefined;
  // Out of the callback, a site inside the catch would be left for a second run.
  if (nodes.some((node) => t.isTryStatement(node))) return undefined;
  // Its lines could not move with the code around them.
  if (tree.commentsIn(handler).some(({ value }) => /[\r\n]/.test(value))) return undefined;
  const free = namesIn(tree, handler).filter((use) => !contains(handler, bindingOf(tree, use)?.id ?? tree.program));
  if (free.some((use) => isWritten(tree, use) || mayBeDeclaredUnseen(tree, use))) return undefined;

  const bindings = new Set(free.flatMap((use) => bindingOf(tree, use) ?? []));
  if (!site.options.types && isTypeChecked(tree) && [...bindings].some((binding) => isEverNarrowed(tree, binding)))
    return undefined;
  const locals = [...bindings]
    .filter(({ scope }) => !t.isProgram(scope))
    .map((binding) => ({ binding, parameter: parameterFor(site, binding) }));
  if (onlyCallsHelper(site, locals)) return undefined;
  // A local that cannot be passed has to be the very same variable at each site.
  const identities = locals.map(({ binding, parameter }) => parameter ?? startOf(binding.id));
  return { site, locals, key: JSON.stringify([shapeOf(site), identities]) };
}
