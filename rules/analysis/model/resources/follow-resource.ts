import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { COLLECTS } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../handlers/file.ts";
import { constructorOf, isClass, MAX_ALIASES, readsOf, variableOf } from "../syntax/bindings.ts";
import { memoizeWeakly } from "../syntax/memoize.ts";
import {
  callOf,
  callTaking,
  closest,
  descendants,
  dottedName,
  isFunction,
  keyName,
  lastName,
  methodName,
  parametersOf,
  rootOf,
  unwrap,
  withCasts,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { baseClassOf, valueOf } from "../values/value-of.ts";
import type { Place } from "../values/value.ts";

/** A property that is read from the value, or a method that is called on it. */
export interface Member extends Place {
  /** Empty where it is computed. */
  readonly name: string;
  readonly call?: Call;
}

/** What the project does with a value. Where it cannot tell two values apart, it gives the uses of both. */
export interface Uses {
  readonly members: Member[];
  /** The calls that are given it, of functions that cannot be read. */
  readonly takers: Place<Call>[];
  /** The public fields that hold it, by name. */
  readonly fields: { readonly name: string; readonly file: File }[];
  readonly exportedBy: File[];
  /** It is put in a collection. */
  isCollected: boolean;
  /** It is returned, or used in a way that is not followed. The other uses may then be incomplete. */
  leaves: boolean;
}

/** The expression that makes a value, or the parameter that receives it. */
export type Start = { readonly value: Node } | { readonly parameter: Node };

export interface Route {
  /** Says whether a call that the value takes part in, as receiver or argument, returns it. */
  readonly givesBack?: (call: Call, role: "receiver" | "argument") => boolean;
  /** The one call to go on from, for each function that returns the value. */
  readonly callers?: ReadonlyMap<Node, Place>;
}

/** A name with more uses is taken to lead anywhere, which keeps the search linear. */
const MAX_USES = 100;
const MAX_FILES = 6;

const ONLY_TESTS = /^(ExpressionStatement|(Unary|Binary)Expression|(If|While|DoWhile|For|ForIn)Statement|TSTypeQuery)$/;

/** The places in a class or a file that name each property, of `this` or of what may stand for it. */
const propertiesIn = memoizeWeakly((owner: Node, sourceCode: SourceCode) => {
  const index = new Map<string, Node[]>();
  for (const node of descendants(owner, sourceCode)) {
    const isPattern = node.type === "Property" && node.parent.type === "ObjectPattern";
    if (node.type !== "MemberExpression" && !isPattern) continue;
    const name = isPattern ? (keyName(node.key, node.computed) ?? "") : lastName(node);
    if (!index.get(name)?.push(node)) index.set(name, [node]);
  }
  return index;
});

function isListener(fn: Node | undefined): boolean {
  const taker = fn && callTaking(fn);
  return taker !== undefined && LISTENER_METHODS.has(methodName(taker));
}

/** The function of the project that is given a call's arguments. */
export function receiverOfArguments(callee: Node | undefined, file: File): Place<FunctionNode> | undefined {
  const value = valueOf(callee, file);
  if (value?.kind !== "class") return value?.kind === "function" ? value : undefined;
  const node = constructorOf(value.node);
  return node && { node, file: value.file };
}

/** Follows a value, or a promise of it, through variables, fields, literals, `then` and the project's functions. */
export function usesOf(start: Start, startFile: File, { givesBack, callers }: Route = {}): Uses {
  const uses: Uses = { members: [], takers: [], fields: [], exportedBy: [], isCollected: false, leaves: false };
  /** Each expression, with the number of literals that lie around the value in it. */
  const reached = new Map<Node, { readonly depth: number; readonly file: File }>();
  const files = new Set<File>();

  function follow(node: Node, depth: number, file: File): void {
    if (!reached.has(node)) reached.set(node, { depth, file });
    uses.leaves ||= files.add(file).size > MAX_FILES;
  }

  function followAll(nodes: readonly Node[] | undefined, depth: number, file: File): void {
    if (!nodes || nodes.length > MAX_USES) uses.leaves = true;
    else for (const node of nodes) follow(node, depth, file);
  }

  function bindProperty(property: TSESTree.Property | TSESTree.RestElement, depth: number, file: File): void {
    if (property.type === "RestElement") uses.leaves = true;
    else if (depth > 0) bind(property.value, depth - 1, file);
    else uses.members.push({ name: keyName(property.key, property.computed) ?? "", node: property, file });
  }

  function bind(target: Node, depth: number, file: File): void {
    if (target.type === "AssignmentPattern") bind(target.left, depth, file);
    else if (target.type === "ObjectPattern") for (const item of target.properties) bindProperty(item, depth, file);
    else if (target.type === "ArrayPattern" && depth > 0) {
      for (const item of target.elements) if (item) bind(item, depth - 1, file);
    } else if (target.type === "MemberExpression") store(target, depth, file);
    else if (target.type === "TSParameterProperty") {
      keepInField(lastName(target.parameter), target, depth, file);
      bind(target.parameter, depth, file);
    } else {
      const variable = variableOf(target, file.sourceCode);
      if (variable?.defs[0]?.parent?.parent?.type === "ExportNamedDeclaration") uses.exportedBy.push(file);
      followAll(!variable || variable.references.length > MAX_USES ? undefined : readsOf(variable), depth, file);
    }
  }

  function keepInField(name: string, site: Node, depth: number, file: File): void {
    const key = site.type === "MemberExpression" ? site.property : "key" in site ? site.key : undefined;
    const isPrivate =
      key?.type === "PrivateIdentifier" || ("accessibility" in site && site.accessibility === "private");
    if (!isPrivate) uses.fields.push({ name, file });
    const owner = closest(site, isClass);
    followField(name, { node: owner ?? file.sourceCode.ast, file }, depth);
    // The methods of a base class run on the same object.
    let base = owner && !isPrivate ? baseClassOf({ node: owner, file }) : undefined;
    for (let step = 0; base?.kind === "class" && step < MAX_ALIASES; step += 1, base = baseClassOf(base))
      followField(name, base, depth);
  }

  function followField(name: string, { node: owner, file }: Place, depth: number): void {
    const mentions = propertiesIn(owner, file.sourceCode).get(name) ?? [];
    if (!name || mentions.length > MAX_USES) uses.leaves = true;
    else
      for (const mention of mentions) {
        if (mention.type === "Property") bind(mention.value, depth, file);
        else follow(mention, depth, file);
      }
  }

  function store(target: TSESTree.MemberExpression, depth: number, file: File): void {
    if (target.object.type === "ThisExpression") return keepInField(lastName(target), target, depth, file);
    if (/^(module\.)?exports\b/.test(dottedName(target))) {
      uses.exportedBy.push(file);
      return keepInField(lastName(target), target, depth, file);
    }
    const declared = variableOf(target.object, file.sourceCode)?.defs[0]?.node;
    const init = declared?.type === "VariableDeclarator" && declared.init ? unwrap(declared.init) : undefined;
    if (init?.type === "ObjectExpression" || init?.type === "ArrayExpression") bind(target.object, depth + 1, file);
    else uses.leaves = true;
  }

  function giveTo(callee: Node | undefined, index: number, depth: number, file: File): boolean {
    const fn = receiverOfArguments(callee, file);
    const parameter = fn && parametersOf(fn.node)[index];
    if (parameter) bind(parameter, depth, fn.file);
    return parameter !== undefined;
  }

  function readMember(member: TSESTree.MemberExpression, depth: number, file: File): void {
    const call = callOf(member);
    const name = lastName(member);
    if (call && PROMISE_METHODS.has(name)) {
      if (name !== "then") follow(call, depth, file);
      else if (!giveTo(call.arguments[0], 0, depth, file)) uses.takers.push({ node: call, file });
    } else if (depth === 0) {
      uses.members.push({ name, node: member, call, file });
      if (call && givesBack?.(call, "receiver")) follow(call, 0, file);
    } else if (call) uses.leaves = true;
    else follow(member, depth - 1, file);
  }

  function pass(value: Node, call: Call, depth: number, file: File): void {
    if (dottedName(call.callee) === "Promise.all" || givesBack?.(call, "argument")) follow(call, depth, file);
    else if (giveTo(call.callee, (call.arguments as Node[]).indexOf(value), depth, file)) return;
    else if (COLLECTS.has(methodName(call)) && rootOf(call.callee).type !== "NewExpression") uses.isCollected = true;
    else uses.takers.push({ node: call, file });
  }

  function giveBack(fn: Node | undefined, depth: number): void {
    const caller = fn && callers?.get(fn);
    if (caller) follow(caller.node, depth, caller.file);
    // Nothing reads what a listener returns.
    else uses.leaves ||= !("parameter" in start && start.parameter.parent === fn) && !isListener(fn);
  }

  function step(value: Node, depth: number, file: File): void {
    const parent = value.parent as Node;
    switch (parent.type) {
      case "AwaitExpression":
      case "LogicalExpression":
      case "Property":
        return follow(parent, depth, file);
      case "ConditionalExpression":
        return parent.test === value ? undefined : follow(parent, depth, file);
      case "ObjectExpression":
      case "ArrayExpression":
        return follow(parent, depth + 1, file);
      case "VariableDeclarator":
        return bind(parent.id, depth, file);
      case "PropertyDefinition":
        return keepInField(keyName(parent.key, parent.computed) ?? "", parent, depth, file);
      case "AssignmentExpression":
        if (parent.right !== value) return;
        bind(parent.left, depth, file);
        return follow(parent, depth, file);
      case "MemberExpression":
        return parent.object === value ? readMember(parent, depth, file) : undefined;
      case "CallExpression":
      case "NewExpression":
        return pass(value, parent, depth, file);
      case "ArrowFunctionExpression":
        return giveBack(parent, depth);
      case "ReturnStatement":
        return giveBack(closest(parent, isFunction), depth);
      case "ExportDefaultDeclaration":
      case "ExportSpecifier":
        return void uses.exportedBy.push(file);
      default:
        uses.leaves ||= !ONLY_TESTS.test(parent.type);
    }
  }

  if ("value" in start) follow(start.value, 0, startFile);
  else bind(start.parameter, 0, startFile);
  for (const [node, { depth, file }] of reached) if (!uses.leaves) step(withCasts(node), depth, file);
  return uses;
}

/** Where to start following what a member holds. */
export function startAt({ node }: Member): Start {
  return node.type === "Property" ? { parameter: node.value } : { value: node };
}

/** Whether these are all the uses that there can be. */
export function areAllUses({ takers, fields, exportedBy, isCollected, leaves }: Uses): boolean {
  return takers.length + fields.length + exportedBy.length === 0 && !isCollected && !leaves;
}
