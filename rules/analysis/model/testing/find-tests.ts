import { AROUND_TESTS, TEST_MODIFIERS, TEST_RUNNERS } from "../../knowledge/facts/testing/test-runners.ts";
import { callsNamed, type Landmarks } from "../syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  dottedName,
  isFunction,
  lastName,
  memberOf,
  rootOf,
  unwrap,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { linkFor } from "../syntax/relays.ts";

/** The test that a node is written in: the callback of `it`, `test` or one of their variants. */
export function testAround(node: Node): FunctionNode | undefined {
  for (let inner: Node | undefined = node; inner; inner = inner.parent) {
    if (inner.type !== "ArrowFunctionExpression" && inner.type !== "FunctionExpression") continue;
    const callee = callTaking(inner)?.callee;
    if (!callee) continue;
    const root = rootOf(callee);
    const name = lastName(root.type === "TaggedTemplateExpression" ? rootOf(root.tag) : root);
    if (AROUND_TESTS.has(lastName(callee))) return undefined;
    if (TESTS.has(name) || TESTS.has(dottedName(callee))) return inner;
  }
  return undefined;
}

const TESTS = new Set(TEST_RUNNERS.flatMap(({ tests }) => tests));
const TEST_ROOTS = new Set([...TESTS].map((name) => name.split(".")[0]));
const TEST_CALLS = new Set([
  "expect",
  "describe",
  ...TEST_MODIFIERS,
  ...[...TESTS].flatMap((name) => name.split(".").slice(-1)),
]);

/** A quick test, which spares most files the search for assertions. */
export function mayHoldTests(file: Landmarks): boolean {
  return callsNamed(file, TEST_CALLS).some((call) => {
    const root = lastName(rootOf(call.callee));
    // Parsers have functions named `expect` and `test` too.
    if (root === "expect") return memberOf(linkFor(call)) !== undefined;
    return TEST_ROOTS.has(root) && (call.arguments.map(unwrap).some(isFunction) || callOf(call) !== undefined);
  });
}
