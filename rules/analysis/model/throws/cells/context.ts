import type * as TS from "typescript";
import { cachedFor, type Compilation } from "../program/compilation.ts";
import { ErrorTypes } from "../program/error-types.ts";
import type { Call, Flow, Use } from "./escapes.ts";
import { Solver } from "./solver.ts";

/** What the parts of the analysis share, for one program. */
export interface Context extends Compilation {
  readonly types: ErrorTypes;
  readonly solver: Solver;
  /**
   * The analysis that also tracks what is unknown, which may be this one. That takes more from the checker, so it is
   * asked only to prove a tag stale.
   */
  readonly exhaustive: Context;
  /** Stands for code that cannot be followed. It is empty in the analysis that only names errors. */
  readonly unknown: Flow;
  /** The errors that come of using an expression. */
  readonly flowOf: (expression: TS.Expression, use: Use, call?: Call) => Flow;
}

/** `cachedFor`, for a computation that needs the whole context. */
export const cached: <Key, Value>(compute: (cx: Context, key: Key) => Value) => (cx: Context, key: Key) => Value =
  cachedFor;
