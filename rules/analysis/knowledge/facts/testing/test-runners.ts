import { setOf } from "../set-of.ts";

export interface TestRunner {
  readonly name: string;
  readonly source: string;
  /** The modules whose import shows that a file is written for it. */
  readonly modules?: readonly string[];
  /** The calls that show the same, where it has globals: by their last name, with any receiver before it. */
  readonly marks?: readonly string[];
  /** The dependencies that show the same for a file that uses its globals. */
  readonly packages?: readonly string[];
  /** The functions that define a test, as they are called. */
  readonly tests: readonly string[];
  /** The calls that say how many assertions a test makes. */
  readonly planners?: readonly string[];
  /** The option of a test that says the same. */
  readonly planOption?: string;
  /** Functions that take that option, and give assertions that count towards it. */
  readonly planMakers?: readonly string[];
  /** Where the assertions start whose failure fails the test though a handler is around them. */
  readonly recordsAt?: readonly string[];
  /** Its own assertions, where they are not `assert` or `expect`. */
  readonly assertions?: readonly string[];
  /** A test that makes no assertion fails. */
  readonly needsAssertion?: boolean;
  /** It keeps track of its own asynchronous assertions, so a test that does not wait for one still fails with it. */
  readonly tracksAssertions?: boolean;
}

// What a runner records, counts and needs was run with AVA 6.4, QUnit 3.0, Jasmine 7.0, tape 5.11, Mocha 12.0,
// tspl 0.2 and Node 20. Read in the source of Jest 30.5 and @tapjs/asserts 4.3, and in the types of Deno 2.7.
export const TEST_RUNNERS: readonly TestRunner[] = [
  {
    name: "Jest",
    source: "https://jestjs.io/docs/api",
    modules: ["@jest/globals"],
    marks: ["jest.fn", "jest.mock", "jest.spyOn"],
    packages: ["jest", "@types/jest", "react-scripts"],
    tests: ["it", "test", "fit", "xit"],
    planners: ["expect.assertions", "expect.hasAssertions"],
  },
  {
    name: "Vitest",
    source: "https://vitest.dev/api/, and a run of 3.2",
    modules: ["vitest"],
    marks: ["vi.fn", "vi.mock", "vi.spyOn"],
    packages: ["vitest"],
    tests: ["it", "test"],
    planners: ["expect.assertions", "expect.hasAssertions"],
    tracksAssertions: true,
  },
  { name: "Mocha", source: "https://mochajs.org/", packages: ["mocha"], tests: ["it", "test", "specify"] },
  {
    name: "node:test",
    source: "https://nodejs.org/api/test.html, https://github.com/mcollina/tspl",
    modules: ["node:test"],
    tests: ["it", "test", "t.test"],
    planners: ["t.plan"],
    planOption: "plan",
    planMakers: ["tspl"],
  },
  { name: "Deno", source: "https://docs.deno.com/api/deno/~/Deno.test", tests: ["Deno.test"] },
  {
    name: "QUnit",
    source: "https://qunitjs.com/api/",
    modules: ["qunit"],
    marks: ["QUnit.test", "QUnit.module"],
    tests: ["QUnit.test", "test"],
    planners: ["assert.expect"],
    recordsAt: ["assert"],
    needsAssertion: true,
  },
  {
    name: "Jasmine",
    source: "https://jasmine.github.io/api/edge/global",
    modules: ["jasmine", "jasmine-core"],
    marks: [
      "jasmine.createSpy",
      "jasmine.createSpyObj",
      "jasmine.any",
      "jasmine.objectContaining",
      "jasmine.clock",
      "expectAsync",
      "withContext",
      "and.returnValue",
      "and.callFake",
      "and.callThrough",
    ],
    packages: ["jasmine", "jasmine-core"],
    tests: ["it", "fit", "xit"],
    recordsAt: ["expect", "expectAsync", "fail"],
  },
  {
    name: "AVA",
    source: "https://github.com/avajs/ava/blob/main/docs/03-assertions.md",
    modules: ["ava"],
    tests: ["test"],
    planners: ["t.plan"],
    recordsAt: ["t"],
    assertions: ["t.is", "t.true", "t.truthy", "t.deepEqual", "t.regex", "t.like"],
    tracksAssertions: true,
    needsAssertion: true,
  },
  {
    name: "tape and tap",
    source: "https://github.com/tape-testing/tape, https://node-tap.org/",
    modules: ["tape", "tap"],
    tests: ["test", "t.test", "tap.test"],
    planners: ["t.plan"],
    recordsAt: ["t"],
    assertions: ["t.ok", "t.equal", "t.strictEqual", "t.same", "t.match", "t.error", "t.ifError", "t.ifErr"],
  },
];

/** Cypress queues its commands, whose `then` makes no promise. Read in the types of Cypress 15.21. */
export const CYPRESS_GLOBAL = "cy";
export const CYPRESS_PATH = /(^|[\\/])cypress[\\/]|\.cy\.\w+$/;

/** The planner that any one assertion satisfies. */
export const ASKS_FOR_ANY_ASSERTION = "expect.hasAssertions";

/** What may follow the name of a function that defines a test, as in `it.only`. */
export const TEST_MODIFIERS = setOf("only each concurrent serial");

/** Functions whose callback is beside the tests, and is none itself. */
export const AROUND_TESTS = setOf("describe before beforeEach beforeAll after afterEach afterAll extend");

/** Modules whose every function is an assertion that throws. */
export const ASSERTION_MODULES = setOf("assert assert/strict uvu/assert @std/assert jsr:@std/assert");

/** The paths that the runners look in by default, and where projects keep what only tests use. */
export const TEST_PATH =
  /(^|\/)(tests?|specs?|e2e|cypress|fixtures?|__\w+__)\/|[._-](test|spec|e2e|cy)\.[^/]+$|(^|\/)tests?\.[^/]+$/i;

export const FIXTURE_PATH = /(^|\/)(__)?fixtures?(__)?\//i;
