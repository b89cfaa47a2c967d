import assert from "node:assert";
import { describe, expect, it } from "vitest";
import { expectThrow } from "../../codemods/expect-throw/codemod.ts";
import * as runtime from "../../src/runtime/index.ts";
import { makeFolder, run } from "../cli/support.ts";
import { body, rewrite } from "./helpers.ts";

const options = { codemod: expectThrow };
const inTest = (code, header = "") => `${header}it("a", async () => {\n${code}\n});`;
const AsyncFunction = (async () => "").constructor;

describe("an empty catch becomes the framework's assertion", () => {
  it.each([
    [
      'import { expect } from "vitest";',
      "expect(() => f()).toThrow()",
      "await expect(async () => { await f(); }).rejects.toThrow()",
    ],
    [
      'import { expect } from "@jest/globals";',
      "expect(() => f()).toThrow()",
      "await expect(async () => { await f(); }).rejects.toBeDefined()",
    ],
    [
      'import assert from "node:assert";',
      "assert.throws(() => f())",
      "await assert.rejects(async () => { await f(); })",
    ],
    ['const { expect } = require("chai");', "expect(() => f()).to.throw()", "await expectThrowAsync(() => f())"],
    ['const assert = require("chai").assert;', "assert.throws(() => f())", "await expectThrowAsync(() => f())"],
    ['import { expect } from "other";', "expectThrow(() => f())", "await expectThrowAsync(() => f())"],
  ])("with %s", (header, sync, async) => {
    expect(body(inTest("try { f(); fail(); } catch {}", header), options)).toBe(inTest(`${sync};`, header));
    expect(body(inTest("try { await f(); fail(); } catch {}", header), options)).toBe(inTest(`${async};`, header));
  });

  it("with a global expect that is Chai's", () => {
    expect(body(inTest("expect(1).to.equal(1); try { f(); fail(); } catch {}"), options)).toContain(".to.throw()");
  });

  it("unless the test counts its assertions", () => {
    const source = inTest("expect.assertions(0); try { f(); fail(); } catch {}", 'import { expect } from "vitest";');
    expect(body(source, options)).toContain("expectThrow(");
  });
});

describe("a rewritten test", () => {
  const CHECK = "catch (e) { assert(e instanceof RangeError); }";
  const flagged = (check) =>
    `let thrown = false; try { f(); } catch (e) { thrown = true; assert(e instanceof RangeError); } ${check};`;

  it.each([
    `try { f(); assert.fail("no error"); } ${CHECK}`,
    `try { await f(); expect.unreachable(); } ${CHECK}`,
    `try { f(); expect(true).toBe(false); } ${CHECK}`,
    `try { f(); assert.ok(false); } ${CHECK}`,
    `const e = 1; try { f(); throw new Error("should throw"); } ${CHECK} assert.equal(e, 1);`,
    `if (f) try { f(); assert.fail(); } ${CHECK}`,
    `try { f(); assert.fail(); } ${CHECK}\ntry { f(); assert.fail(); } ${CHECK}`,
    `try { f()\nassert.fail() } catch (e) {\n[e].forEach((x) => assert(x instanceof RangeError))\n}\n[1].map(String)`,
    `try { f(); // boom\n assert.fail(); } ${CHECK}`,
    "let t = false\nconst g = f\ntry { g() } catch (e) {\nconst a = e\nt = true\n;[a].map((x) => assert(x instanceof RangeError))\n}\nassert(t)",
    "let t = false; try { f(); } catch (e) { // why\nt = true; assert(e instanceof RangeError); } assert(t);",
    "let t = false; try { f(); } catch (e) { t = true; expect(e).toBeInstanceOf(RangeError); } expect(t).toBe(true);",
    flagged("expect(thrown).to.be.true"),
    flagged("assert.strictEqual(thrown, true)"),
    flagged('if (!thrown) throw new Error("none")'),
    "let error; try { f(); } catch (e) { error = e; } assert(error instanceof RangeError);",
    "let error = null; const g = f; try { await g(); } catch (e) { error = e } const a = 1; assert.equal(error.name, 'RangeError');",
    "let name; try { await f(); } catch (e) { name = e.name; } expect(name).toBe('RangeError');",
    "let text; try { f(); } catch (e) { text = String(e); } expect(text).toMatch(/RangeError/);",
    "let e; try { f(); } catch (x) { e = x; } assert.ok(/RangeError/.test(e));",
    "let e; try { f(); } catch (x) { e = x; } expect(e instanceof Error ? e.name : undefined).toEqual('RangeError');",
    "let e; try { f(); } catch (x) { e = x; } expect(String(e)).toContain('RangeError: Invalid count');",
    `try { f(); assert.fail(); } catch (e) { assert.ok(true); assert(e instanceof RangeError) // why\n} assert(f);`,
  ])("passes and fails as before: %s", async (code) => {
    const source = `await ${inTest(code)}`;
    const output = body(source, options);
    expect(output).not.toContain("try");
    const scope = { ...runtime, assert, expect, it: (_name, test) => test() };
    const passes = async (text, f) => {
      const [{ status }] = await Promise.allSettled([
        new AsyncFunction(...Object.keys(scope), "f", text)(...Object.values(scope), f),
      ]);
      return status === "fulfilled";
    };
    for (const text of [source, output]) {
      expect(await passes(text, () => "a".repeat(-1))).toBe(true);
      expect(await passes(text, () => JSON.parse("{"))).toBe(false);
      expect(await passes(text, () => 1)).toBe(false);
    }
  });
});

