import { callsNamed, type Landmarks } from "../syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  dottedName,
  isFunction,
  lastName,
  memberOf,
  rootOf,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";

/** The test that a node is written in: the callback of `it`, `test` or one of their variants. */
export function testAround(node: Node): FunctionNode | undefined {
  for (let inner: Node | undefined = node; inner; inner = inner.parent) {
    if (inner.type !== "ArrowFunctionExpression" && inner.type !== "FunctionExpression") continue;
    const callee = callTaking(inner)?.callee;
    if (!callee) continue;
    const root = rootOf(callee);
    const name = lastName(root.type === "TaggedTemplateExpression" ? rootOf(root.tag) : root);
    if (/^(describe|(before|after)(Each|All)?|extend)$/.test(lastName(callee))) return undefined;
    if (/^([fx]?it|test|specify)$/.test(name) || /^(t|Deno|QUnit|tap)\.test$/.test(dottedName(callee))) return inner;
  }
  return undefined;
}

const TEST_CALLS = [
  "expect",
  "it",
  "fit",
  "xit",
  "test",
  "specify",
  "only",
  "each",
  "concurrent",
  "serial",
  "describe",
];

/** A quick test, which spares most files the search for assertions. */
export function mayHoldTests(file: Landmarks): boolean {
  return callsNamed(file, TEST_CALLS).some((call) => {
    const root = lastName(rootOf(call.callee));
    // Parsers have functions named `expect` and `test` too.
    if (root === "expect") return memberOf(call) !== undefined;
    return (
      /^([fx]?it|test|specify|t|Deno|QUnit|tap)$/.test(root) &&
      (call.arguments.some(isFunction) || callOf(call) !== undefined)
    );
  });
}
