import type { Rewrite } from "./output/rewrite.ts";
import type { Reason } from "./reasons.ts";
import type { TryCatch } from "./syntax/nodes.ts";
import type { Range } from "./syntax/ranges.ts";
import type { Tree } from "./syntax/tree.ts";

/** What the compiler knows about one file. Whoever gives it also checks the rewrites for new type errors. */
export interface Types {
  /** Whether `catch (error)` has the type `any`. */
  readonly catchIsAny: boolean;
  isNeverThenable(expression: Range): boolean;
}

export interface Options {
  /** The module specifier of the runtime. A relative one starts from the working directory. */
  readonly runtime?: string | undefined;
  /** Whether to write only code that needs no package of ours. */
  readonly noRuntime?: boolean | undefined;
  readonly wholeBody?: boolean | undefined;
  /** Whether to make only the rewrites that leave formatted code shorter. */
  readonly shorter?: boolean | undefined;
  readonly types?: Types | undefined;
}

/** Why a site is skipped, or its exact rewrites with the best first. Undefined for a try that is not a site. */
type Verdict = Reason | readonly Rewrite[] | undefined;

export type Codemod = (statement: TryCatch, tree: Tree, options: Options) => Verdict;

/** One condition under which a rewrite would not be exact. */
export interface SafetyCheck<Site> {
  readonly reason: Reason;
  readonly applies: (site: Site) => boolean;
}
