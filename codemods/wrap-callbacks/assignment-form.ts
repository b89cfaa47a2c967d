// `let x; try { x = a } catch { x = b }` becomes `const x = attempt(() => a, () => b)`.
import * as t from "@babel/types";
import { returning, type Body } from "../common/output/function-body.ts";
import { keep, replace, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { terminatorAt } from "../common/output/style.ts";
import { alwaysExits, returnsIn } from "../common/syntax/control-flow.ts";
import { isUsing, withoutCasts } from "../common/syntax/nodes.ts";
import { contains, endOf, startOf } from "../common/syntax/ranges.ts";
import { bindingOf, isWritten, usesOf, type Binding } from "../common/syntax/scope.ts";
import { handlersOf, handlersWith } from "./handler.ts";
import { attemptCall } from "./inline-form.ts";
import type { Argument } from "./layout.ts";
import type { CallbackSite } from "./site.ts";

/** A block that ends by assigning to a variable. */
interface Assigning {
  readonly binding: Binding;
  readonly target: t.Node;
  readonly value: t.Node;
  /** The block, returning the value instead. */
  readonly body: Body;
}

function assigningOf({ tree }: CallbackSite, block: t.BlockStatement): Assigning | undefined {
  const last = block.body.at(-1);
  if (!t.isExpressionStatement(last) || !t.isAssignmentExpression(last.expression, { operator: "=" })) return undefined;
  const { left, right } = last.expression;
  const binding = bindingOf(tree, left);
  const equals = tree.matchAt(/\s*=\s*/y, endOf(left));
  if (!binding || !equals || startOf(left) !== startOf(last)) return undefined;
  const value = endOf(left) + equals.length;
  // After `return`, a line break ends the statement.
  if (tree.source[value] !== "(" && /[\r\n]/.test(tree.source.slice(value, startOf(right)))) return undefined;
  // A function takes its name from the variable, and disposal runs after the assignment.
  if (t.isFunction(withoutCasts(right)) || t.isClass(withoutCasts(right)) || block.body.some(isUsing)) return undefined;
  // Lint rules take a returned assignment for a mistyped comparison.
  if (t.isAssignmentExpression(right)) return undefined;
  return { binding, target: left, value: right, body: returning(tree, block, right, value, 0) };
}

/** Whether assigning cannot throw, since it now happens outside the try. */
function isAssignable({ statement, owner }: CallbackSite, { kind, id, scope, declaration }: Binding): boolean {
  if (!contains(owner, id) || contains(statement, id)) return false;
  if (kind === "var" || kind === "parameter") return true;
  return kind === "let" && endOf(declaration) < startOf(statement) && !t.isSwitchStatement(scope);
}

/** The `let x;` just above the statement, if nothing could read `x` before the new declaration gives it a value. */
function mergeableDeclaration(
  site: CallbackSite,
  binding: Binding,
  targets: t.Node[],
): t.VariableDeclaration | undefined {
  const { tree, statement } = site;
  const declaration = tree.neighbourOf(statement, "before");
  if (!t.isVariableDeclaration(declaration) || declaration.declarations.length > 1) return undefined;
  const [declarator] = declaration.declarations;
  if (declarator !== binding.declaration || declarator.init || declarator.definite) return undefined;
  const isLater = (use: t.Node): boolean =>
    startOf(use) >= endOf(statement) &&
    !tree.ancestorsOf(use, binding.scope).some((node) => t.isFunctionDeclaration(node));
  return usesOf(binding, tree).every((use) => targets.includes(use) || isLater(use)) ? declaration : undefined;
}

interface AssignmentForms {
  readonly binding: Binding;
  /** What the two blocks assign to it. */
  readonly values: readonly t.Node[];
  readonly rewrites: readonly Rewrite[];
}

/** The rewrites that keep the assignment outside the new functions. */
export function assignmentForms(site: CallbackSite): AssignmentForms | undefined {
  const { tree, statement } = site;
  const tried = !site.isAsync && returnsIn(statement).length === 0 ? assigningOf(site, statement.block) : undefined;
  if (!tried || !isAssignable(site, tried.binding)) return undefined;
  const { binding } = tried;
  const recovered = assigningOf(site, statement.handler.body);
  let handlers: Argument[];
  if (recovered?.binding === binding) handlers = handlersWith(site, recovered.body, []);
  else if (alwaysExits(statement.handler.body)) handlers = handlersOf(site, [], 0);
  else return undefined;

  const assignFrom = (first: t.Node, target: readonly Part[]): Rewrite[] =>
    handlers.map((handler) =>
      replace({ start: startOf(first), end: endOf(statement) }, [
        ...attemptCall(site, first, [...target, " = "], { body: tried.body, isAsync: false }, handler),
        terminatorAt(tree, endOf(statement)),
      ]),
    );
  const assignments = assignFrom(statement, [binding.id.name]);
  const assigning = recovered?.binding === binding ? [tried, recovered] : [tried];
  const targets = assigning.map(({ target }) => target);
  const values = assigning.map(({ value }) => value);
  const declaration = mergeableDeclaration(site, binding, targets);
  if (!declaration) return { binding, values, rewrites: assignments };
  const changesLater = usesOf(binding, tree).some((use) => !targets.includes(use) && isWritten(tree, use));
  const keyword = declaration.kind === "let" && !changesLater ? "const" : declaration.kind;
  return { binding, values, rewrites: [...assignFrom(declaration, [`${keyword} `, keep(binding.id)]), ...assignments] };
}
