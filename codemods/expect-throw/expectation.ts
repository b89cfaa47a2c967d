// The ways in which a test says, by hand, that its try block must throw.
import * as t from "@babel/types";
import { wouldContinue } from "../common/output/style.ts";
import type { TryCatch } from "../common/syntax/nodes.ts";
import { contains, endOf } from "../common/syntax/ranges.ts";
import { bindingOf, usesOf, type Binding } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { assertionOf, passes } from "./assertions.ts";
import { mayBeUnderTest } from "./deliberate-throw.ts";
import { valueOf, type Assumption, type Known } from "./known-values.ts";
import { isRequiredLater, storedUseOf } from "./stored-error.ts";

export interface Expectation {
  /** The statements that the rewrite replaces: the try/catch, with a variable's declaration and a flag's check. */
  readonly first: t.Statement;
  readonly last: t.Statement;
  /** The statement in the try or the catch that only serves to notice the throw. */
  readonly marker: t.Statement;
  /** Whether the marker might throw the very error under test. */
  readonly isDoubtful: boolean;
  /** Where the marker keeps the error for later: the variable, its new value, and the caught error within that. */
  readonly stored?: { readonly variable: Binding; readonly value: t.Expression; readonly caught: t.Node };
}

/** `assert.equal(1, 2)` fails too, but in a test of assertions it is the code under test. */
function onlyFails(tree: Tree, statement: t.Statement): boolean {
  if (t.isIfStatement(statement) || passes(tree, statement) !== false) return false;
  const assertion = assertionOf(tree, statement);
  return !assertion || /^(fail|unreachable)$/.test(assertion.matcher) || t.isBooleanLiteral(assertion.actual);
}

/** `try { …; fail() } catch …` */
function failAtEnd(tree: Tree, statement: TryCatch): Expectation | undefined {
  const marker = statement.block.body.at(-1);
  if (!marker || statement.block.body.length < 2 || !onlyFails(tree, marker)) return undefined;
  return { first: statement, last: statement, marker, isDoubtful: mayBeUnderTest(tree, statement, marker) };
}

/** The statement above `statement` that declares only `variable`, if no other site could claim the code between. */
function declarationAbove(tree: Tree, statement: t.Statement, variable: Binding): t.Statement | undefined {
  for (let above = tree.neighbourOf(statement, "before"); above; above = tree.neighbourOf(above, "before")) {
    if (t.isTryStatement(above)) return undefined;
    if (t.isVariableDeclaration(above) && above.declarations[0] === variable.declaration) {
      const isPlain = above.declarations.length === 1 && above.declarations[0].id === variable.id;
      return isPlain && above.kind !== "const" && !wouldContinue(tree, endOf(above)) ? above : undefined;
    }
  }
  return undefined;
}

/** A variable that is declared above the try, and that `marker` sets in the catch. */
function noticedBy(tree: Tree, statement: TryCatch, marker: t.Statement): Expectation | undefined {
  const assignment = t.isExpressionStatement(marker) ? marker.expression : undefined;
  if (!t.isAssignmentExpression(assignment, { operator: "=" })) return undefined;
  const variable = bindingOf(tree, assignment.left);
  const first = variable && declarationAbove(tree, statement, variable);
  const next = tree.neighbourOf(statement, "after");
  if (!first || !next || !t.isVariableDeclarator(variable.declaration)) return undefined;
  const { init } = variable.declaration;
  const assuming =
    (value: Known): Assumption =>
    (name) =>
      bindingOf(tree, name) === variable ? value : undefined;

  // `let thrown = false; try { … } catch { thrown = true } expect(thrown).toBe(true)`
  if (t.isBooleanLiteral(init, { value: false }) && t.isBooleanLiteral(assignment.right, { value: true })) {
    const isChecked = [true, false].every((value) => passes(tree, next, assuming({ value })) === value);
    const isPrivate = usesOf(variable, tree).every((use) => contains(marker, use) || contains(next, use));
    return isChecked && isPrivate ? { first, last: next, marker, isDoubtful: false } : undefined;
  }

  // `let error; try { … } catch (e) { error = e } expect(error).toBeDefined()`
  const caught = storedUseOf(tree, statement.handler, assignment.right);
  if (!caught || (init && !t.isNullLiteral(init) && !t.isIdentifier(init, { name: "undefined" }))) return undefined;
  const unset = assuming(init ? valueOf(init, () => undefined) : { value: undefined });
  if (!isRequiredLater(tree, statement, variable, unset)) return undefined;
  return { first, last: statement, marker, isDoubtful: false, stored: { variable, value: assignment.right, caught } };
}

export function expectationOf(tree: Tree, statement: TryCatch): Expectation | undefined {
  if (statement.block.body.length === 0) return undefined;
  const noticed = (marker: t.Statement): Expectation[] | Expectation => noticedBy(tree, statement, marker) ?? [];
  return failAtEnd(tree, statement) ?? statement.handler.body.body.flatMap(noticed)[0];
}
