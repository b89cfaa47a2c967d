import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import {
  callOf,
  closest,
  consumerOf,
  contains,
  dottedName,
  isFunction,
  keyName,
  lastName,
  memberOf,
  methodName,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "./nodes.ts";
import { memoizeWeakly } from "./memoize.ts";

export type Variable = TSESLint.Scope.Variable;
export type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

/** Names that stand for one another can form a cycle, so following them stops here. */
export const MAX_ALIASES = 8;

export function findVariable(name: string, from: Node, sourceCode: SourceCode): Variable | undefined {
  for (let scope: TSESLint.Scope.Scope | null = sourceCode.getScope(from); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable) return variable;
  }
  return undefined;
}

/** The variable, declared in this file, that an expression names. */
export function variableOf(node: Node, sourceCode: SourceCode): Variable | undefined {
  const inner = unwrap(node);
  const variable = inner.type === "Identifier" ? findVariable(inner.name, inner, sourceCode) : undefined;
  return variable?.defs.length ? variable : undefined;
}

/** Whether an expression names a parameter of a function that is not inside `code`, as a caller's callback is. */
export function isParameterFromOutside(node: Node, code: Node, sourceCode: SourceCode): boolean {
  const definition = variableOf(node, sourceCode)?.defs[0];
  return definition?.type === "Parameter" && !contains(code, definition.node);
}

const reassigned = new WeakMap<Variable, boolean>();

export function isReassigned(variable: Variable): boolean {
  const answer = reassigned.get(variable) ?? variable.references.some((use) => use.isWrite() && !use.init);
  reassigned.set(variable, answer);
  return answer;
}

export function readsOf(variable: Variable): Node[] {
  return variable.references.filter((reference) => reference.isRead()).map((reference) => reference.identifier);
}

/** The variables that a declaration, parameter or assignment target binds. */
export function variablesIn(pattern: Node | null, sourceCode: SourceCode): Variable[] {
  switch (pattern?.type) {
    case "ObjectPattern":
      return pattern.properties.flatMap((property) => variablesIn(property, sourceCode));
    case "ArrayPattern":
      return pattern.elements.flatMap((element) => variablesIn(element, sourceCode));
    case "Property":
      return variablesIn(pattern.value, sourceCode);
    case "AssignmentPattern":
      return variablesIn(pattern.left, sourceCode);
    case "RestElement":
      return variablesIn(pattern.argument, sourceCode);
    default: {
      const variable = pattern && variableOf(pattern, sourceCode);
      return variable ? [variable] : [];
    }
  }
}

/** What an expression stands for, once names that are given a value only once are followed. */
export function resolve(node: Node, sourceCode: SourceCode): Node {
  node = unwrap(node);
  for (let step = 0; step < MAX_ALIASES; step += 1) {
    const variable = variableOf(node, sourceCode);
    const definition = variable?.defs.at(-1);
    if (!variable || !definition || isReassigned(variable)) break;
    if (definition.type === "FunctionName" || definition.type === "ClassName") return definition.node;
    if (definition.type !== "Variable" || variable.defs.length > 1) break;
    const { id, init } = definition.node;
    if (id.type !== "Identifier" || !init) break;
    node = unwrap(init);
  }
  return node;
}

