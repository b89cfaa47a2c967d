// Which nodes open a scope, and what each scope declares.
import type { Node } from "../tree.ts";

export interface Definition {
  readonly type: string;
  readonly name: Node;
  readonly node: Node;
  readonly parent: Node | null;
}

type Define = (type: string, name: Node, node: Node, parent?: Node) => void;

export const child = (node: Node, key: string): Node | null | undefined => node[key] as Node | null | undefined;
const children = (node: Node | null | undefined, key: string): readonly Node[] => (node?.[key] ?? []) as Node[];

const isLexical = (head: Node | null | undefined): boolean =>
  head?.type === "VariableDeclaration" && head.kind !== "var";

/** The type of the innermost scope that a node opens, by ESLint's names. Those that can declare nothing are left out. */
export function scopeTypeOf(node: Node): string | undefined {
  switch (node.type) {
    case "BlockStatement":
      return node.parent?.params ? undefined : "block";
    case "ArrowFunctionExpression":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "TSDeclareFunction":
    case "TSEmptyBodyFunctionExpression":
      return "function";
    case "CatchClause":
      return "catch";
    case "ClassDeclaration":
    case "ClassExpression":
      return "class";
    case "ForStatement":
      return isLexical(child(node, "init")) ? "for" : undefined;
    case "ForInStatement":
    case "ForOfStatement":
      return isLexical(child(node, "left")) ? "for" : undefined;
    case "SwitchStatement":
      return "switch";
    case "StaticBlock":
      return "class-static-block";
    case "TSModuleDeclaration":
      return "tsModule";
    case "TSEnumDeclaration":
      return "tsEnum";
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      return node.typeParameters ? "type" : undefined;
    case "TSCallSignatureDeclaration":
    case "TSConstructorType":
    case "TSConstructSignatureDeclaration":
    case "TSFunctionType":
    case "TSMethodSignature":
      return "functionType";
    case "TSMappedType":
      return "mappedType";
    case "TSConditionalType":
      return "conditionalType";
    default:
      return undefined;
  }
}

/** The scopes that a `var` rises to. */
export const HOLDS_VARS = new Set(["module", "function", "class-static-block", "tsModule"]);

function namesIn(pattern: Node | null | undefined): Node[] {
  if (!pattern) return [];
  if (pattern.type === "Identifier") return [pattern];
  const { properties, elements, value, left, argument, parameter } = pattern;
  return ((properties ?? elements ?? [value ?? left ?? argument ?? parameter]) as Node[]).flatMap(namesIn);
}

const NAMED_DECLARATIONS = new Map([
  ["FunctionDeclaration", "FunctionName"],
  ["TSDeclareFunction", "FunctionName"],
  ["ClassDeclaration", "ClassName"],
  ["TSInterfaceDeclaration", "Type"],
  ["TSTypeAliasDeclaration", "Type"],
  ["TSEnumDeclaration", "TSEnumName"],
  ["TSModuleDeclaration", "TSModuleName"],
  ["TSImportEqualsDeclaration", "ImportBinding"],
]);

const STEP_KEYS = new Map(
  Object.entries({
    BlockStatement: ["body"],
    CatchClause: ["body"],
    DoWhileStatement: ["body"],
    ExportDefaultDeclaration: ["declaration"],
    ExportNamedDeclaration: ["declaration"],
    ForInStatement: ["left", "body"],
    ForOfStatement: ["left", "body"],
    ForStatement: ["init", "body"],
    IfStatement: ["consequent", "alternate"],
    LabeledStatement: ["body"],
    Program: ["body"],
    StaticBlock: ["body"],
    SwitchCase: ["consequent"],
    SwitchStatement: ["cases"],
    TryStatement: ["block", "handler", "finalizer"],
    TSModuleBlock: ["body"],
    WhileStatement: ["body"],
    WithStatement: ["body"],
  }),
);

/** Defines what the statements in a node declare: the `var`s at any depth, and the others until a scope opens. */
function defineInside(holder: Node, takesVars: boolean, takesOthers: boolean, define: Define): void {
  for (const key of STEP_KEYS.get(holder.type) ?? []) {
    const steps = holder[key] as Node | Node[] | null;
    if (Array.isArray(steps)) for (const step of steps) defineBy(step, takesVars, takesOthers, define);
    else if (steps) defineBy(steps, takesVars, takesOthers, define);
  }
}

function defineBy(step: Node, takesVars: boolean, takesOthers: boolean, define: Define): void {
  const { type } = step;
  if (type === "VariableDeclaration") {
    if (!(step.kind === "var" ? takesVars : takesOthers)) return;
    for (const declarator of children(step, "declarations"))
      for (const name of namesIn(child(declarator, "id"))) define("Variable", name, declarator, step);
  } else if (STEP_KEYS.has(type)) {
    const isSameScope = takesOthers && !scopeTypeOf(step);
    if (takesVars || isSameScope) defineInside(step, takesVars, isSameScope, define);
  } else if (takesOthers) {
    const kind = NAMED_DECLARATIONS.get(type);
    const id = kind && step.kind !== "global" ? child(step, "id") : undefined;
    if (kind && id?.type === "Identifier") define(kind, id, step, kind === "ImportBinding" ? step : undefined);
    if (type !== "ImportDeclaration") return;
    for (const specifier of children(step, "specifiers"))
      define("ImportBinding", specifier.local as Node, specifier, step);
  }
}

/** The `infer`s of a condition, but for those of a condition inside it. */
function defineInferred(node: Node, keysOf: (node: Node) => readonly string[], define: Define): void {
  if (node.type === "TSInferType")
    define("Type", (node.typeParameter as Node).name as Node, node.typeParameter as Node);
  if (node.type === "TSConditionalType") return;
  for (const inner of keysOf(node).flatMap((key) => node[key] as Node | null))
    if (inner) defineInferred(inner, keysOf, define);
}

/** Calls `define` for each name that a scope declares, in the order of ESLint's own analysis. */
export function defineAll(type: string, block: Node, keysOf: (node: Node) => readonly string[], define: Define): void {
  if (type === "global") return;
  const id = child(block, "id");
  if (type === "function-expression-name") return define("FunctionName", id as Node, block);
  if (type === "catch") return namesIn(child(block, "param")).forEach((name) => define("CatchClause", name, block));
  if (type === "mappedType") return define("Type", block.key as Node, block);
  if (type === "conditionalType") return defineInferred(block.extendsType as Node, keysOf, define);
  if (type === "class" && id) define("ClassName", id, block);
  if (type === "tsEnum")
    for (const member of children(child(block, "body"), "members"))
      define("TSEnumMemberName", member.id as Node, member);
  for (const parameter of children(block, "params"))
    for (const name of namesIn(parameter)) define("Parameter", name, block);
  for (const parameter of children(child(block, "typeParameters"), "params"))
    define("Type", parameter.name as Node, parameter);
  const holder = STEP_KEYS.has(block.type) ? block : child(block, "body");
  if (holder) defineInside(holder, HOLDS_VARS.has(type), true, define);
}
