import type * as TS from "typescript";
import type { ErrorType } from "../program/error-types.ts";

/** How a call fails: at once, through the promise that it returns, or through the iterator that it returns. */
export const FAILURES = ["throws", "rejects", "yields"] as const;

/** What comes out of a call. `returns` follows errors that are returned, as by a factory. */
export type Channel = (typeof FAILURES)[number] | "returns";

/** What is done with a value: it is called, thrown, awaited or iterated, or its elements are awaited. */
export type Use = Channel | "thrown" | "awaited" | "iterated" | "elements";

export interface Frame {
  readonly name: string;
  readonly at: TS.Node;
}

/** A test and how it came out. For a `switch`, the test is whether the value is `among` some cases. */
export interface Branch {
  readonly test: TS.Expression;
  readonly among?: readonly TS.Expression[];
  readonly outcome: boolean;
}

export interface Binding {
  readonly callee: TS.SignatureDeclaration;
  readonly written: readonly TS.Expression[];
}

/** A branch that depends on a function's arguments. A call shows whether it can be taken, or hands the question on. */
export interface Need {
  readonly given: (binding: Binding) => Need | boolean;
}

export interface KnownError {
  readonly kind: "error";
  readonly type: ErrorType;
  /** False where it may be any subclass of `type`. */
  readonly exact: boolean;
  /** Where it arises in the function being looked at. */
  readonly at: TS.Node;
  /** The function without a body that it comes from, if any. */
  readonly source?: string;
  /** The functions that it has left, innermost first. The middle of a long way is only counted. */
  readonly frames: readonly Frame[];
  readonly omittedFrames: number;
  /** It has left a function that many files call, and is declared there once for all of them. */
  readonly isShared?: boolean;
  /** It arises only if all of these branches are taken. */
  readonly needs: readonly Need[];
}

/** Narrows the errors that reach a place, as `if (error instanceof X) return` does. */
export interface Filter {
  readonly id: number;
  readonly apply: (error: KnownError) => readonly KnownError[];
}

/** Stands for whatever a use of an argument gives. Each call replaces it. */
interface ParameterUse {
  readonly kind: "parameter";
  readonly parameter: TS.ParameterDeclaration;
  readonly use: Use;
  readonly filters: readonly Filter[];
  /** What the parameter's type says, for when no argument is in sight. */
  readonly byType: readonly KnownError[];
}

/** Never reported, but no tag can be proved stale beside it. */
export interface Unknown {
  readonly kind: "unknown";
  /** It comes from the language's own library, so it is none of the project's classes. */
  readonly builtIn: boolean;
}

export type Escape = KnownError | ParameterUse | Unknown;

/** The errors that come out of some code, as far as the solver has got. */
export type Flow = () => readonly Escape[];

export type Argument = (use: Use) => Flow;

export interface Call {
  readonly at: TS.Node;
  readonly args: readonly Argument[];
  /** The arguments as written. Absent where other code makes the call, as `map` does. */
  readonly written?: readonly TS.Expression[];
}

export const UNKNOWN: Unknown = { kind: "unknown", builtIn: false };
