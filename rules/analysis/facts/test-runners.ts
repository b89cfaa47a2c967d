import { setOf } from "./set-of.ts";

export interface TestRunner {
  readonly name: string;
  readonly source: string;
  /** The functions that define a test, as they are called. */
  readonly tests: readonly string[];
  /** The calls that say how many assertions a test makes. */
  readonly planners: readonly string[];
  /** Assertions that record a failure without throwing. */
  readonly recorders: readonly string[];
}

export const TEST_RUNNERS: readonly TestRunner[] = [
  {
    name: "Jest and Vitest",
    source: "https://jestjs.io/docs/api, https://vitest.dev/api/",
    tests: ["it", "test", "fit", "xit"],
    planners: ["expect.assertions", "expect.hasAssertions"],
    recorders: [],
  },
  { name: "Mocha", source: "https://mochajs.org/", tests: ["it", "test", "specify"], planners: [], recorders: [] },
  {
    name: "node:test",
    source: "https://nodejs.org/api/test.html",
    tests: ["it", "test", "t.test"],
    planners: ["t.plan"],
    recorders: [],
  },
  {
    name: "Deno",
    source: "https://docs.deno.com/api/deno/~/Deno.test",
    tests: ["Deno.test"],
    planners: [],
    recorders: [],
  },
  {
    name: "QUnit",
    source: "https://qunitjs.com/api/",
    tests: ["QUnit.test"],
    planners: ["assert.expect"],
    recorders: [],
  },
  {
    name: "AVA",
    source: "https://github.com/avajs/ava/blob/main/docs/03-assertions.md",
    tests: ["test"],
    planners: ["t.plan"],
    recorders: ["t.is", "t.true", "t.deepEqual", "t.regex", "t.like"],
  },
  {
    name: "tape and tap",
    source: "https://github.com/tape-testing/tape, https://node-tap.org/",
    tests: ["test", "t.test", "tap.test"],
    planners: ["t.plan"],
    recorders: ["t.ok", "t.equal", "t.strictEqual", "t.same", "t.match", "t.error", "t.ifError", "t.ifErr"],
  },
];

/** What may follow the name of a function that defines a test, as in `it.only`. */
export const TEST_MODIFIERS = setOf("only each concurrent serial");

/** Functions whose callback is beside the tests, and is none itself. */
export const AROUND_TESTS = setOf("describe before beforeEach beforeAll after afterEach afterAll extend");

/** Modules whose every function is an assertion that throws. */
export const ASSERTION_MODULES = setOf("assert assert/strict uvu/assert @std/assert jsr:@std/assert");
