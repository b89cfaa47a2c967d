import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { moduleAt } from "../project/modules.ts";
import { countIn, sourcesWith } from "../project/search.ts";
import { nameOf } from "../syntax/function-declarations.ts";
import { memoize } from "../syntax/memoize.ts";
import { descendants, isFunction, methodName, type Call, type FunctionNode, type Node } from "../syntax/nodes.ts";
import { calledValue } from "./value-of.ts";
import type { Place } from "./value.ts";

/** A name of one word, such as `get`, says too little about whose method it is. */
const IS_TELLING = /^_?[a-z]+[A-Z]\w+$/;
/** A name that more files define is one of a family. */
const MAX_FILES = 3;

function functionsNamed(name: string, file: File): Place<FunctionNode>[] {
  const functions = descendants(file.sourceCode.ast, file.sourceCode).filter(isFunction);
  // One that hands its work to another of the same name shows nothing of it.
  const doesWork = (fn: FunctionNode): boolean => !file.sourceCode.getText(fn).includes(`.${name}(`);
  const assigned = new Set<Node>(file.assignments.get(name)?.map(({ right }) => right));
  return functions
    .filter((fn) => (nameOf(fn) === name || assigned.has(fn)) && doesWork(fn))
    .map((node) => ({ node, file }));
}

const namesakesIn = oncePerFile((file: File) =>
  memoize((name: string): Place<FunctionNode>[] => {
    // With the name first, the engine skips to each place that has it.
    const defines = String.raw`${name}(?:(?<=\b(?:async|function) ${name})\s*[(<]|(?<=\b${name})\s*[:=]\s*(?:async|function)\b|(?<=^\s*(?:(?:static|public|private|protected) )*${name}) ?\((?:.*|\r?\n[^()]*\)[^()\n]*)\{$)`;
    const sources = sourcesWith(name, file).filter((one) => countIn(one, defines) > 0 && !TEST_PATH.test(one.relative));
    const modules = sources.length > MAX_FILES ? [] : sources.map(({ filename }) => moduleAt(filename, file));
    return modules.every((module) => module !== undefined) ? modules.flatMap((one) => functionsNamed(name, one)) : [];
  }),
);

/**
 * For a method of an object that cannot be followed: the few functions of that name in the package.
 * What holds for them all is a better guess than the name alone.
 */
export function namesakesOf(call: Call, file: File): Place<FunctionNode>[] {
  const name = methodName(call);
  if (!IS_TELLING.test(name)) return [];
  const callee = calledValue(call, file);
  return !callee || (callee.kind === "library" && callee.module === "") ? namesakesIn(file)(name) : [];
}
