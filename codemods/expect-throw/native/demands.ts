// The checks that a test makes of its error, as far as an assertion could take them over.
import * as t from "@babel/types";
import { nodesRunBy } from "../../common/syntax/control-flow.ts";
import { namesAlong, withoutCasts } from "../../common/syntax/nodes.ts";
import { contains } from "../../common/syntax/ranges.ts";
import { bindingOf, usesOf } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import { assertionOf } from "../assertions.ts";
import { statementsAfter, usesOfError, type TestSite } from "../site.ts";
import { checksIn, type ErrorCheck } from "./error-checks.ts";

export interface Demands {
  /** Without those that the others imply. */
  readonly checks: readonly ErrorCheck[];
  /** The statements that make them. */
  readonly statements: readonly t.Statement[];
  /** Whether nothing else reads the error. */
  readonly isComplete: boolean;
}

/** Whether a check is that the error is of a class that, by its name, extends Error. */
export function isOfErrorClass({ path, test, expected }: ErrorCheck): boolean {
  return test === "class" && path.length === 0 && !!expected && /(Error|Exception)$/.test(namesAlong(expected).join());
}

/** Whether `node` is surely a pattern or some text. A matcher ignores a message that is empty or undefined. */
export function isMessageArgument(tree: Tree, node: t.Node | null | undefined): boolean {
  if (t.isBinaryExpression(node, { operator: "+" }))
    return [node.left, node.right].some((side) => isMessageArgument(tree, side));
  if (t.isTemplateLiteral(node)) return node.quasis.some(({ value }) => !!value.cooked);
  if (!t.isIdentifier(node)) return t.isRegExpLiteral(node) || (t.isStringLiteral(node) && node.value !== "");
  const { declaration, id, kind } = bindingOf(tree, node) ?? {};
  const isConstant = kind === "const" && t.isVariableDeclarator(declaration) && declaration.id === id;
  return isConstant && t.isLiteral(declaration.init) && isMessageArgument(tree, declaration.init);
}

export function isOfMessage(tree: Tree, { path, test, expected }: ErrorCheck): boolean {
  return path.join() === "message" && (test === "includes" || test === "matches") && isMessageArgument(tree, expected);
}

/** The mentions of `alias`, if `statement` is `const alias = error as Gone`. */
function usesOfAlias(
  { tree }: TestSite,
  statement: t.Statement,
  uses: readonly t.Node[],
): readonly t.Node[] | undefined {
  const [declarator, ...others] = t.isVariableDeclaration(statement, { kind: "const" }) ? statement.declarations : [];
  if (!declarator?.init || others.length > 0 || !uses.includes(withoutCasts(declarator.init))) return undefined;
  const alias = bindingOf(tree, declarator.id);
  return alias && usesOf(alias, tree);
}

function withoutImplied(checks: readonly ErrorCheck[]): ErrorCheck[] {
  const isImplied = ({ path, expected }: ErrorCheck): boolean =>
    !expected &&
    checks.some(
      (other) =>
        !!other.expected &&
        path.every((key, index) => other.path[index] === key) &&
        (other.path.length > path.length || other.test === "class"),
    );
  return checks.filter((check) => !isImplied(check));
}

/** Reads the checks that start with `root`, in order, up to the first that `accepts` refuses. */
export function demandsOf(
  site: TestSite,
  root: string,
  accepts: (checks: readonly ErrorCheck[]) => boolean = () => true,
): Demands {
  const {
    tree,
    statement: { handler },
    stored,
  } = site;
  const isWhole = stored
    ? withoutCasts(stored.value) === stored.caught
    : !handler.param || t.isIdentifier(handler.param);
  let demands: Demands = { checks: [], statements: [], isComplete: isWhole && usesOfError(site).length === 0 };
  const uses: t.Node[] = [...usesOfError(site)];
  const aliases: t.Statement[] = [];
  const checks: ErrorCheck[] = [];
  const statements: t.Statement[] = [];
  const hasOtherRoot = (node: t.Node): boolean =>
    t.isStatement(node) && (assertionOf(tree, node)?.root.name ?? root) !== root;

  for (const statement of isWhole ? statementsAfter(site) : []) {
    if (!uses.some((use) => contains(statement, use))) {
      // Any other statement may change the error, or clean up before a check fails.
      if (assertionOf(tree, statement)) continue;
      break;
    }
    const aliased = usesOfAlias(site, statement, uses);
    const found = aliased ? [] : checksIn(site, statement, uses, checks);
    if (!found || nodesRunBy(statement).some(hasOtherRoot) || !accepts(withoutImplied([...checks, ...found]))) break;
    if (aliased) aliases.push(statement);
    uses.push(...(aliased ?? []));
    checks.push(...found);
    statements.push(statement);
    const isComplete = uses.every((use) => statements.some((node) => contains(node, use)));
    // An alias can go only with all of its uses.
    if (isComplete || aliases.length === 0)
      demands = { checks: withoutImplied(checks), statements: [...statements], isComplete };
  }
  return demands;
}
