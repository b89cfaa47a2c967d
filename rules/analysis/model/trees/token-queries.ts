// ESLint's questions about tokens. Most findings ask one, and loading ESLint takes longer than a small run.
import type { TSESTree } from "@typescript-eslint/utils";
import { countWhile, type Token } from "./lines.ts";

export type Ranged = { readonly range: TSESTree.Range };

type Filter = (token: Token) => boolean;

interface Choice {
  readonly includeComments?: boolean;
  readonly filter?: Filter;
  readonly skip?: number;
  readonly count?: number;
}

/** A number is how many to skip where one token is asked for, and how many to give where several are. */
type Options = Choice | Filter | number;

function choiceOf(options: Options | undefined, number: "skip" | "count"): Choice {
  if (typeof options === "number") return { [number]: options };
  return typeof options === "function" ? { filter: options } : (options ?? {});
}

export abstract class TokenQueries {
  #withComments: Token[] | undefined;

  abstract readonly ast: { readonly [key: string]: unknown };

  getFirstToken = ({ range }: Ranged, options?: Options): Token | null => this.#one(range, 1, options);

  getLastToken = ({ range }: Ranged, options?: Options): Token | null => this.#one(range, -1, options);

  getTokenBefore = ({ range }: Ranged, options?: Options): Token | null => this.#one([0, range[0]], -1, options);

  getTokenAfter = ({ range }: Ranged, options?: Options): Token | null => this.#one([range[1], Infinity], 1, options);

  getFirstTokens = ({ range }: Ranged, options?: Options): Token[] => this.#take(range, 1, choiceOf(options, "count"));

  getLastTokens = ({ range }: Ranged, options?: Options): Token[] =>
    this.#take(range, -1, choiceOf(options, "count")).reverse();

  getTokens = (node: Ranged, options?: Options): Token[] => {
    if (typeof options === "number") throw new Error("a rule asks for the tokens around a node");
    return this.getFirstTokens(node, options);
  };

  #one(range: TSESTree.Range, step: 1 | -1, options: Options | undefined): Token | null {
    const choice = choiceOf(options, "skip");
    const { skip = 0 } = choice;
    return this.#take(range, step, { ...choice, count: skip + 1 })[skip] ?? null;
  }

  /** The tokens within a range, from its start or from its end. */
  #take([start, end]: TSESTree.Range, step: 1 | -1, { includeComments, filter, count = Infinity }: Choice): Token[] {
    const { tokens, comments } = this.ast as Record<"tokens" | "comments", Token[]>;
    const all = includeComments
      ? (this.#withComments ??= [...tokens, ...comments].sort((a, b) => a.range[0] - b.range[0]))
      : tokens;
    const first = countWhile(all, ({ range }) => range[0] < start);
    const last = countWhile(all, ({ range }) => range[1] <= end) - 1;
    const taken: Token[] = [];
    for (let at = step > 0 ? first : last; at >= first && at <= last && taken.length < count; at += step) {
      const token = all[at] as Token;
      if (!filter || filter(token)) taken.push(token);
    }
    return taken;
  }
}
