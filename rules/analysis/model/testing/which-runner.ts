import {
  CYPRESS_GLOBAL,
  CYPRESS_PATH,
  TEST_RUNNERS,
  type TestRunner,
} from "../../knowledge/facts/testing/test-runners.ts";
import type { File } from "../handlers/file.ts";
import { isFile } from "../project/disk.ts";
import { pathOf } from "../project/modules.ts";
import { packagesAround } from "../project/packages.ts";
import { resolve, variableOf } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import { callsNamed, type Landmarks } from "../syntax/landmarks.ts";
import {
  callTaking,
  consumerOf,
  dottedName,
  keyName,
  lastName,
  rootOf,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { valueOf } from "../values/value-of.ts";
import { testAround } from "./find-tests.ts";
import { firstLinkOf } from "../syntax/first-link.ts";

function hasMark(file: Landmarks, mark: string): boolean {
  return callsNamed(file, mark.split(".").slice(-1)).some(({ callee }) => {
    const receiver = callee.type === "MemberExpression" ? lastName(callee.object) : "";
    return !mark.includes(".") || mark.startsWith(`${receiver}.`);
  });
}

/** The runner that the nearest package with any depends on, unless it has several. */
function runnerOfPackage(file: File): TestRunner | undefined {
  const filename = pathOf(file);
  for (const { dependencies } of isFile(filename) ? packagesAround(filename) : []) {
    const [runner, other] = TEST_RUNNERS.filter(({ packages }) => packages?.some((name) => name in dependencies));
    if (runner) return other ? undefined : runner;
  }
  return undefined;
}

/** The runner that a file is written for, where its imports, its calls or its package show that. */
export function runnerOf(file: File): TestRunner | undefined {
  return (
    TEST_RUNNERS.find(({ modules }) => modules?.some((module) => file.modules.has(module))) ??
    TEST_RUNNERS.find(({ marks }) => marks?.some((mark) => hasMark(file, mark))) ??
    runnerOfPackage(file)
  );
}

export function isForCypress(file: File): boolean {
  // The same name is usual for a graph of Cytoscape, which is declared.
  const isCommand = (root: Node): boolean => lastName(root) === CYPRESS_GLOBAL && !variableOf(root, file.sourceCode);
  return CYPRESS_PATH.test(file.filename) || file.anyCalls.map(rootOf).some(isCommand);
}

/** Whether a value is a chain of Cypress, which a helper in another file may have started. */
export function isCypressChain(node: Node, file: File): boolean {
  const value = valueOf(node, file);
  return value?.kind === "library" && value.module === "" && value.name.startsWith(`${CYPRESS_GLOBAL}.`);
}

/** Whether the runner itself records the failure of an assertion, which no handler can then absorb. */
export function isRecorded(assertion: Node, runner: TestRunner | undefined, sourceCode: SourceCode): boolean {
  const root = firstLinkOf(assertion);
  // An import of the same name is another library's, such as Chai's `expect` in Jasmine.
  return runner?.recordsAt?.includes(lastName(root)) === true && !importOf(root, sourceCode);
}

const PLANNERS = new Set(TEST_RUNNERS.flatMap(({ planners = [] }) => planners));
const PLANNER_METHODS = new Set([...PLANNERS].flatMap((name) => name.split(".").slice(-1)));
const PLAN_MAKERS = TEST_RUNNERS.flatMap(({ planMakers = [] }) => planMakers);
const PLAN_OPTIONS = TEST_RUNNERS.flatMap(({ planOption }) => planOption ?? []);

function hasPlanOption(call: Call | undefined, sourceCode: SourceCode): boolean {
  const options = call?.arguments
    .map((item) => resolve(item, sourceCode))
    .find((item) => item.type === "ObjectExpression");
  return !!options?.properties.some(
    (item) => item.type === "Property" && PLAN_OPTIONS.includes(keyName(item.key, item.computed) ?? ""),
  );
}

/** The planner that a call is, or stands for: `const check = tspl(t, { plan: 2 })` does what `check.plan(2)` would. */
function plannerOf(call: Call, sourceCode: SourceCode): string | undefined {
  const name = dottedName(call.callee);
  if (!PLAN_MAKERS.includes(name)) return PLANNERS.has(name) ? name : undefined;
  const parent = consumerOf(call);
  const holder =
    parent.type === "VariableDeclarator" ? parent.id : parent.type === "AssignmentExpression" ? parent.left : call;
  return hasPlanOption(call, sourceCode) ? `${lastName(holder)}.plan` : undefined;
}

/** Gives the calls that count a test's assertions, such as `t.plan`. One in a hook counts for every test. */
export function plannersIn(file: File): (test: FunctionNode) => string[] {
  const byTest = new Map<FunctionNode | undefined, string[]>();
  for (const call of callsNamed(file, [...PLANNER_METHODS, ...PLAN_MAKERS])) {
    const name = plannerOf(call, file.sourceCode);
    if (!name) continue;
    const test = testAround(call);
    if (!byTest.get(test)?.push(name)) byTest.set(test, [name]);
  }
  return (test) => [
    ...(byTest.get(undefined) ?? []),
    ...(byTest.get(test) ?? []),
    ...(hasPlanOption(callTaking(test), file.sourceCode) ? ["t.plan"] : []),
  ];
}
