import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { moduleAt } from "../project/modules.ts";
import { countIn, sourcesWith } from "../project/search.ts";
import { nameOf } from "../syntax/function-declarations.ts";
import { memoize } from "../syntax/memoize.ts";
import { isFunction, methodName, type Call, type FunctionNode } from "../syntax/nodes.ts";
import { calledValue } from "./value-of.ts";
import type { Place } from "./value.ts";

/** A name of one word, such as `get`, says too little about whose method it is. */
const IS_TELLING = /^_?[a-z]+[A-Z]\w+$/;

const namesakeIn = oncePerFile((file: File) =>
  memoize((name: string): Place<FunctionNode> | undefined => {
    // With the name first, the engine skips to each place that has it.
    const defines = String.raw`${name}(?:(?<=\b(?:async|function) ${name})\s*[(<]|(?<=\b${name})\s*[:=]\s*(?:async|function)\b|(?<=^\s*(?:(?:static|public|private|protected) )*${name})\(.*\{$)`;
    const [source, other] = sourcesWith(name, file).filter(
      (one) => countIn(one, defines) > 0 && !TEST_PATH.test(one.relative),
    );
    const module = source && !other ? moduleAt(source.filename, file) : undefined;
    const assigned = module?.assignments.get(name)?.flatMap(({ right }) => (isFunction(right) ? [right] : [])) ?? [];
    const [fn, twin] = new Set([...(module?.asyncFunctions.filter((one) => nameOf(one) === name) ?? []), ...assigned]);
    return module && fn && !twin ? { node: fn, file: module } : undefined;
  }),
);

/**
 * For a method of an object that cannot be followed: the one function of that name in the package.
 * It is a better guess than the name alone.
 */
export function namesakeOf(call: Call, file: File): Place<FunctionNode> | undefined {
  const name = methodName(call);
  if (!IS_TELLING.test(name)) return undefined;
  const callee = calledValue(call, file);
  return !callee || (callee.kind === "library" && callee.module === "") ? namesakeIn(file)(name) : undefined;
}