it.each([
  'try { f(); throw new Error("Expected an error"); } catch (e) { expect(e.code).toBe(1); }',
  'try { f(); throw new Error("should have failed"); } catch {}',
  'try { f(); assert.fail("no error"); } catch (e) { assert.notEqual(e.message, "no error"); }',
  'try { f(); assert.fail("wanted: bad id"); } catch (e) { assert.equal(e.message, "bad id"); }',
])("takes the failure in %s to say that nothing threw", (code) => {
  expect(body(inTest(code), options)).not.toContain("try");
});

describe("a skip", () => {
  it.each([
    ["deliberate-throw", 'try { f(); throw new Error("boom"); } catch (e) { g(e); }'],
    ["deliberate-throw", 'try { f(); throw new Error("expected"); } catch (e) { expect(e.message).toBe("expected"); }'],
    ["deliberate-throw", 'try { f(); throw new Error("Unexpected failure"); } catch { g(); }'],
    [
      "deliberate-throw",
      'try { f(); throw new Error("should fail the rollback"); } catch (e) { expect(e.message).toMatch(/rollback/); }',
    ],
    ["deliberate-throw", 'try { f(); throw new Error("Expected error"); } catch { rollBack(); }'],
    ["deliberate-throw", 'try { f(); throw new Error("This should fail the span"); } catch (e) { span.record(e); }'],
    [
      "deliberate-throw",
      'try { f(); throw new Gone("must not throw"); } catch (e) { expect(e).toBeInstanceOf(Gone); }',
    ],
    [
      "deliberate-throw",
      'try { f(); throw new Error("should throw"); } catch (e) { g(e); } expect(h()).toBe("should throw");',
    ],
    ["deliberate-throw", 'try { f(); assert.fail("boom"); } catch (e) { assert.equal(e.message, "boom"); }'],
    ["thrown-promise", "try { await f(); fail(); } catch (e) { expect(e).toBeInstanceOf(Promise); }"],
    ["thrown-promise", "try { await f(); fail(); } catch (pending) { await pending; }"],
    ["thrown-promise", 'let p; try { await f(); } catch (e) { p = e; } expect(p.then).toBeTypeOf("function");'],
    ["code-in-message", "try { g(); fail(`got ${f()}`); } catch {}"],
    ["code-in-message", "try { g(box); assert.fail('got ' + box.size); } catch {}"],
    ["code-in-message", "try { const got = f(); assert.ok(false, `got ${got}`); } catch {}"],
    ["code-in-message", "try { g(); throw new Error(`should throw, not ${await f()}`); } catch {}"],
    ["code-in-message", "try { g(); throw new Error('should throw', { cause: f() }); } catch {}"],
    ["code-in-message", "let t = false; try { f(); } catch { t = true; } assert(t, close());"],
    ["comment", "try { f();\n// eslint-disable-next-line no-undef\nfail(); } catch {}"],
    ["early-return", "try { if (a) return; f(); fail(); } catch {}"],
    ["name-clash", "try { f(e); fail(); } catch (e) { g(e); }"],
    [
      "counted-assertions",
      "expect.assertions(1); let t = false; try { f(); } catch { t = true; } expect(t).toBe(true);",
    ],
    ["finally", "try { f(); fail(); } catch {} finally { g(); }"],
    ["hoisted-name", "try { var a = f(); fail(); } catch {} g(a);"],
  ])("is %s for %s", (reason, code) => expect(rewrite(inTest(code), options).reasons).toEqual([reason]));

  it.each([
    'run(() => { try { f(); throw new Error("should throw"); } catch {} });',
    inTest("try { f(); } catch (e) { g(e); }"),
    inTest("try { f(); fail(); } catch {}", 'import { fail } from "./subject.js";'),
    inTest("let t = false; try { f(); } catch { t = true; } expect(t).toBe(false);"),
    inTest("let t = false; try { f(); } catch { t = true; } expect(t).not.toBe(true);"),
    ...[
      "expect(e).toBeFalsy();",
      "expect(e).toBeUndefined();",
      "expect(e).not.toBeInstanceOf(TypeError);",
      "expect(e).not.toBeNull();",
      "expect(e).toEqual(wanted);",
      "expect(e?.code).not.toBe(1);",
      "assert.equal(e, null);",
      "assert.ifError(e);",
      "assert.strictEqual(false, !!e);",
      "assert(/defined/.test(e));",
      "expect(e ? 'it failed' : 'it ran').toBe('it ran');",
      "expect(statusOf(e)).toBe('all done');",
      "expect(toMessage(e)).toBe('Unknown error');",
      "if (e) expect(e.code).toBe(1);",
      "if (a) return; expect(e).toBeDefined();",
      "expect(() => e.code).toThrow();",
      "expect(e).toBeDefined(); e = 1;",
    ].map((check) => inTest(`let e; try { f(); } catch (x) { e = x; } ${check}`)),
    inTest("let e = null; try { f(); } catch (x) { e = x; } expect(e).toBeDefined();"),
    inTest("let e; try { f(e); } catch (x) { e = x; } expect(e).toBeDefined();"),
    inTest("try { g(); assert.equal(1, 2); } catch (e) { g(e); }"),
    inTest("let t = false; try { f(); } catch { if (a) t = true; } expect(t).toBe(true);"),
    inTest("let t = false; try { f(); } catch { t = true; } expect(t).toBe(true); g(t);"),
  ])("is not reported where there is no site: %s", (source) => expect(rewrite(source, options).sites).toEqual([]));
});

