import type * as TS from "typescript";
import type { Compiler } from "../../types/compiler.ts";
import { cached, type Context } from "../cells/context.ts";
import { UNKNOWN } from "../cells/escapes.ts";
import { just, mapFlow, NOTHING } from "../cells/flows.ts";
import { Solver } from "../cells/solver.ts";
import type { AnalysisOptions } from "../program/compilation.ts";
import { ErrorTypes } from "../program/error-types.ts";
import { valueFlow } from "./values.ts";

// Calls cost no stack. This bounds the rest: aliases of aliases, wrappers of wrappers, and one chain of `then`.
const MAX_NESTING = 200;
// Factories that return each other's results can be combined in more ways than there is time for.
const MAX_STEPS = 5000;

type Shared = Pick<Context, "ts" | "program" | "checker" | "options" | "types">;

function createContext(shared: Shared, exhaustive?: Context, follow = valueFlow): Context {
  const following = new Set<TS.Node>();
  let steps = 0;
  const cx: Context = {
    ...shared,
    solver: new Solver(),
    unknown: exhaustive && follow === valueFlow ? NOTHING : just([UNKNOWN]),
    get exhaustive() {
      return exhaustive ?? cx;
    },
    flowOf(expression, use, call) {
      steps = following.size === 0 ? 0 : steps + 1;
      if (following.has(expression) || following.size === MAX_NESTING || steps > MAX_STEPS) return cx.unknown;
      following.add(expression);
      try {
        return follow(cx, expression, use, call);
      } finally {
        following.delete(expression);
      }
    },
  };
  return cx;
}

// A program never changes: an edit to any file makes a new one, so no result outlives the code that it describes.
const analyses = new WeakMap<TS.Program, Map<string, Context>>();

/** The analysis of a program. It does no work until asked, and is shared by all files and both rules. */
export function analysisOf(ts: Compiler, program: TS.Program, options: AnalysisOptions): Context {
  const byOptions = analyses.get(program) ?? new Map<string, Context>();
  analyses.set(program, byOptions);
  const key = JSON.stringify(options);
  let cx = byOptions.get(key);
  if (!cx) {
    const shared = { ts, program, checker: program.getTypeChecker(), options, types: new ErrorTypes(ts, program) };
    byOptions.set(key, (cx = createContext(shared, createContext(shared))));
  }
  return cx;
}

/** Like `valueFlow`, but a call that cannot be followed is trusted not to throw at once. */
const trustingCalls: typeof valueFlow = (cx, expression, use, call) => {
  const flow = valueFlow(cx, expression, use, call);
  return use === "throws" ? mapFlow(flow, (escape) => (escape.kind === "unknown" ? [] : escape)) : flow;
};

/** The analysis in which what is unknown is an awaited promise that cannot be followed, and so may reject. */
export const doubtingPromises = cached((cx, program: TS.Program) =>
  createContext({ ...cx, program }, cx.exhaustive, trustingCalls),
);
