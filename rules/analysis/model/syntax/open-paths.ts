import type { TSESTree } from "@typescript-eslint/utils";
import { childrenOf, isFunction, unwrap, type Node, type SourceCode } from "./nodes.ts";

/** Whether a path is still open after a test, when it is true and when it is false. */
export type Branches = readonly [whenTrue: boolean, whenFalse: boolean];

/** A question about a handler's paths. Every path starts open, and stays so until something on it closes it. */
export interface PathQuestion {
  /** Called for each node that an open path reaches, after its children. True closes the path. */
  closes(node: Node): boolean;
  /** Called for each condition that an open path reaches, once `!`, `&&` and `||` have been taken apart. */
  branches(test: Node): Branches;
  /** The same for a `case` of a `switch`: whether the path is open where it matches. */
  staysOpenInCase(discriminant: Node): boolean;
  /** Called for each whole condition that an open path reaches. An answer leaves only that way to follow. */
  assumes?(condition: Node): boolean | undefined;
}

/**
 * Follows every path through `body` and says whether one leaves it still open, other than by `throw`. Paths that
 * meet are merged, so each node is visited once.
 */
export function hasOpenPath(body: Node, question: PathQuestion, sourceCode: SourceCode): boolean {
  let leavesOpen = false;
  let closings = 0;
  /** The enclosing statements that `break` or `continue` can reach, and whether an open path has done so. */
  let targets: { node: Node; open: boolean }[] = [];

  function sequence(nodes: readonly Node[], open: boolean): boolean {
    for (const node of nodes) open &&= follow(node);
    return open;
  }

  function test(node: Node, open: boolean): Branches {
    if (!open) return [false, false];
    const inner = unwrap(node);
    if (inner.type === "UnaryExpression" && inner.operator === "!") {
      const [whenTrue, whenFalse] = test(inner.argument, true);
      return [whenFalse, whenTrue];
    }
    if (inner.type !== "LogicalExpression") return follow(node) ? question.branches(inner) : [false, false];
    const [leftTrue, leftFalse] = test(inner.left, true);
    const [rightTrue, rightFalse] = test(inner.right, inner.operator === "&&" ? leftTrue : leftFalse);
    return inner.operator === "&&" ? [rightTrue, leftFalse || rightFalse] : [leftTrue || rightTrue, rightFalse];
  }

  function decide(condition: Node): Branches {
    const [whenTrue, whenFalse] = test(condition, true);
    const assumed = question.assumes?.(condition);
    return [whenTrue && assumed !== false, whenFalse && assumed !== true];
  }

  function followBranches(node: TSESTree.IfStatement | TSESTree.ConditionalExpression): boolean {
    let open = false;
    // A loop, so that a long chain of `else if` needs no stack.
    for (let link: Node | null = node; link;) {
      if (link.type !== "IfStatement" && link.type !== "ConditionalExpression") return follow(link) || open;
      const [whenTrue, whenFalse] = decide(link.test);
      if (whenTrue && follow(link.consequent)) open = true;
      if (!whenFalse) return open;
      link = link.alternate;
    }
    return true;
  }

  function asTarget(node: Node, run: () => boolean): boolean {
    const target = { node, open: false };
    targets.push(target);
    const open = run();
    targets.pop();
    return open || target.open;
  }

  function followSwitch({ discriminant, cases }: TSESTree.SwitchStatement): boolean {
    const isChainOfTests = discriminant.type === "Literal" && discriminant.value === true;
    const matched = question.staysOpenInCase(discriminant);
    let open = false;
    for (const item of cases) {
      const entered = !item.test || (isChainOfTests ? test(item.test, true)[0] : matched);
      open = sequence(item.consequent, entered || open);
    }
    return open || cases.every((item) => item.test);
  }

  function jump(node: TSESTree.BreakStatement | TSESTree.ContinueStatement): void {
    const target = targets.findLast(({ node: outer }) =>
      outer.type === "LabeledStatement"
        ? outer.label.name === node.label?.name
        : !node.label && (node.type === "BreakStatement" || outer.type !== "SwitchStatement"),
    );
    if (target) target.open = true;
    else leavesOpen = true;
  }

  /** For code that may run any number of times, such as a loop or a callback: one closing in it is enough. */
  function unlessAnyCloses(run: () => unknown): boolean {
    const before = closings;
    run();
    return closings === before;
  }

  function followParts(node: Node): boolean {
    switch (node.type) {
      case "IfStatement":
      case "ConditionalExpression":
        return followBranches(node);
      case "LogicalExpression": {
        const [whenTrue, whenFalse] = decide(node.left);
        const [goesOn, stops] = node.operator === "&&" ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
        return (goesOn && follow(node.right)) || stops;
      }
      case "SwitchStatement":
        return follow(node.discriminant) && asTarget(node, () => followSwitch(node));
      case "LabeledStatement":
        return asTarget(node, () => follow(node.body));
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "WhileStatement":
      case "DoWhileStatement":
        return unlessAnyCloses(() => asTarget(node, () => sequence(childrenOf(node, sourceCode), true)));
      case "TryStatement":
        // The inner catch answers for its own error; this one is judged as if the block succeeds.
        return [
          unlessAnyCloses(() => node.handler && nested(node.handler.body)),
          follow(node.block),
          !node.finalizer || follow(node.finalizer),
        ].every(Boolean);
      default:
        if (isFunction(node)) return unlessAnyCloses(() => nested(node.body));
        return sequence(childrenOf(node, sourceCode), true);
    }
  }

  function nested(inner: Node): void {
    const outer = { leavesOpen, targets };
    targets = [];
    follow(inner);
    ({ leavesOpen, targets } = outer);
  }

  /** Follows an open path into `node`, and says whether one comes out at its end. */
  function follow(node: Node): boolean {
    if (!followParts(node)) return false;
    if (question.closes(node)) {
      closings += 1;
      return false;
    }
    if (node.type === "ReturnStatement") leavesOpen = true;
    else if (node.type === "BreakStatement" || node.type === "ContinueStatement") jump(node);
    else return node.type !== "ThrowStatement";
    return false;
  }

  return follow(body) || leavesOpen;
}