describe("a global expect", () => {
  const SITE = "try { f(); fail(); } catch {}";
  it.each([
    [["jasmine", "chai"], `expect(1).toBe(1); ${SITE}`, ".toThrow()"],
    [["jasmine", "chai"], SITE, "expectThrow("],
    [["jasmine", "jest"], "expect(1).toBe(1); try { await f(); fail(); } catch {}", "expectThrowAsync("],
    [["jest", "chai"], SITE, ".toThrow()"],
    [["jest", "mocha"], SITE, "expectThrow("],
  ])("with %j in %s", (names, code, wanted) => {
    const root = makeFolder({
      "package.json": { devDependencies: Object.fromEntries(names.map((name) => [name, "1"])) },
    });
    expect(body(inTest(code), { ...options, path: `${root}/a.mjs` })).toContain(wanted);
  });

  it("is not assumed in a file that imports another runner", () => {
    const path = `${makeFolder({ "package.json": { devDependencies: { jest: "1" } } })}/a.mjs`;
    expect(body(inTest(SITE, 'import { it } from "node:test";'), { ...options, path })).toContain("expectThrow(");
  });
});

describe("where assertions are counted", () => {
  const flag = (check) => `let did = false; try { f(); } catch { did = true; } ${check};`;
  const NODE = 'import test from "node:test";';

  it.each([
    `QUnit.test("a", (assert) => { ${flag("assert.ok(did)")} });`,
    `import test from "ava"; test("a", (t) => { ${flag("t.true(did)")} });`,
    `${NODE} test("a", { plan: 1 }, (t) => { ${flag("t.assert.ok(did)")} });`,
    `${NODE} test("a", shared, (t) => { ${flag("t.assert.ok(did)")} });`,
    `${NODE} test("a", (t) => { prepare(t); ${flag("t.assert.ok(did)")} });`,
    `${NODE} test("a", (t) => { t.plan(1); it("b", () => { ${flag("t.assert.ok(did)")} }); });`,
    `beforeEach(() => expect.assertions(1)); it("a", () => { ${flag("expect(did).toBe(true)")} });`,
    `it("a", async () => { ${flag("expect(did).toBe(true)").replace("f()", "await f()")} });`,
  ])("a flag's check stays: %s", (source) => expect(rewrite(source, options).reasons).toEqual(["counted-assertions"]));

  it.each([
    ["t.plan(1);", "expectThrow(() => f()); t.assert.ok(true);"],
    ["", "t.assert.throws(() => f());"],
  ])("an assertion that cannot fail goes only without a plan: %s", (plan, wanted) => {
    const around = (code) => `${NODE}\ntest("b", (t) => t.plan(0));\ntest("a", (t) => { ${plan} ${code} });`;
    expect(body(around("try { f(); t.assert.fail(); } catch { t.assert.ok(true); }"), options)).toContain(
      around(wanted).slice(NODE.length),
    );
  });
});

