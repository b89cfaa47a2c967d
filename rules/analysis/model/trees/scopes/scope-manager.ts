// ESLint's scopes, each worked out when it is asked about. eslint-scope and typescript-eslint analyse a whole file at
// once, which took a fifth of a run, though the rules ask about few of its names. A test compares this with both.
import { countWhile } from "../lines.ts";
import { oxc } from "../oxc.ts";
import type { Node, Tree } from "../tree.ts";
import { defineAll, HOLDS_VARS, scopeTypeOf, type Definition } from "./declarations.ts";
import { usesOf, type Use } from "./uses.ts";

const keysOf = ({ type }: Node): readonly string[] => oxc().visitorKeys[type] ?? [];

const isWithin = (node: Node, outer: Node): boolean => outer.start <= node.start && node.end <= outer.end;

class Reference {
  readonly identifier: Node;
  readonly resolved: Variable | null;
  readonly writeExpr: Use["writeExpr"];
  readonly init: Use["init"];
  readonly #use: Use;

  constructor(identifier: Node, resolved: Variable | null, use: Use) {
    this.identifier = identifier;
    this.resolved = resolved;
    this.writeExpr = use.writeExpr;
    this.init = use.init;
    this.#use = use;
  }

  isRead(): boolean {
    return this.#use.reads;
  }

  isWrite(): boolean {
    return this.#use.writes;
  }
}

class Variable {
  readonly name: string;
  readonly scope: Scope;
  readonly defs: Definition[] = [];
  readonly identifiers: Node[] = [];
  #references: Reference[] | undefined;

  constructor(name: string, scope: Scope) {
    this.name = name;
    this.scope = scope;
  }

  get references(): Reference[] {
    const { manager, block } = this.scope;
    return (this.#references ??= manager.referencesIn(block, this.name).filter(({ resolved }) => resolved === this));
  }
}

const ONLY_VALUES = new Set(["Variable", "Parameter", "FunctionName", "CatchClause"]);

/** Whether a name is written inside a scope's node, but is evaluated before the scope opens. */
function comesBefore(name: Node, { type, block }: Scope): boolean {
  if (type === "switch") return isWithin(name, block.discriminant as Node);
  const isDecorating = ({ decorators }: Node): boolean =>
    (decorators as Node[] | undefined)?.some((one) => isWithin(name, one)) === true;
  return type === "class" ? isDecorating(block) : (block.params as Node[] | undefined)?.some(isDecorating) === true;
}

/** Whether a use can mean a variable that a scope around it declares. */
function canMean(name: Node, { names }: Use, { defs, scope }: Variable): boolean {
  const { type, block } = scope;
  if (names === "type" && defs.length > 0 && defs.every((def) => ONLY_VALUES.has(def.type))) return false;
  if (names === "value" && defs.length > 0 && defs.every((def) => def.type === "Type")) return false;
  if (comesBefore(name, scope)) return false;
  if (type === "conditionalType") return !isWithin(name, block.falseType as Node);
  // A parameter's default does not see the body's variables.
  const start = type === "function" && block.parent ? ((block.body as Node | null)?.start ?? -1) : -1;
  return name.start >= start || defs.length === 0 || defs.some((def) => def.name.start < start);
}

class Scope {
  readonly manager: ScopeManager;
  readonly type: string;
  readonly block: Node;
  readonly upper: Scope | null;
  #set: Map<string, Variable> | undefined;
  #declared: Map<Node | null, Set<Variable>> | undefined;

  constructor(manager: ScopeManager, type: string, block: Node, upper: Scope | null) {
    this.manager = manager;
    this.type = type;
    this.block = block;
    this.upper = upper;
  }

