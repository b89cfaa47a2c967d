import * as t from "@babel/types";
import { caughtDeclarations } from "../../common/output/catch-type.ts";
import { keep, sketch, type Part } from "../../common/output/rewrite.ts";
import { styleOf } from "../../common/output/style.ts";
import { isTypeChecked } from "../../common/safety/narrowing.ts";
import { isAwait, jumpsOutOf, nodesRunBy } from "../../common/syntax/control-flow.ts";
import { withoutCasts } from "../../common/syntax/nodes.ts";
import { contains, endOf, startOf } from "../../common/syntax/ranges.ts";
import { bindingsIn, usesOf } from "../../common/syntax/scope.ts";
import { withComments } from "../comments.ts";
import { without } from "../cutting.ts";
import { statementsAfter, usesOfError, type TestSite } from "../site.ts";
import { isOfErrorClass } from "./demands.ts";
import type { ErrorCheck } from "./error-checks.ts";
import { allDemandsOf, expectedOf, formOf, objectPattern, plainValue, type Form, type Writer } from "./form.ts";
import { bestOf, called, lineBreak, stepOf, type Shapes } from "./layout.ts";
import { asFunction, asPromise } from "./subject.ts";

/** A class, or an object of properties. A pattern alone would be tried on `String(error)`, not on the message. */
function expectationFor(site: TestSite, checks: readonly ErrorCheck[]): Shapes | undefined {
  const [check, ...others] = checks;
  if (!check) return [];
  if (isOfErrorClass(check) && others.length === 0) return [expectedOf(check)];
  const value = (item: ErrorCheck): Part[] | undefined =>
    item.test === "matches" ? expectedOf(item) : plainValue(item);
  return objectPattern(site, checks, { value });
}

/** The statements up to the last that needs the error, if they mean the same in a function of their own. */
function validatingStatements(site: TestSite): t.Statement[] | undefined {
  const {
    tree,
    statement: { handler },
    stored,
  } = site;
  const locals = stored ? [] : [...bindingsIn(handler).values(), ...bindingsIn(handler.body).values()];
  const uses = [...usesOfError(site), ...locals.flatMap((binding) => [binding.id, ...usesOf(binding, tree)])];
  const all = statementsAfter(site);
  const statements = all.slice(0, all.findLastIndex((node) => uses.some((use) => contains(node, use))) + 1);
  const isTiedToTest = (node: t.Node): boolean =>
    isAwait(node) ||
    t.isReturnStatement(node) ||
    t.isTryStatement(node) ||
    t.isVariableDeclaration(node, { kind: "var" }) ||
    // TypeScript does not see an assignment in an inner function.
    t.isAssignmentExpression(node);
  const cannotMove = (node: t.Statement): boolean =>
    nodesRunBy(node).some(isTiedToTest) || (!!stored && t.isDeclaration(node)) || t.isThrowStatement(node);
  const jumps = stored ? statements.some((node) => !t.isExpressionStatement(node)) : jumpsOutOf(tree, handler.body);
  return statements.length === 0 || jumps || statements.some(cannotMove) ? undefined : statements;
}

/** The checks as they are, in the function that `throws` and `rejects` hand the error to. */
function validatorForms(site: TestSite, callee: string, subjects: Shapes): Form[] {
  const { tree, statement, marker, stored, options } = site;
  const statements = validatingStatements(site);
  const last = statements?.at(-1);
  if (!statements || !last || (stored && (isTypeChecked(tree) || withoutCasts(stored.value) !== stored.caught)))
    return [];
  // Two blocks in a row are the try and the catch again, unless a variable or a flag goes with them.
  const isBlock = /[\r\n]/.test(sketch(tree, subjects[0] ?? []));
  if (isBlock && site.first === site.last) return [];
  const range = {
    start: stored ? endOf(statement) : startOf(statement.handler.body) + 1,
    end: withComments(tree, last).end,
  };
  const [opening, ...rest] = without(tree, range, [marker]);
  if (!opening) return [];
  const dedent = stored ? -stepOf(site).length : 0;
  const body = [{ start: opening.end - tree.textOf(opening).trimStart().length, end: opening.end }, ...rest].map(
    (item) => keep(item, dedent),
  );
  const ending = `${lineBreak(site, 1)}return true${styleOf(tree).semicolon}${lineBreak(site)}})`;
  const parameters = stored ? [[stored.variable.id.name]] : caughtDeclarations(tree, statement.handler, options.types);
  return parameters.map((parameter) => {
    const head = bestOf(
      site,
      subjects.map((subject) => [`${callee}(`, ...subject, ", (", ...parameter, ") => {"]),
    );
    return {
      parts: [...head, lineBreak(site, 1), ...body, ending],
      replaces: statements,
      addedAssertions: 1,
      isScoped: true,
    };
  });
}

export const writeNodeAssert: Writer = (site, root) => {
  const assert = root === "t" ? "t.assert" : root;
  const callee = site.isAsync ? `await ${assert}.rejects` : `${assert}.throws`;
  // `rejects` refuses a thenable that has no `catch`.
  const subjects = asPromise(site, false) ?? asFunction(site);
  const demands = allDemandsOf(site, root);
  const expectation = demands && expectationFor(site, demands.checks);
  const short = demands && expectation ? [formOf(demands, called(site, [callee], subjects, expectation))] : [];
  const forms = [...short, ...validatorForms(site, callee, subjects)];
  return forms.length > 0 ? forms : "inexact-checks";
};
