import type { TSESTree } from "@typescript-eslint/utils";
import { childrenOf, type FunctionNode, type Node, type SourceCode } from "./ast.ts";

/** The nodes that rules start from. */
export interface Landmarks {
  readonly calls: TSESTree.CallExpression[];
  readonly constructions: TSESTree.NewExpression[];
  readonly functions: FunctionNode[];
  readonly tries: TSESTree.TryStatement[];
  readonly throws: TSESTree.ThrowStatement[];
  readonly returns: TSESTree.ReturnStatement[];
}

/** One walk serves every rule, which is much cheaper than a listener for every call in every rule. */
export function findLandmarks(sourceCode: SourceCode): Landmarks {
  const found: Landmarks = { calls: [], constructions: [], functions: [], tries: [], throws: [], returns: [] };
  const pending: Node[] = [sourceCode.ast];
  for (let node = pending.pop(); node; node = pending.pop()) {
    switch (node.type) {
      case "Identifier":
      case "Literal":
        continue;
      case "CallExpression":
        found.calls.push(node);
        break;
      case "NewExpression":
        found.constructions.push(node);
        break;
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
        found.functions.push(node);
        break;
      case "TryStatement":
        found.tries.push(node);
        break;
      case "ThrowStatement":
        found.throws.push(node);
        break;
      case "ReturnStatement":
        found.returns.push(node);
        break;
    }
    childrenOf(node, sourceCode, pending);
  }
  return found;
}
