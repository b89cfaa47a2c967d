import assert from "node:assert";
import { describe, expect, it } from "vitest";
import { expectThrow } from "../../codemods/expect-throw/codemod.ts";
import * as runtime from "../../src/runtime/index.ts";
import { body, rewrite } from "./helpers.ts";

const options = { codemod: expectThrow };
const inTest = (code, header = "") => `${header}it("a", async () => {\n${code}\n});`;
const AsyncFunction = (async () => "").constructor;

describe("an empty catch becomes the framework's assertion", () => {
  it.each([
    [
      'import { expect } from "vitest";',
      "expect(() => f()).toThrow()",
      "await expect(async () => await f()).rejects.toThrow()",
    ],
    [
      'import { expect } from "@jest/globals";',
      "expect(() => f()).toThrow()",
      "await expect(async () => await f()).rejects.toBeDefined()",
    ],
    ['import assert from "node:assert";', "assert.throws(() => f())", "await assert.rejects(async () => await f())"],
    [
      'const { expect } = require("chai");',
      "expect(() => f()).to.throw()",
      "await expectThrowAsync(async () => await f())",
    ],
    [
      'const assert = require("chai").assert;',
      "assert.throws(() => f())",
      "await expectThrowAsync(async () => await f())",
    ],
    ['import { expect } from "other";', "expectThrow(() => f())", "await expectThrowAsync(async () => await f())"],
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
    flagged("expect(thrown).toBe(true)"),
    flagged("expect(thrown).to.be.true"),
    flagged("assert.strictEqual(thrown, true)"),
    flagged('if (!thrown) throw new Error("none")'),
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

describe("a skip", () => {
  it.each([
    ["deliberate-throw", 'try { f(); throw new Error("boom"); } catch (e) { g(e); }'],
    ["deliberate-throw", 'try { f(); throw new Error("expected"); } catch (e) { expect(e.message).toBe("expected"); }'],
    ["deliberate-throw", 'try { f(); throw new Error("Unexpected failure"); } catch { g(); }'],
    [
      "deliberate-throw",
      'try { f(); throw new Error("should fail the rollback"); } catch (e) { expect(e.message).toMatch(/rollback/); }',
    ],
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
    inTest("let t = false; try { f(); } catch { if (a) t = true; } expect(t).toBe(true);"),
    inTest("let t = false; try { f(); } catch { t = true; } expect(t).toBe(true); g(t);"),
  ])("is not reported where there is no site: %s", (source) => expect(rewrite(source, options).sites).toEqual([]));
});
