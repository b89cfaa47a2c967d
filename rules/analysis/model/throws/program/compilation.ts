import type * as TS from "typescript";
import type { Compiler } from "../../types/compiler.ts";

export interface Thrower {
  readonly name: string;
  readonly from?: string;
  readonly throws?: readonly string[];
  readonly rejects?: readonly string[];
}

export interface AnalysisOptions {
  readonly unchecked: readonly string[];
  readonly throwers: readonly Thrower[];
  readonly runtimeSpecifiers: readonly string[];
}

/** One program, with the compiler that made it. */
export interface Compilation {
  readonly ts: Compiler;
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly options: AnalysisOptions;
}

/** Remembers what `compute` gives for each key, for as long as the compilation lives. */
export function cachedFor<Key, Value, Owner extends Compilation = Compilation>(
  compute: (cx: Owner, key: Key) => Value,
): (cx: Owner, key: Key) => Value {
  const byOwner = new WeakMap<Owner, Map<Key, Value>>();
  return (cx, key) => {
    let values = byOwner.get(cx);
    if (!values) byOwner.set(cx, (values = new Map<Key, Value>()));
    if (!values.has(key)) values.set(key, compute(cx, key));
    return values.get(key) as Value;
  };
}
