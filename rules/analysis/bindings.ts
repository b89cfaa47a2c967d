import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import {
  closest,
  isFunction,
  keyName,
  lastName,
  methodName,
  receiverOf,
  stringValue,
  unwrap,
  unwrapAwait,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "./ast.ts";

export type Variable = TSESLint.Scope.Variable;
export type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

export interface Import {
  /** The specifier, without `node:`. */
  readonly module: string;
  /** The dotted path of the export; empty for the module itself and its default export. */
  readonly name: string;
}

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

function methodsOf(body: TSESTree.ClassBody): ReadonlyMap<string | undefined, FunctionNode> {
  let found = methods.get(body);
  if (found) return found;
  methods.set(body, (found = new Map<string | undefined, FunctionNode>()));
  for (const item of body.body) {
    const isMethod = item.type === "PropertyDefinition" || (item.type === "MethodDefinition" && item.kind === "method");
    if (isMethod && isFunction(item.value)) found.set(keyName(item.key, item.computed), item.value);
  }
  return found;
}

function ownMethod(member: TSESTree.MemberExpression): FunctionNode | undefined {
  const owner = closest(
    member,
    (node) => isClass(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression"),
  );
  const body = owner && (isClass(owner) ? owner.body : owner.parent?.parent);
  if (body?.type !== "ClassBody") return undefined;
  return methodsOf(body).get(lastName(member));
}

/** The function in this file that an expression stands for: inline, by name, or as `this.method`, bound or not. */
export function resolveFunction(node: Node, sourceCode: SourceCode): FunctionNode | undefined {
  let value = resolve(node, sourceCode);
  if (value.type === "CallExpression" && methodName(value) === "bind" && value.arguments.length === 1) {
    value = resolve(receiverOf(value) ?? value, sourceCode);
  }
  if (value.type === "MemberExpression" && value.object.type === "ThisExpression") return ownMethod(value);
  return isFunction(value) ? value : undefined;
}

function wholeModule(specifier: Node | undefined): Import | undefined {
  const module = stringValue(specifier)?.replace(/^node:/, "");
  return module === undefined ? undefined : { module, name: "" };
}

function exportOf(parent: Import | undefined, name: string | undefined): Import | undefined {
  if (!parent || !name) return undefined;
  if (name === "default") return parent;
  return { module: parent.module, name: parent.name ? `${parent.name}.${name}` : name };
}

/** Where an expression is imported from, by `import`, `import()` or `require`, under any name. */
export function importOf(node: Node, sourceCode: SourceCode, depth = 0): Import | undefined {
  const inner = unwrapAwait(node);
  if (inner.type === "MemberExpression") return exportOf(importOf(inner.object, sourceCode, depth), lastName(inner));
  if (inner.type === "ImportExpression") return wholeModule(inner.source);
  if (inner.type === "CallExpression") {
    return lastName(inner.callee) === "require" ? wholeModule(inner.arguments[0]) : undefined;
  }
  const definition = depth < MAX_ALIASES ? variableOf(inner, sourceCode)?.defs[0] : undefined;
  const declared: Node | undefined = definition?.node;
  switch (declared?.type) {
    case "TSImportEqualsDeclaration":
      return declared.moduleReference.type === "TSExternalModuleReference"
        ? wholeModule(declared.moduleReference.expression)
        : undefined;
    case "ImportSpecifier":
      return exportOf(wholeModule(declared.parent.source ?? undefined), keyName(declared.imported, false));
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return wholeModule(declared.parent.source);
    case "VariableDeclarator": {
      const source = declared.init ? importOf(declared.init, sourceCode, depth + 1) : undefined;
      if (declared.id.type === "Identifier") return source;
      const property = definition?.name.parent;
      if (property?.type !== "Property" || property.parent !== declared.id) return undefined;
      return exportOf(source, keyName(property.key, property.computed));
    }
    default:
      return undefined;
  }
}
