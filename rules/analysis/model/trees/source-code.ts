import { createRequire } from "node:module";
import type { Scope } from "@typescript-eslint/scope-manager";
import type { TSESTree } from "@typescript-eslint/utils";
import type * as ESLint from "eslint";
import { countWhile, LINE_BREAK, type Token } from "./lines.ts";
import { oxc } from "./oxc.ts";
import { analyzeScopes, type ScopeManager } from "./scopes.ts";
import { tokensOf } from "./tokens.ts";
import type { Node, Tree } from "./tree.ts";

const require = createRequire(import.meta.url);

type Ranged = { readonly range: TSESTree.Range };

/** The part of ESLint's SourceCode that can answer without tokens. */
class LightSourceCode {
  readonly text: string;
  readonly ast: Node;
  readonly visitorKeys = oxc().visitorKeys;
  readonly parserServices = {};
  readonly #tree: Tree;
  #scopeManager: ScopeManager | undefined;
  #lines: string[] | undefined;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.text = tree.text;
    this.ast = tree.program;
  }

  get scopeManager(): ScopeManager {
    return (this.#scopeManager ??= analyzeScopes(this.#tree));
  }

  get lines(): string[] {
    return (this.#lines ??= this.text.split(LINE_BREAK));
  }

  getScope = (from: TSESTree.Node): Scope | undefined => {
    for (let node: TSESTree.Node | undefined = from; node; node = node.parent) {
      const scope = this.scopeManager.acquire(node, from.parent !== null);
      if (scope) return String(scope.type) === "function-expression-name" ? scope.childScopes[0] : scope;
    }
    return this.scopeManager.scopes[0];
  };

  getDeclaredVariables = (node: TSESTree.Node): unknown => this.scopeManager.getDeclaredVariables(node);

  getText = (node?: Ranged, before = 0, after = 0): string =>
    node ? this.text.slice(Math.max(node.range[0] - before, 0), node.range[1] + after) : this.text;

  getAllComments = (): readonly Token[] => this.#tree.comments;

  getCommentsInside = ({ range }: Ranged): Token[] =>
    this.#tree.comments.slice(this.#countBefore(range[0]), this.#countBefore(range[1]));

  getCommentsBefore = ({ range }: Ranged): Token[] => {
    const { comments } = this.#tree;
    const end = this.#countBefore(range[0]);
    let start = end;
    for (let at = range[0], next; (next = comments[start - 1]) && this.#isBlank(next.range[1], at); start--) {
      at = next.range[0];
    }
    return comments.slice(start, end);
  };

  getCommentsAfter = ({ range }: Ranged): Token[] => {
    const { comments } = this.#tree;
    const start = this.#countBefore(range[1]);
    let end = start;
    for (let at = range[1], next; (next = comments[end]) && this.#isBlank(at, next.range[0]); end++) at = next.range[1];
    return comments.slice(start, end);
  };

  #countBefore(offset: number): number {
    return countWhile(this.#tree.comments, ({ range }) => range[0] < offset);
  }

  #isBlank(start: number, end: number): boolean {
    return this.text.slice(start, end).trim() === "";
  }
}

const TOKENS = "#tokens";

/** One getter for all files: V8 keeps a getter with its long-lived objects, and a closure would keep the tree there. */
function readTokens(this: Record<typeof TOKENS, () => Token[]>): Token[] {
  return this[TOKENS]();
}

/** A SourceCode that works out scopes and tokens when asked. ESLint's own class answers whatever needs the tokens. */
export function createSourceCode(tree: Tree): ESLint.SourceCode {
  let tokens: Token[] | undefined;
  tree.program[TOKENS] = () => (tokens ??= tokensOf(tree));
  Object.defineProperty(tree.program, "tokens", { get: readTokens });
  const light = new LightSourceCode(tree);
  let full: ESLint.SourceCode | undefined;
  function createFull(): ESLint.SourceCode {
    const { SourceCode } = require("eslint") as typeof ESLint;
    const scopeManager = new Proxy({}, { get: (_, key): unknown => memberOf(light.scopeManager, key) });
    return new SourceCode({
      text: tree.text,
      ast: tree.program,
      visitorKeys: light.visitorKeys,
      scopeManager,
    } as never);
  }
  const get = (_: object, key: string | symbol): unknown =>
    key in light ? Reflect.get(light, key) : memberOf((full ??= createFull()), key);
  return new Proxy(light, { get }) as unknown as ESLint.SourceCode;
}

function memberOf(owner: object, key: string | symbol): unknown {
  const member: unknown = Reflect.get(owner, key);
  return typeof member === "function" ? member.bind(owner) : member;
}
