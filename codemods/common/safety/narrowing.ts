import * as t from "@babel/types";
import { alwaysExits, endsFunction, nodesRunBy } from "../syntax/control-flow.ts";
import { isCall, isMember, namesAlong, withoutCasts, type TryCatch } from "../syntax/nodes.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { contains, endOf, startOf } from "../syntax/ranges.ts";
import { bindingOf, isReassigned, isWritten, usesOf, type Binding } from "../syntax/scope.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

export const isTypeChecked = remembered(
  (tree: Tree): boolean =>
    isTypeScript(tree.path) || tree.comments.some(({ value }) => /@(flow|ts-check)\b/.test(value)),
);

/** The part of `node` that a type checker reads as a condition. */
function conditionsIn(node: t.Node): readonly t.Node[] {
  if (t.isSwitchStatement(node)) return [node.discriminant];
  if (t.isLogicalExpression(node)) return [node.left];
  if (isCall(node) && namesAlong(node.callee).some((name) => /^(assert|invariant)/.test(name))) return node.arguments;
  return "test" in node && node.test ? [node.test] : [];
}

function isReference(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  if (isCall(parent) && parent.callee === node) return false;
  return isMember(node) || (t.isIdentifier(node) && tree.named(node.name, node).length > 0);
}

function pathOf(tree: Tree, node: t.Node): string {
  return tree.textOf(withoutCasts(node)).replace(/[\s?!]/g, "");
}

/** The variables and property paths that `root` tests or assigns. */
function narrowedBy(tree: Tree, root: t.Node): t.Node[] {
  const nodes = nodesRunBy(root);
  const tested = nodes.flatMap(conditionsIn).flatMap(nodesRunBy);
  return [...tested, ...nodes.filter((node) => isWritten(tree, node))].filter((node) => isReference(tree, node));
}

/** For each path in a function, where it is first narrowed and where it last appears. */
const extentsIn = remembered((owner: t.Function, tree: Tree) => {
  const firstNarrowed = new Map<string, number>();
  const lastSeen = new Map<string, number>();
  for (const node of narrowedBy(tree, owner)) {
    const path = pathOf(tree, node);
    firstNarrowed.set(path, Math.min(startOf(node), firstNarrowed.get(path) ?? Infinity));
  }
  for (const node of nodesRunBy(owner).filter((item) => isReference(tree, item))) {
    const path = pathOf(tree, node);
    lastSeen.set(path, Math.max(startOf(node), lastSeen.get(path) ?? 0));
  }
  return { firstNarrowed, lastSeen };
});

/** Whether the variable's type depends on where in its function it is read. */
function hasFlowType(tree: Tree, binding: Binding): boolean {
  const { declaration, id, kind } = binding;
  if (isReassigned(binding, tree)) return true;
  if (!t.isVariableDeclarator(declaration)) return false;
  const isEvolvingArray = t.isArrayExpression(declaration.init) && declaration.init.elements.length === 0;
  return id.typeAnnotation ? kind !== "const" : isEvolvingArray;
}

/**
 * Whether moving `blocks` into inner functions may change a type. A checker forgets, inside a function, what it knew
 * of properties and mutable variables, and does not carry out of one what was tested or assigned there.
 * `assigned` is a variable that the rewrite still assigns in place.
 */
export function mayLoseNarrowing(
  tree: Tree,
  owner: t.Function,
  statement: TryCatch,
  blocks: readonly t.Node[],
  assigned?: Binding,
): boolean {
  const { firstNarrowed, lastSeen } = extentsIn(owner, tree);
  const references = blocks.flatMap(nodesRunBy).filter((node) => isReference(tree, node));
  const forgetsEarlier = references.some((node) => {
    const binding = bindingOf(tree, node);
    if (binding && contains(statement, binding.id)) return false;
    if (binding && binding === assigned && isWritten(tree, node)) return false;
    if (binding && contains(owner, binding.id)) {
      return endOf(binding.id) < startOf(statement) && hasFlowType(tree, binding);
    }
    const staysNarrowed = t.isIdentifier(node) && binding?.kind !== "let" && binding?.kind !== "var";
    return !staysNarrowed && (firstNarrowed.get(pathOf(tree, node)) ?? Infinity) < startOf(statement);
  });
  if (forgetsEarlier || endsFunction(tree, statement)) return forgetsEarlier;

  // A test narrows the code after the statement only if the catch never gets there.
  const testsCarry = alwaysExits(statement.handler.body);
  return blocks
    .flatMap((block) => narrowedBy(tree, block))
    .filter((node) => (isWritten(tree, node) ? !assigned || bindingOf(tree, node) !== assigned : testsCarry))
    .some((node) => (lastSeen.get(pathOf(tree, node)) ?? 0) >= endOf(statement));
}

/**
 * Whether the statement assigns a variable whose type was narrowed before it and is read after it. From an inner
 * function the assignment would not count: the compiler takes `failed` to be still false, and lint rules say so.
 */
export function leavesStaleType(tree: Tree, owner: t.Function, statement: TryCatch): boolean {
  const { firstNarrowed, lastSeen } = extentsIn(owner, tree);
  return nodesRunBy(statement).some((node) => {
    const binding = isWritten(tree, node) ? bindingOf(tree, node) : undefined;
    if (!binding || contains(statement, binding.id)) return false;
    const { name } = binding.id;
    return (firstNarrowed.get(name) ?? Infinity) < startOf(statement) && (lastSeen.get(name) ?? 0) >= endOf(statement);
  });
}

/** Whether a condition anywhere in its scope tests the variable, so that it may have a narrower type than it was given. */
export function isEverNarrowed(tree: Tree, binding: Binding): boolean {
  return usesOf(binding, tree).some((use) => {
    const user = tree.parentOf(isMember(tree.parentOf(use)) ? (tree.parentOf(use) as t.Node) : use);
    if (isCall(user) && contains(user.callee, use)) return false;
    return tree.ancestorsOf(use).some((node) => conditionsIn(node).some((condition) => contains(condition, use)));
  });
}