  get set(): Map<string, Variable> {
    if (this.#set) return this.#set;
    const { type, block } = this;
    const set = (this.#set = new Map<string, Variable>());
    if (type === "function" && block.type !== "ArrowFunctionExpression")
      set.set("arguments", new Variable("arguments", this));
    defineAll(type, block, keysOf, (kind, name, node, parent) => {
      // An enum's member may be named by a string.
      const text = (name.name ?? name.value) as string;
      let variable = set.get(text);
      if (!variable) set.set(text, (variable = new Variable(text, this)));
      variable.defs.push({ type: kind, name, node, parent: parent ?? null });
      if (name.type === "Identifier") variable.identifiers.push(name);
    });
    return set;
  }

  get variables(): Variable[] {
    return [...this.set.values()];
  }

  /** The references in this scope and in those inside it to names that none of them declares. */
  get through(): Reference[] {
    const isInside = (scope: Scope | null | undefined): boolean => !!scope && (scope === this || isInside(scope.upper));
    return this.manager
      .referencesIn(this.block)
      .filter(({ identifier, resolved }) => !isInside(resolved?.scope) && !comesBefore(identifier, this));
  }

  declaredBy(declaration: Node): Variable[] {
    if (!this.#declared) {
      const declared = (this.#declared = new Map<Node | null, Set<Variable>>());
      for (const variable of this.set.values())
        for (const def of variable.defs)
          for (const key of [def.node, def.parent])
            declared.set(key, (declared.get(key) ?? new Set<Variable>()).add(variable));
    }
    return [...(this.#declared.get(declaration) ?? [])];
  }
}

/** There are no variables for built-in globals, which have no definition to read. */
export class ScopeManager {
  readonly #tree: Tree;
  /** The innermost scope that each node opens. */
  readonly #opened = new Map<Node, Scope>();
  /** In source order: all of them, and those of each name. */
  #identifiers: { readonly all: Node[]; readonly byName: Map<unknown, Node[]> } | undefined;

  constructor(tree: Tree) {
    this.#tree = tree;
    const { program, sourceType } = tree;
    const global = new Scope(this, "global", program, null);
    this.#opened.set(program, new Scope(this, sourceType === "module" ? "module" : "function", program, global));
  }

  /** The innermost scope that a node opens or is in. */
  scopeAround(from: Node): Scope {
    let node = from;
    let type: string | undefined;
    while (!(type = scopeTypeOf(node)) && node.parent) node = node.parent;
    let scope = this.#opened.get(node);
    if (scope) return scope;
    let upper = this.scopeAround(node.parent as Node);
    if (node.type === "FunctionExpression" && node.id) upper = new Scope(this, "function-expression-name", node, upper);
    this.#opened.set(node, (scope = new Scope(this, type as string, node, upper)));
    return scope;
  }

  /** The scopes that a node opens, outermost first. */
  #scopesOf(node: Node): Scope[] {
    if (node.parent && !scopeTypeOf(node)) return [];
    const inner = this.scopeAround(node);
    return inner.upper?.block === node ? [inner.upper, inner] : [inner];
  }

  acquire(node: Node, isInner = false): Scope | null {
    return this.#scopesOf(node).at(isInner ? -1 : 0) ?? null;
  }

  get scopes(): Scope[] {
    return this.#tree.nodes.flatMap((node) => this.#scopesOf(node));
  }

  getDeclaredVariables(node: Node): Variable[] {
    let around = this.scopeAround(node.parent ?? node);
    const isVar = (node.type === "VariableDeclarator" ? node.parent : node)?.kind === "var";
    while (isVar && around.upper && !HOLDS_VARS.has(around.type)) around = around.upper;
    return [around, ...this.#scopesOf(node)].flatMap((scope) => scope.declaredBy(node));
  }

  #identifiersNamed(name: string | undefined): readonly Node[] {
    if (!this.#identifiers) {
      const all = this.#tree.identifiers.toSorted((a, b) => a.start - b.start);
      const byName = new Map<unknown, Node[]>();
      for (const node of all) if (!byName.get(node.name)?.push(node)) byName.set(node.name, [node]);
      this.#identifiers = { all, byName };
    }
    return name === undefined ? this.#identifiers.all : (this.#identifiers.byName.get(name) ?? []);
  }

  #resolve(identifier: Node, use: Use): Variable | null {
    for (let scope: Scope | null = this.scopeAround(identifier); scope; scope = scope.upper) {
      const variable = scope.set.get(identifier.name as string);
      if (variable && canMean(identifier, use, variable)) return variable;
    }
    return null;
  }

  /** The references inside a node, in source order: all, or those of one name. */
  referencesIn(block: Node, name?: string): Reference[] {
    const all = this.#identifiersNamed(name);
    const before = (offset: number): number => countWhile(all, ({ start }) => start < offset);
    const references: Reference[] = [];
    for (const identifier of block.parent ? all.slice(before(block.start), before(block.end)) : all)
      for (const use of usesOf(identifier, this.#tree.isTypeScript))
        references.push(new Reference(identifier, this.#resolve(identifier, use), use));
    return references;
  }
}
