import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import type { File } from "../handlers/file.ts";
import { isClass, readsOf, resolveFunction, variableOf } from "../syntax/bindings.ts";
import {
  callOf,
  closest,
  descendants,
  dottedName,
  keyName,
  lastName,
  methodName,
  parametersOf,
  rootOf,
  unwrap,
  withCasts,
  type Call,
  type Node,
} from "../syntax/nodes.ts";
import { COLLECTS } from "../../knowledge/words/cleanup-names.ts";

/** A property that is read from the value, or a method that is called on it. */
export interface Member {
  /** Empty where it is computed. */
  readonly name: string;
  readonly node: Node;
  readonly call?: Call;
}

/** What a file does with a value. Where it cannot tell two values apart, it gives the uses of both. */
export interface Uses {
  readonly members: Member[];
  /** The calls of other files' functions that are given it. */
  readonly takers: Call[];
  /** It is stored in an object or a collection that other code can reach. */
  isKept: boolean;
  /** It is returned, exported, or used in a way that is not followed. */
  leaves: boolean;
}

/** Says whether a call that the value takes part in, as receiver or argument, returns it. */
export type GivesBack = (call: Call, role: "receiver" | "argument") => boolean;

/** A name with more uses is taken to lead anywhere, which keeps the search linear. */
const MAX_USES = 100;

const ONLY_TESTS = /^(ExpressionStatement|(Unary|Binary)Expression|(If|While|DoWhile|For|ForIn)Statement|TSTypeQuery)$/;

const fields = new WeakMap<Node, Map<string, Node[]>>();

/** The places in its class that name the same field as `this.name`. */
function mentionsOf(field: Node, { sourceCode }: File): readonly Node[] | undefined {
  const owner = closest(field, isClass);
  if (!owner) return undefined;
  let index = fields.get(owner);
  if (!index) {
    fields.set(owner, (index = new Map<string, Node[]>()));
    for (const node of descendants(owner, sourceCode)) {
      if (node.type !== "MemberExpression" || node.object.type !== "ThisExpression") continue;
      const mentions = index.get(lastName(node));
      if (mentions) mentions.push(node);
      else index.set(lastName(node), [node]);
    }
  }
  return index.get(lastName(field));
}

/**
 * Follows a value, or a promise of it, through variables, fields, literals, `then` and this file's functions. It starts
 * from the expression that makes the value, or from the parameter that receives it.
 */
export function usesOf(start: { value: Node } | { parameter: Node }, file: File, givesBack?: GivesBack): Uses {
  const { sourceCode } = file;
  const uses: Uses = { members: [], takers: [], isKept: false, leaves: false };
  /** Each expression, with the number of literals that lie around the value in it. */
  const depths = new Map<Node, number>();

  function follow(node: Node, depth: number): void {
    if (!depths.has(node)) depths.set(node, depth);
  }

  function followAll(nodes: readonly Node[] | undefined, depth: number): void {
    if (!nodes || nodes.length > MAX_USES) uses.leaves = true;
    else for (const node of nodes) follow(node, depth);
  }

  function bindProperty(property: TSESTree.Property | TSESTree.RestElement, depth: number): void {
    if (property.type === "RestElement") uses.leaves = true;
    else if (depth > 0) bind(property.value, depth - 1);
    else uses.members.push({ name: keyName(property.key, property.computed) ?? "", node: property });
  }

  function bind(target: Node, depth: number): void {
    if (target.type === "AssignmentPattern") bind(target.left, depth);
    else if (target.type === "ObjectPattern") for (const item of target.properties) bindProperty(item, depth);
    else if (target.type === "ArrayPattern" && depth > 0) {
      for (const item of target.elements) if (item) bind(item, depth - 1);
    } else if (target.type === "MemberExpression") store(target, depth);
    else {
      const variable = variableOf(target, sourceCode);
      const isExported = variable?.defs[0]?.parent?.parent?.type === "ExportNamedDeclaration";
      followAll(
        isExported || !variable || variable.references.length > MAX_USES ? undefined : readsOf(variable),
        depth,
      );
    }
  }

  function store(target: TSESTree.MemberExpression, depth: number): void {
    if (target.object.type === "ThisExpression") {
      uses.isKept ||= target.property.type !== "PrivateIdentifier";
      return followAll(mentionsOf(target, file), depth);
    }
    const declared = variableOf(target.object, sourceCode)?.defs[0]?.node;
    const init = declared?.type === "VariableDeclarator" && declared.init ? unwrap(declared.init) : undefined;
    if (init?.type === "ObjectExpression" || init?.type === "ArrayExpression") bind(target.object, depth + 1);
    else uses.leaves = true;
  }

  function giveTo(callee: Node | undefined, index: number, depth: number): boolean {
    const fn = callee && resolveFunction(callee, sourceCode);
    const parameter = fn && parametersOf(fn)[index];
    if (parameter) bind(parameter, depth);
    return parameter !== undefined;
  }

  function readMember(member: TSESTree.MemberExpression, depth: number): void {
    const call = callOf(member);
    const name = lastName(member);
    if (call && PROMISE_METHODS.has(name)) {
      if (name !== "then") follow(call, depth);
      else if (!giveTo(call.arguments[0], 0, depth)) uses.takers.push(call);
    } else if (depth === 0) {
      uses.members.push({ name, node: member, call });
      if (call && givesBack?.(call, "receiver")) follow(call, 0);
    } else if (call) uses.leaves = true;
    else follow(member, depth - 1);
  }

  function pass(value: Node, call: Call, depth: number): void {
    if (dottedName(call.callee) === "Promise.all" || givesBack?.(call, "argument")) follow(call, depth);
    else if (giveTo(call.callee, (call.arguments as Node[]).indexOf(value), depth)) return;
    else if (COLLECTS.has(methodName(call)) && rootOf(call.callee).type !== "NewExpression") uses.isKept = true;
    else uses.takers.push(call);
  }

  function step(value: Node, depth: number): void {
    const parent = value.parent as Node;
    switch (parent.type) {
      case "AwaitExpression":
      case "LogicalExpression":
      case "Property":
        return follow(parent, depth);
      case "ConditionalExpression":
        return parent.test === value ? undefined : follow(parent, depth);
      case "ObjectExpression":
      case "ArrayExpression":
        return follow(parent, depth + 1);
      case "VariableDeclarator":
        return bind(parent.id, depth);
      case "AssignmentExpression":
        if (parent.right !== value) return;
        bind(parent.left, depth);
        return follow(parent, depth);
      case "MemberExpression":
        return parent.object === value ? readMember(parent, depth) : undefined;
      case "CallExpression":
      case "NewExpression":
        return pass(value, parent, depth);
      case "ArrowFunctionExpression":
        // Nothing reads what a listener returns.
        uses.leaves ||= !("parameter" in start && start.parameter.parent === parent);
        return;
      default:
        uses.leaves ||= !ONLY_TESTS.test(parent.type);
    }
  }

  if ("value" in start) follow(start.value, 0);
  else bind(start.parameter, 0);
  for (const [node, depth] of depths) if (!uses.leaves) step(withCasts(node), depth);
  return uses;
}

/** Whether no other file can see the value. */
export function staysHere({ takers, isKept, leaves }: Uses): boolean {
  return takers.length === 0 && !isKept && !leaves;
}
