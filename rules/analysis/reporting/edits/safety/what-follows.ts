import { LOGS_ALOUD } from "../../../knowledge/words/function-names.ts";
import {
  descendants,
  dottedName,
  isCall,
  isFunction,
  isLoop,
  type Call,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";

/** `code` and what runs as part of it, without the functions that it only makes. */
export function partsOf(code: Node, sourceCode: SourceCode): Node[] {
  return descendants(code, sourceCode, (node) => !isFunction(node));
}

export function callsIn(code: Node, sourceCode: SourceCode): Call[] {
  return partsOf(code, sourceCode).filter(isCall);
}

function siblingsAfter(node: Node): readonly Node[] {
  const { parent } = node;
  if (parent?.type === "BlockStatement" || parent?.type === "Program")
    return parent.body.filter(({ range }) => range[0] >= node.range[1]);
  if (parent?.type !== "SwitchCase") return [];
  return parent.parent.cases.flatMap(({ consequent }) => consequent).filter(({ range }) => range[0] >= node.range[1]);
}

/** The statements of its function that may run after a node, if nothing fails. A loop around it is one of them. */
export function stepsAfter(start: Node): Node[] {
  const steps: Node[] = [];
  for (let node = start; node.parent && !isFunction(node) && node.type !== "ReturnStatement"; node = node.parent) {
    if (isLoop(node)) steps.push(node);
    for (const step of siblingsAfter(node)) {
      if (step.type === "BreakStatement") break;
      if (step.type !== "FunctionDeclaration" && step.type !== "EmptyStatement") steps.push(step);
      if (step.type === "ReturnStatement" || step.type === "ThrowStatement") return steps;
    }
  }
  return steps;
}

/** Whether work follows a node, which a wait there would put off and a throw would skip. A log or a plain `return` is none. */
export function isFollowedByWork(node: Node, sourceCode: SourceCode): boolean {
  return stepsAfter(node).some((step) => {
    if (step.type === "ReturnStatement") return callsIn(step, sourceCode).length > 0;
    const value = step.type === "ExpressionStatement" ? step.expression : undefined;
    return !(isCall(value) && LOGS_ALOUD.test(dottedName(value.callee)));
  });
}