describe("the new code", () => {
  it.each([
    ["try { a = f(); fail(); } catch {}", "expectThrow(() => { a = f(); });"],
    ["try { await f(await g()); fail(); } catch {}", "await expectThrowAsync(async () => { await f(await g()); });"],
    ["g(e); try { f(); fail(); } catch (e) { g() } g();", "g(e); expectThrow(() => f()); g(); g();"],
    [
      "g(e); if (a) { try { f(); fail(); } catch (e) { g(e); } }",
      "g(e); if (a) { const e = expectThrow(() => f()); g(e); }",
    ],
    ["for (const a of b) try { f(a); fail(`took ${a}`); } catch {}", "for (const a of b) expectThrow(() => f(a));"],
    [`try { f("${"x".repeat(75)}");\nfail(); } catch {}`, `expectThrow(() => { f("${"x".repeat(75)}");\n });`],
  ])("for %s", (code, wanted) => expect(body(inTest(code), options)).toBe(inTest(wanted)));

  it.each([
    ["let e", "x", "expect(e).toBeTruthy()", "const e = expectThrow(() => f())"],
    ["let e", "x", "expect(e.code).toBe(1)", "const e: any = expectThrow(() => f())"],
    ["let e: unknown", "x", "expect(e).toBeTruthy()", "const e: unknown = expectThrow(() => f())"],
    ["let e: Error | null = null", "x as Error", "assert(e)", "const e = expectThrow(() => f()) as Error | null"],
    ["let e", "x as Error", "assert(e?.name)", "const e = expectThrow(() => f()) as Error | undefined"],
  ])("keeps the type of `%s`, set to `%s` for %s", (declaration, value, check, wanted) => {
    const source = inTest(`${declaration};\ntry { f(); } catch (x) { e = ${value}; }\n${check};`);
    expect(body(source, { ...options, path: "/nowhere/a.mts" })).toBe(inTest(`${wanted};\n${check};`));
  });

  it.each([
    ["catch (e: any) { expect(e).toBeTruthy(); }", "const e = expectThrow(() => f()); expect(e).toBeTruthy();"],
    ["catch (e: any) { g(e.message); }", "const e = expectThrow(() => f()) as Error; g(e.message);"],
    ["catch (e: any) { g(e.code); }", "const e: any = expectThrow(() => f()); g(e.code);"],
  ])("has `any` only where it is needed: %s", (handler, wanted) => {
    expect(body(inTest(`try { f(); fail(); } ${handler}`), { ...options, path: "/nowhere/a.mts" })).toBe(
      inTest(wanted),
    );
  });

  it("numbers a name that is taken, and opens no block", () => {
    const site = (handler) => `try { f(); fail(); } catch ${handler}`;
    const handlers = ["(e) { g(e); }", "(e) { const { a } = e; g({ e, a }); }", "(e) { const { a } = e; g(a); }"];
    expect(body(inTest(`g(e2);\n${handlers.map(site).join("\n")}`), options)).toBe(
      inTest(
        [
          "g(e2);",
          "const e = expectThrow(() => f()); g(e);",
          "const e3 = expectThrow(() => f()); const { a } = e3; g({ e: e3, a });",
          "const e4 = expectThrow(() => f()); const { a: a2 } = e4; g(a2);",
        ].join("\n"),
      ),
    );
  });

  it.each([
    ["await f();\n// Should not reach here\nfail();", ""],
    ["await f();\nfail(); // Fail if it doesn't throw", ""],
    ["await f();\n// TODO: Windows allows this.\nfail();", "// TODO: Windows allows this.\n"],
    [
      "// eslint-disable-next-line no-await-in-loop\nawait f();\nfail();",
      "// eslint-disable-next-line no-await-in-loop\n",
    ],
  ])("strands no comment of %j", (tried, above) => {
    const source = inTest(`try {\n${tried}\n} catch {}`);
    expect(body(source, options)).toBe(inTest(`${above}await expectThrowAsync(() => f());`));
  });

  it.each([
    ["let e: any; // eslint-disable-line\n", "", "message", "const e = expectThrow(() => f()) as Error"],
    ["// eslint-disable-next-line a\nlet e: any;\n", "", "message", "const e = expectThrow(() => f()) as Error"],
    [
      "let e;\n",
      " // eslint-disable-line a",
      "code",
      "// eslint-disable-next-line a\nconst e: any = expectThrow(() => f())",
    ],
    ["let e; // Why.\ng();\n", "", "message", "g();\n// Why.\nconst e = expectThrow(() => f()) as Error"],
  ])("moves or drops the comments of %j and of the catch's line %j", (declaration, comment, key, wanted) => {
    const check = `\nassert(e.${key});`;
    const source = inTest(`${declaration}try { f(); } catch (x: any) {${comment}\ne = x;\n}${check}`);
    expect(body(source, { ...options, path: "/nowhere/a.mts" })).toBe(inTest(`${wanted};${check}`));
  });

  it("adds no `any` where the catch was unknown", () => {
    const path = `${makeFolder({ "tsconfig.json": { compilerOptions: { strict: true } } })}/a.mts`;
    const source = inTest("let e; try { f(); } catch (x) { e = x; } assert(e instanceof A && e.code);");
    expect(body(source, { ...options, path })).toContain("const e = expectThrow(");
  });

  it.each([
    ['import { fail } from "assert";\n', ""],
    ['import { fail, ok } from "assert";\n', 'import { ok } from "assert";\n'],
    ['import { ok, fail } from "assert";\n', 'import { ok } from "assert";\n'],
    ['import { fail } from "assert";\nafter(fail);\n', 'import { fail } from "assert";\nafter(fail);\n'],
    ['import { fail } from "assert";\n\n', "\n"],
  ])("leaves no unused import of %s", (header, wanted) => {
    const { output } = rewrite(inTest("try { f(); fail(); } catch {}", header), options);
    expect(output.replace(/^.*"rt";\n/m, "")).toBe(inTest("expectThrow(() => f());", wanted));
  });
});

it("with the compiler, a kept error is any only where the checks need it", () => {
  const kept = (check) => inTest(`let e;\ntry { await f(); } catch (x) { e = x; }\nassert(${check});`);
  const root = makeFolder({
    "tsconfig.json": { compilerOptions: { strict: false, lib: ["es2022"], module: "nodenext", types: [] } },
    "a.mts": `declare const it: any, f: any, assert: any;\n${kept("e instanceof Error")}\n${kept("e.code")}\n`,
  });
  const { stdout } = run(root, "codemod", "expect-throw", "--dry");
  expect(stdout.match(/^\+const e.* =(?= )/gm)).toEqual(["+const e =", "+const e: any ="]);
});
