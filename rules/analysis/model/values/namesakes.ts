import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { moduleAt } from "../project/modules.ts";
import { countIn, sourcesWith, type SourceText } from "../project/search.ts";
import { nameOf } from "../syntax/function-declarations.ts";
import { memoize, memoizeWeakly } from "../syntax/memoize.ts";
import {
  descendants,
  isFunction,
  methodName,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { calledValue } from "./value-of.ts";
import type { Place } from "./value.ts";

/** A name of one word, such as `get`, says too little about whose method it is. */
const IS_TELLING = /^_?[a-z]+[A-Z]\w+$/;
/** A name that more files define is one of a family. */
const MAX_FILES = 3;

/** Many linted files ask about the same one. */
const functionsIn = memoizeWeakly((program: Node, sourceCode: SourceCode) =>
  descendants(program, sourceCode)
    .filter(isFunction)
    .map((node) => ({ node, name: nameOf(node) })),
);

function functionsNamed(name: string, file: File): Place<FunctionNode>[] {
  // One that hands its work to another of the same name shows nothing of it.
  const doesWork = (fn: FunctionNode): boolean => !file.sourceCode.getText(fn).includes(`.${name}(`);
  const assigned = new Set<Node>(file.assignments.get(name)?.map(({ right }) => right));
  return functionsIn(file.sourceCode.ast, file.sourceCode)
    .filter((fn) => (fn.name === name || assigned.has(fn.node)) && doesWork(fn.node))
    .map(({ node }) => ({ node, file }));
}

/** Of the sources that hold a name, those that define a function of that name. */
const definersAmong = memoizeWeakly((holders: readonly SourceText[], name: string) => {
  // With the name first, the engine skips to each place that has it.
  const defines = String.raw`${name}(?:(?<=\b(?:async|function) ${name})\s*[(<]|(?<=\b${name})\s*[:=]\s*(?:async|function)\b|(?<=^\s*(?:(?:static|public|private|protected) )*${name}) ?\((?:.*|\r?\n[^()]*\)[^()\n]*)\{$)`;
  return holders.filter((one) => countIn(one, defines) > 0 && !TEST_PATH.test(one.relative));
});

const namesakesIn = oncePerFile((file: File) =>
  memoize((name: string): Place<FunctionNode>[] => {
    const sources = definersAmong(sourcesWith(name, file), name);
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