export function isClass(node: Node): node is ClassNode {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

export function constructorOf(node: ClassNode): FunctionNode | undefined {
  for (const member of node.body.body) {
    if (member.type === "MethodDefinition" && member.kind === "constructor" && isFunction(member.value)) {
      return member.value;
    }
  }
  return undefined;
}

const methods = new WeakMap<Node, Map<string | undefined, FunctionNode>>();

/** `#save`, `[save]` and `save` are different members. */
export function memberKey(key: Node, computed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return keyName(key, computed) ?? (dottedName(key) ? `[${dottedName(key)}]` : undefined);
}

function methodsOf(body: TSESTree.ClassBody): ReadonlyMap<string | undefined, FunctionNode> {
  let found = methods.get(body);
  if (found) return found;
  methods.set(body, (found = new Map<string | undefined, FunctionNode>()));
  for (const item of body.body) {
    const isMethod = item.type === "PropertyDefinition" || (item.type === "MethodDefinition" && item.kind === "method");
    if (isMethod && isFunction(item.value)) found.set(memberKey(item.key, item.computed), item.value);
  }
  return found;
}

function ownMethod(member: TSESTree.MemberExpression): FunctionNode | undefined {
  const owner = closest(
    member,
    (node) => isClass(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression"),
  );
  const body = owner && (isClass(owner) ? owner.body : owner.parent?.parent);
  const key = memberKey(member.property, member.computed);
  return body?.type === "ClassBody" && key !== undefined ? methodsOf(body).get(key) : undefined;
}

/** The reads of an object's members, if it is written in place and nothing else is done with it, here or elsewhere. */
const memberReadsOf = memoizeWeakly((variable: Variable): TSESTree.MemberExpression[] | undefined => {
  const [definition, other] = variable.defs;
  if (definition?.type !== "Variable" || other || isReassigned(variable)) return undefined;
  if (definition.node.init?.type !== "ObjectExpression" || definition.parent.parent.type.startsWith("Export"))
    return undefined;
  const members = readsOf(variable).map(memberOf);
  return members.every((member) => member && lastName(member) && callOf(member))
    ? (members as TSESTree.MemberExpression[])
    : undefined;
});

function methodOfLiteral(member: TSESTree.MemberExpression, sourceCode: SourceCode): FunctionNode | undefined {
  const variable = variableOf(member.object, sourceCode);
  const object = variable && memberReadsOf(variable) && resolve(member.object, sourceCode);
  const last =
    object?.type === "ObjectExpression"
      ? object.properties.findLast((item) => item.type !== "Property" || lastName(item.key) === lastName(member))
      : undefined;
  return last?.type === "Property" && last.kind === "init" && !last.computed && isFunction(last.value)
    ? last.value
    : undefined;
}

/** The places that call a method of such an object, unless its other methods may do so too. */
export function mentionsOfMethod({ parent }: FunctionNode, sourceCode: SourceCode): Node[] | undefined {
  const holder = parent.type === "Property" ? parent.parent.parent : undefined;
  const variable = holder?.type === "VariableDeclarator" ? variableOf(holder.id, sourceCode) : undefined;
  const members = variable && memberReadsOf(variable);
  if (!members || parent.type !== "Property" || /\bthis\b/.test(sourceCode.getText(parent.parent))) return undefined;
  return members.filter((member) => lastName(member) === lastName(parent.key));
}

/** The function in this file that an expression stands for: inline, by name, or as a method, bound or not. */
export function resolveFunction(node: Node, sourceCode: SourceCode): FunctionNode | undefined {
  let value = resolve(node, sourceCode);
  if (value.type === "CallExpression" && methodName(value) === "bind" && value.arguments.length === 1) {
    value = resolve(receiverOf(value) ?? value, sourceCode);
  }
  if (value.type === "MemberExpression" && unwrap(value.object).type === "ThisExpression") return ownMethod(value);
  if (value.type === "MemberExpression") return methodOfLiteral(value, sourceCode);
  return isFunction(value) ? value : undefined;
}

/** The variable that a function is declared as, or is the first value of. */
export function variableHolding(fn: FunctionNode, sourceCode: SourceCode): Variable | undefined {
  const holder = fn.type === "FunctionDeclaration" ? fn : consumerOf(fn);
  const id = holder.type === "FunctionDeclaration" || holder.type === "VariableDeclarator" ? holder.id : null;
  return id ? variableOf(id, sourceCode) : undefined;
}

/** The expressions by which a function is passed on or called: its name where it has one, and else itself. */
export function mentionsOf(fn: FunctionNode, sourceCode: SourceCode): Node[] {
  const variable = variableHolding(fn, sourceCode);
  return variable ? readsOf(variable) : [fn];
}
