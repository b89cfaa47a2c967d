import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { ERROR_NAME } from "../../knowledge/words/value-names.ts";
import { consumerOf, lastName, stringValue, type FunctionNode, type Node } from "./nodes.ts";

/** The nodes that rules start from. */
export interface Landmarks {
  /** Calls by the last name of what they call. */
  readonly calls: Map<string, TSESTree.CallExpression[]>;
  /** Every call, in the order of the walk. */
  readonly anyCalls: TSESTree.CallExpression[];
  readonly dynamicImports: TSESTree.ImportExpression[];
  readonly constructions: TSESTree.NewExpression[];
  /** Those that are `new Promise`, and those that are a statement of their own. */
  readonly promises: TSESTree.NewExpression[];
  readonly idleConstructions: TSESTree.NewExpression[];
  readonly asyncFunctions: FunctionNode[];
  /** Functions whose first parameter is named like an error. */
  readonly errorFirstFunctions: FunctionNode[];
  /** Functions that may be a promise's executor. */
  readonly executors: FunctionNode[];
  readonly tries: TSESTree.TryStatement[];
  readonly throws: TSESTree.ThrowStatement[];
  /** Assignments to a property, by its name or under `COMPUTED`. */
  readonly assignments: Map<string, TSESTree.AssignmentExpression[]>;
  /** The specifiers that the file imports or requires. */
  readonly modules: Set<string | undefined>;
}

/** Stands for the name of a property that is worked out. */
export const COMPUTED = "[]";

export function noLandmarks(): Landmarks {
  return {
    calls: new Map(),
    anyCalls: [],
    dynamicImports: [],
    constructions: [],
    promises: [],
    idleConstructions: [],
    asyncFunctions: [],
    errorFirstFunctions: [],
    executors: [],
    tries: [],
    throws: [],
    assignments: new Map(),
    modules: new Set(),
  };
}

/** The listeners that fill in the landmarks as the linter walks the file. */
export function collectInto(found: Landmarks): TSESLint.RuleListener {
  function addFunction(node: FunctionNode): void {
    if (node.async) found.asyncFunctions.push(node);
    const head = node.params[0];
    const second = node.params[1];
    const first = head?.type === "Identifier" && head.name === "this" ? second : head;
    if (first?.type === "Identifier" && ERROR_NAME.test(first.name)) found.errorFirstFunctions.push(node);
    if (second && consumerOf(node).type === "NewExpression") found.executors.push(node);
  }
  const addModule = ({ source }: { source: Node }): unknown => found.modules.add(stringValue(source));
  return {
    CallExpression(node) {
      const name = node.callee.type === "Super" ? "super" : lastName(node.callee);
      const named = found.calls.get(name);
      if (named) named.push(node);
      else found.calls.set(name, [node]);
      found.anyCalls.push(node);
      if (name === "require") found.modules.add(stringValue(node.arguments[0]));
    },
    AssignmentExpression(node) {
      const name = node.left.type === "MemberExpression" ? lastName(node.left) || COMPUTED : "";
      if (name && !found.assignments.get(name)?.push(node)) found.assignments.set(name, [node]);
    },
    NewExpression(node) {
      found.constructions.push(node);
      if (lastName(node.callee) === "Promise") found.promises.push(node);
      else if (node.parent.type === "ExpressionStatement") found.idleConstructions.push(node);
    },
    ArrowFunctionExpression: addFunction,
    FunctionDeclaration: addFunction,
    FunctionExpression: addFunction,
    ImportDeclaration: addModule,
    ImportExpression(node) {
      addModule(node);
      found.dynamicImports.push(node);
    },
    TSExternalModuleReference: ({ expression }) => addModule({ source: expression }),
    TryStatement: (node) => found.tries.push(node),
    ThrowStatement: (node) => found.throws.push(node),
  };
}

export function callsNamed({ calls }: Landmarks, names: Iterable<string>): TSESTree.CallExpression[] {
  const found: TSESTree.CallExpression[] = [];
  for (const name of names) {
    const named = calls.get(name);
    if (named) for (const call of named) found.push(call);
  }
  return found;
}

/** Every call, in source order. */
export function allCalls({ anyCalls }: Landmarks): TSESTree.CallExpression[] {
  return anyCalls;
}
