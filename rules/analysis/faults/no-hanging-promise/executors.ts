import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../model/handlers/file.ts";
import { executorOf } from "../../model/promises/is-promise.ts";
import { readsOf } from "../../model/syntax/bindings.ts";
import { consumerOf, descendants, isFunction, type FunctionNode, type Node } from "../../model/syntax/nodes.ts";

/** The function of a `new Promise`, and where it settles that promise. */
export interface Executor {
  readonly promise: TSESTree.NewExpression;
  readonly fn: FunctionNode;
  /** What is written in it, apart from the executors of other promises. */
  readonly nodes: readonly Node[];
  readonly resolves: readonly Node[];
  readonly rejects: readonly Node[];
  /** The nodes that hold a use of `resolve` or `reject`. */
  readonly settling: ReadonlySet<Node>;
  /** Those that hold a use of `resolve`. */
  readonly resolving: ReadonlySet<Node>;
}

function holdersOf(reads: readonly Node[], executor: Node): Set<Node> {
  const holders = new Set([executor]);
  for (const read of reads) {
    for (let node: Node | undefined = read; node && !holders.has(node); node = node.parent) holders.add(node);
  }
  return holders;
}

export function executorsIn({ promises, sourceCode }: File): Executor[] {
  return promises.flatMap((promise) => {
    const fn = executorOf(promise);
    if (!fn || fn.generator || fn.params.some(({ type }) => type !== "Identifier")) return [];
    const variables = sourceCode.getDeclaredVariables(fn);
    const [resolves = [], rejects = []] = fn.params.map((parameter) => {
      const variable = variables.find(({ identifiers }) => identifiers[0] === parameter);
      return variable ? readsOf(variable) : [];
    });
    if (resolves.length === 0) return [];
    const nodes = descendants(fn, sourceCode, (node) => !isFunction(node) || executorOf(consumerOf(node)) !== node);
    const [settling, resolving] = [holdersOf([...resolves, ...rejects], fn), holdersOf(resolves, fn)];
    return { promise, fn, nodes, resolves, rejects, settling, resolving };
  });
}
