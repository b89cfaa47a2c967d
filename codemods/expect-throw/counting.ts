// A runner may count a test's assertions, against a plan or to fail a test that has none.
import * as t from "@babel/types";
import { isCall, isMember, keyName, namesAlong } from "../common/syntax/nodes.ts";
import { contains } from "../common/syntax/ranges.ts";
import { bindingAt, bindingOf, usesOf } from "../common/syntax/scope.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { assertionOf, passes, type Assertion } from "./assertions.ts";
import { isInert } from "./dropped-code.ts";
import { frameworkAssertion, isChai, isNodeTest, type FrameworkAssertion } from "./frameworks.ts";
import { isTest, type TestSite } from "./site.ts";

function statesCount(tree: Tree, node: t.Node): boolean {
  if (t.isObjectProperty(node)) return keyName(node.key, node.computed) === "plan";
  if (!isCall(node)) return false;
  const names = namesAlong(node.callee);
  if (/^(assertions|hasAssertions|plan)$/.test(names.at(-1) ?? "")) return true;
  // QUnit's, and not the `request(app).get(url).expect(200)` of supertest.
  return names.length === 2 && names[1] === "expect" && bindingAt(tree, node, names[0] ?? "")?.kind === "parameter";
}

/** The tests that state a count. A count in a hook or a helper holds for the whole file. */
const countedScopesOf = remembered((tree: Tree): ReadonlySet<t.Node> => {
  const isHook = (call: t.Node): boolean => isCall(call) && /^(before|after)/.test(namesAlong(call).at(-1) ?? "");
  const scopeOf = (node: t.Node): t.Node =>
    tree.ancestorsOf(node).find((call) => isTest(call) && !isHook(call)) ?? tree.program;
  return new Set(tree.nodes.filter((node) => statesCount(tree, node)).map(scopeOf));
});

/** Whether a plan may come from another file: in the options, or from a helper that is given the context. */
function mayImportPlan({ tree, test }: TestSite): boolean {
  const [, options, body = options] = test.arguments;
  const isPlain = t.isObjectExpression(options) && !options.properties.some((item) => t.isSpreadElement(item));
  const context = t.isFunction(body) ? bindingOf(tree, body.params[0]) : undefined;
  return (
    (options !== body && !isPlain) || (!!context && usesOf(context, tree).some((use) => !isMember(tree.parentOf(use))))
  );
}

export function hasCount(site: TestSite): boolean {
  const { tree, statement } = site;
  const scopes = countedScopesOf(tree);
  return tree.ancestorsOf(statement).some((node) => scopes.has(node)) || (isNodeTest(site) && mayImportPlan(site));
}

/** Whether the runner would notice that `assertion` had gone, where `remaining` are the roots of those that stay. */
function isMissed(site: TestSite, { root }: Assertion, remaining: readonly string[]): boolean {
  // QUnit, AVA and tape hand each test its own assertions so as to count them.
  if (hasCount(site) || (bindingOf(site.tree, root)?.kind === "parameter" && !isNodeTest(site))) return true;
  // Jest, vitest and Jasmine can each be set, in another file, to fail a test that has no `expect`.
  return root.name === "expect" && !isChai(site) && !remaining.includes("expect");
}

/** The assertions of the catch that cannot fail. */
export function noOpsOf(site: TestSite): t.Statement[] {
  const { tree, statement } = site;
  return statement.handler.body.body.filter(
    (node) => passes(tree, node) === true && assertionOf(tree, node)?.operands.every((item) => isInert(site, item)),
  );
}

/** One way to assert the throw that leaves the runner's count content. */
export interface Tally {
  /** The framework's own assertion, in place of the runtime's. */
  readonly own?: FrameworkAssertion;
  /** The statements of the catch that go: the marker, and assertions that cannot fail. */
  readonly dropped: readonly t.Statement[];
}

/** Best first. None if the flag's check is counted. */
export function talliesOf(site: TestSite): Tally[] {
  const { tree, statement, marker, last } = site;
  const { body } = statement.handler;
  const assertionsIn = (nodes: readonly t.Statement[]): Assertion[] =>
    nodes.flatMap((node) => assertionOf(tree, node) ?? []);
  const markers = contains(body, marker) ? [marker] : [];
  const noOps = noOpsOf(site);
  const checks = body.body.filter((node) => node !== marker && !noOps.includes(node));
  const own = checks.length === 0 && !hasCount(site) ? frameworkAssertion(site) : undefined;
  const withoutNoOps = [...markers, ...noOps];
  const tallies: Tally[] = [
    ...(own ? [{ own, dropped: withoutNoOps }] : []),
    ...(noOps.length > 0 ? [{ dropped: withoutNoOps }] : []),
    { dropped: markers },
  ];
  return tallies.filter(({ own: added, dropped }) => {
    const kept = assertionsIn(body.body.filter((node) => !dropped.includes(node)));
    const remaining = [...kept.map(({ root }) => root.name), ...(added ? [added.root] : [])];
    return !assertionsIn([...dropped, last]).some((assertion) => isMissed(site, assertion, remaining));
  });
}
