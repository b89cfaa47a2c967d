import { createRequire } from "node:module";
import type * as ESLint from "eslint";
import { countWhile, LINE_BREAK, type Token } from "./lines.ts";
import { oxc } from "./oxc.ts";
import { ScopeManager } from "./scopes/scope-manager.ts";
import { TokenQueries, type Ranged } from "./token-queries.ts";
import { tokensOf } from "./tokens.ts";
import type { Node, Tree } from "./tree.ts";

const require = createRequire(import.meta.url);

/** The part of ESLint's SourceCode that the rules ask most. */
class LightSourceCode extends TokenQueries {
  readonly text: string;
  readonly ast: Node;
  readonly visitorKeys = oxc().visitorKeys;
  readonly parserServices = {};
  readonly #tree: Tree;
  #scopeManager: ScopeManager | undefined;
  #lines: string[] | undefined;
  #full: ESLint.SourceCode | undefined;

  static {
    // Behind the class, and not around each instance, a proxy costs nothing for the members that are here.
    const get = (_: object, key: string | symbol, light: LightSourceCode): unknown =>
      key in Object.prototype ? Reflect.get(Object.prototype, key) : memberOf((light.#full ??= createFull(light)), key);
    Object.setPrototypeOf(TokenQueries.prototype, new Proxy({}, { get }));
  }

  constructor(tree: Tree) {
    super();
    this.#tree = tree;
    this.text = tree.text;
    this.ast = tree.program;
  }

  get scopeManager(): ScopeManager {
    return (this.#scopeManager ??= new ScopeManager(this.#tree));
  }

  get lines(): string[] {
    return (this.#lines ??= this.text.split(LINE_BREAK));
  }

  getScope = (node: Node): unknown =>
    node.parent ? this.scopeManager.scopeAround(node) : this.scopeManager.acquire(node);

  getDeclaredVariables = (node: Node): unknown => this.scopeManager.getDeclaredVariables(node);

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

  commentsExistBetween = (left: Ranged, right: Ranged): boolean =>
    this.#countBefore(right.range[0]) > this.#countBefore(left.range[1]);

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

/** A SourceCode that works out scopes and tokens when asked. ESLint's own class answers all else. */
export function createSourceCode(tree: Tree): ESLint.SourceCode {
  let tokens: Token[] | undefined;
  tree.program[TOKENS] = () => (tokens ??= tokensOf(tree));
  Object.defineProperty(tree.program, "tokens", { get: readTokens });
  return new LightSourceCode(tree) as unknown as ESLint.SourceCode;
}

function createFull(light: LightSourceCode): ESLint.SourceCode {
  const { SourceCode } = require("eslint") as typeof ESLint;
  const scopeManager = new Proxy({}, { get: (_, key): unknown => memberOf(light.scopeManager, key) });
  return new SourceCode({ text: light.text, ast: light.ast, visitorKeys: light.visitorKeys, scopeManager } as never);
}

function memberOf(owner: object, key: string | symbol): unknown {
  const member: unknown = Reflect.get(owner, key);
  return typeof member === "function" ? member.bind(owner) : member;
}
