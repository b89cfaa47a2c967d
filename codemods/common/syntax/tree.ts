import * as t from "@babel/types";
import { childrenOf, isCast, isMember, keyName } from "./nodes.ts";
import { MAX_DEPTH, tooDeep } from "./parse.ts";
import { byStart, endOf, startingIn, startOf, type Located } from "./ranges.ts";

export type Name = t.Identifier | t.JSXIdentifier;

/** Whether an identifier names a variable or a type, not a property or a label. */
function namesVariable(node: Name, parent: t.Node): boolean {
  if (isMember(parent)) return parent.object === node || parent.computed;
  if ("key" in parent && parent.key === node) return "computed" in parent && parent.computed === true;
  if (t.isImportSpecifier(parent)) return parent.local === node;
  if (t.isJSXMemberExpression(parent)) return parent.object === node;
  return !("label" in parent && parent.label === node) && !t.isJSXAttribute(parent) && !t.isMetaProperty(parent);
}

/** The name that a function is declared, stored or called under. */
function nameOfFunction(node: t.Function, parent: t.Node): string | undefined {
  if (t.isMethod(node)) return keyName(node.key, node.computed);
  if (t.isFunctionDeclaration(node)) return node.id?.name;
  if (t.isObjectProperty(parent) || t.isClassProperty(parent)) return keyName(parent.key, parent.computed);
  const target = t.isVariableDeclarator(parent)
    ? parent.id
    : t.isAssignmentExpression(parent)
      ? parent.left
      : undefined;
  if (isMember(target)) return keyName(target.property, target.computed);
  return t.isIdentifier(target) ? target.name : undefined;
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** A parsed file, indexed once so that no question about one site costs a pass over the whole. */
export class Tree {
  readonly program: t.Program;
  readonly comments: readonly t.Comment[];
  /** Every node, parents before their children. */
  readonly nodes: t.Node[] = [];
  private readonly places = new Map<t.Node, { parent: t.Node; before?: t.Node; after?: t.Node }>();
  private readonly names = new Map<string, Name[]>();
  private readonly functions = new Map<string, t.Function[]>();

  constructor(
    readonly path: string,
    readonly source: string,
    file: t.File,
  ) {
    this.program = file.program;
    this.comments = file.comments ?? [];
    this.index(file.program, 0);
    for (const list of this.names.values()) list.sort(byStart);
  }

  private index(parent: t.Node, depth: number): void {
    if (depth > MAX_DEPTH) throw tooDeep();
    this.nodes.push(parent);
    childrenOf(parent).forEach((node, position, siblings) => {
      this.places.set(node, { parent, before: siblings[position - 1], after: siblings[position + 1] });
      if (node.type === "Identifier" || node.type === "JSXIdentifier") {
        if (namesVariable(node, parent)) append(this.names, node.name, node);
      } else if (t.isFunction(node)) {
        const name = nameOfFunction(node, parent);
        if (name) append(this.functions, name, node);
      }
      this.index(node, depth + 1);
    });
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.places.get(node)?.parent;
  }

  /** `node` with the type casts around it. */
  withCasts(node: t.Node): t.Node {
    const parent = this.parentOf(node);
    return isCast(parent) && parent.expression === node ? this.withCasts(parent) : node;
  }

  /** The nodes around `node`, innermost first, up to but without `limit`. */
  ancestorsOf(node: t.Node, limit?: t.Node): t.Node[] {
    const ancestors: t.Node[] = [];
    for (let at = this.parentOf(node); at && at !== limit; at = this.parentOf(at)) ancestors.push(at);
    return ancestors;
  }

  /** The statement next to this one in its block. */
  neighbourOf(statement: t.Statement, side: "before" | "after"): t.Statement | undefined {
    const place = this.places.get(statement);
    const neighbour = place?.[side];
    return t.isBlockStatement(place?.parent) && t.isStatement(neighbour) ? neighbour : undefined;
  }

  /** The declarations and uses of every variable called `name`, in source order. */
  named(name: string, within?: Located): readonly Name[] {
    const all = this.names.get(name) ?? [];
    return within ? startingIn(all, within) : all;
  }

  functionsNamed(name: string): readonly t.Function[] {
    return this.functions.get(name) ?? [];
  }

  commentsIn(range: Located): t.Comment[] {
    return startingIn(this.comments, range);
  }

  textOf(range: Located): string {
    return this.source.slice(startOf(range), endOf(range));
  }

  /** What the sticky `pattern` matches at `offset`. */
  matchAt(pattern: RegExp, offset: number): string | undefined {
    pattern.lastIndex = offset;
    return pattern.exec(this.source)?.[0];
  }

  /** The offset of the first code at or after `offset`, past space and comments. */
  nextCode(offset: number): number {
    const start = offset + (this.matchAt(/\s*/y, offset)?.length ?? 0);
    const [comment] = this.commentsIn({ start, end: start + 1 });
    return comment ? this.nextCode(endOf(comment)) : start;
  }

  /** The indentation of the line on which `node` starts or ends. */
  indentOf(node: t.Node, side: "start" | "end" = "start"): string {
    const { index, column } = (node.loc as t.SourceLocation)[side];
    return this.matchAt(/[ \t]*/y, index - column) ?? "";
  }
}

/** Keeps the answer to a question about a key, such as a tree or a node, for as long as the key lives. */
export function remembered<Key extends object, Rest extends unknown[], Answer>(
  ask: (key: Key, ...rest: Rest) => Answer,
): (key: Key, ...rest: Rest) => Answer {
  const answers = new WeakMap<Key, Answer>();
  return (key, ...rest) => {
    if (!answers.has(key)) answers.set(key, ask(key, ...rest));
    return answers.get(key) as Answer;
  };
}
