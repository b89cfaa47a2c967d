// Tests that passed before expect-throw pass after it, and still fail once nothing throws.
import { expect, it } from "vitest";
import { PLUGIN, Project } from "./project.ts";

const THROWING = `exports.open = () => { throw new RangeError("closed"); };
exports.load = async () => exports.open();`;
const QUIET = "exports.open = () => {};\nexports.load = async () => {};";

/** One test body for each shape. Each has exactly one assertion that runs. */
function bodiesFor({ ok, fail }) {
  return ["subject.open()", "await subject.load()"].flatMap((call) => [
    `try {\n${call};\n${fail};\n} catch (error) {\n${ok("error instanceof RangeError")};\n}`,
    `let thrown = false;\ntry {\n${call};\n} catch {\nthrown = true;\n}\n${ok("thrown")};`,
    `let error;\ntry {\n${call};\n} catch (caught) {\nerror = caught;\n}\n${ok("error instanceof RangeError")};`,
    `try {\n${call};\nthrow new Error("should have thrown");\n} catch {\n${ok("true")};\n}`,
  ]);
}

const EXPECT = { ok: (value) => `expect(${value}).toBe(true)`, fail: 'throw new Error("should have thrown")' };
const NODE = {
  packages: [],
  ok: (value) => `t.assert.ok(${value})`,
  fail: "t.assert.fail()",
  header: 'import test from "node:test";',
  command: ["node", "--test", "--test-reporter=tap"],
  failures: /^not ok/gm,
};
const JEST = {
  ...EXPECT,
  packages: ["jest@30"],
  file: "a.test.cjs",
  command: ["jest", "--json"],
  failures: /"status":"failed","title"/g,
};
const VITEST = {
  ...EXPECT,
  packages: ["vitest@4"],
  header: 'import { beforeEach, expect, test } from "vitest";',
  command: ["vitest", "run", "--reporter=tap-flat", "--expect.requireAssertions"],
  failures: /^not ok/gm,
};
const IN_HOOK = "beforeEach(() => expect.assertions(1));";

it.each([
  { name: "node:test", ...NODE, opening: "test(NAME, async (t) => {", rewritten: 8 },
  { name: "node:test with a plan", ...NODE, opening: "test(NAME, { plan: 1 }, async (t) => {", rewritten: 6 },
  { name: "Jest", ...JEST, rewritten: 8 },
  { name: "Jest with a count in a hook", ...JEST, header: IN_HOOK, rewritten: 6 },
  { name: "vitest", ...VITEST, rewritten: 8 },
  { name: "vitest with a count in a hook", ...VITEST, header: VITEST.header + IN_HOOK, rewritten: 6 },
  {
    name: "Jasmine, beside Chai",
    ...EXPECT,
    packages: ["jasmine@5", "chai@4"],
    fail: "fail()",
    header: "jasmine.getEnv().configure({ failSpecWithNoExpectations: true });",
    opening: "it(NAME, async () => {",
    command: ["jasmine", "a.test.js"],
    failures: /^\d+\) case/gm,
    rewritten: 7,
  },
  {
    name: "QUnit",
    packages: ["qunit@2"],
    ok: (value) => `assert.ok(${value})`,
    fail: "assert.ok(false)",
    opening: "QUnit.test(NAME, async (assert) => {",
    command: ["qunit", "a.test.js"],
    failures: /^not ok/gm,
    rewritten: 6,
  },
  {
    name: "AVA",
    packages: ["ava@6"],
    ok: (value) => `t.assert(${value})`,
    fail: "t.fail()",
    header: 'import test from "ava";',
    opening: "test(NAME, async (t) => {",
    command: ["ava", "--tap"],
    failures: /^not ok/gm,
    rewritten: 6,
  },
])("under $name", async (runner) => {
  const { packages, header = "", opening = "test(NAME, async () => {", file = "a.test.js", command } = runner;
  const load = file.endsWith(".cjs")
    ? 'const subject = require("./subject.cjs");'
    : 'import subject from "./subject.cjs";';
  const tests = bodiesFor(runner).map((body, index) => `${opening.replace("NAME", `"case ${index}"`)}\n${body}\n});`);
  const project = new Project({ "subject.cjs": THROWING, [file]: [load, header, ...tests].join("\n") });
  await project.install("-D", PLUGIN, ...packages);
  await project.succeed(...command);

  const { summary } = await project.json("exception-hygiene", "codemod", "expect-throw", file);
  expect(summary).toMatchObject({ rewritten: runner.rewritten, skipped: tests.length - runner.rewritten });
  await project.succeed(...command);

  project.write({ "subject.cjs": QUIET });
  expect((await project.run(...command)).stdout.match(runner.failures)).toHaveLength(tests.length);
});
