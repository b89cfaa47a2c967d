import assert from "node:assert";
import { chai, describe, expect, it } from "vitest";
import { expectThrow } from "../../codemods/expect-throw/codemod.ts";
import { makeFolder } from "../cli/support.ts";
import { rewrite } from "./helpers.ts";

const options = { codemod: expectThrow, noRuntime: true };
const inTest = (code) => `it("a", async () => {\n${code}\n});`;
const AsyncFunction = (async () => "").constructor;
const NODE = 'import assert from "node:assert";\n';
const VITEST = 'import { expect } from "vitest";\n';
const CHAI = 'import { expect } from "chai";\n';
const PROMISED = `${CHAI}chai.use(require("chai-as-promised"));\n`;
const ASYNC = "async function f() {}\n";

/** The new body of the test, on one line, or why there is none. */
function outcome(header, code, files) {
  const path = files ? `${makeFolder(files)}/a.mjs` : undefined;
  const { output, reasons } = rewrite(header + inTest(code), { ...options, path });
  return (
    reasons[0] ??
    /async \(\) => \{\n(.*)\n\}\);$/s
      .exec(output)[1]
      .replace(/\s+/g, " ")
      .replace(/(?<=\() | (?=\))/g, "")
  );
}

describe("a rewritten test passes and fails as before", () => {
  class GoneError extends Error {
    code = 410;
  }
  const THROWN = [
    new GoneError("gone"),
    new GoneError("long gone"),
    Object.assign(new Error("gone"), { code: "410" }),
    { message: "gone", code: 410, data: { code: 1 } },
    { message: "other", data: { code: 2 } },
    ...["gone", undefined, null, 0],
  ];
  const behaviours = (isAsync) => [
    () => 1,
    ...THROWN.map((value) => () => {
      throw value;
    }),
    ...(isAsync ? THROWN.map((value) => () => Promise.reject(value)) : []),
  ];
  const CHECKS = [
    [NODE, 'assert.equal(e.message, "gone");'],
    [NODE, "assert.equal(e.code, 410);"],
    [NODE, "assert.strictEqual(e.code, 410); assert.match(e.message, /^gone/);"],
    [NODE, "assert(e instanceof GoneError);"],
    [NODE, 'assert(e instanceof GoneError); assert(e.message.includes("long"));'],
    [NODE, "assert.strictEqual(e.data.code, 1);"],
    [NODE, 'assert.strictEqual(e, "gone");'],
    [VITEST, 'expect(e.message).toBe("gone");'],
    [VITEST, 'expect(e).toBeDefined(); expect(e.message).toContain("gone");'],
    [VITEST, "expect(e).toBeInstanceOf(GoneError);"],
    [VITEST, "expect(e.data.code).toEqual(1); expect(e.message).toMatch(/^g/);"],
    [CHAI, 'expect(e.message).to.equal("gone");'],
    [CHAI, 'expect(e.message).to.include("gone");'],
    [CHAI, "expect(e).to.be.instanceOf(GoneError);"],
    [CHAI, 'expect(e).to.be.instanceOf(GoneError); expect(e.message).to.include("long");'],
  ];
  const cases = CHECKS.flatMap(([header, checks]) =>
    (header === CHAI ? [""] : ["", "await "]).map((wait) => [
      `let did = false; try { ${wait}f(); } catch (e) { did = true; ${checks} } ${header === NODE ? "assert(did)" : "expect(did).to.equal(true)"};`,
      header,
    ]),
  );

  it.each(cases)("%s", async (code, header) => {
    const { output } = rewrite(header + inTest(code), options);
    expect(output).not.toMatch(/try|expectThrow/);
    const scope = { assert, GoneError, expect: header === CHAI ? chai.expect : expect, it: (_name, test) => test() };
    const verdicts = async (text) => {
      const test = new AsyncFunction(...Object.keys(scope), "f", `await ${text}`);
      const runs = behaviours(code.includes("await")).map((f) => test(...Object.values(scope), f));
      return (await Promise.allSettled(runs)).map(({ status }) => status);
    };
    const before = await verdicts(inTest(code));
    expect(before).toContain("fulfilled");
    expect(await verdicts(output.slice(header.length))).toEqual(before);
  });
});

describe("each library's assertion", () => {
  const JASMINE = { "package.json": { devDependencies: { jasmine: "^5.0.0" } } };
  const site = (checks, tried = "await f();") => `try {\n${tried}\nfail();\n} catch (e) {\n${checks}\n}`;

  it.each([
    [NODE, site("assert.strictEqual(e.code, 1); done();"), "await assert.rejects(f(), { code: 1 }); done();"],
    [
      NODE,
      site("assert.strictEqual(e.code, state.code);"),
      "await assert.rejects(f(), (e) => { assert.strictEqual(e.code, state.code); return true; });",
    ],
    [NODE, site("assert.strictEqual(e.code, await g());"), "inexact-checks"],
    [NODE, site("assert.strictEqual(e.code, state.code);", "g();\nawait f();"), "inexact-checks"],
    [VITEST, site('expect(e.constructor.name).toBe("AError");'), "inexact-checks"],
    [
      NODE,
      'let e;\ntry { await f(); } catch (x) { e = x; }\nassert(g());\n// Why.\nassert.equal(e.message, "a");\nh();',
      '// Why. await assert.rejects(f(), { message: "a" }); assert(g()); h();',
    ],
    [VITEST, site("expect(e).toBeDefined();"), "await expect(f()).rejects.toBeDefined();"],
    [
      VITEST,
      site('expect(e).toBeInstanceOf(AError); if (e instanceof AError) expect(e.message).toContain("a");'),
      'const promise = f(); await expect(promise).rejects.toBeInstanceOf(AError); await expect(promise).rejects.toThrow("a");',
    ],
    [VITEST, site("expect(e.cause).toBe(cause);"), "inexact-checks"],
    [VITEST, site("expect(e.data).toEqual({ a: 1 });"), "inexact-checks"],
    [VITEST, site("cleanUp(); expect(e.code).toBe(1);"), "inexact-checks"],
    [VITEST, site('expect(e.code, "why").toBe(1);'), "inexact-checks"],
    [VITEST, site("// @ts-expect-error\nexpect(e.code).toBe(1);"), "comment"],
    [VITEST, `let id;\n${site("expect(e.code).toBe(id);", "await g(() => (id = 1));")}`, "inexact-checks"],
    [
      VITEST,
      `expect.assertions(1);\n${site("expect(e.code).toBe(1);")}`,
      "expect.assertions(1); await expect(f()).rejects.toMatchObject({ code: 1 });",
    ],
    [VITEST, `expect.assertions(2);\n${site("expect(e.a).toBe(1); expect(e.b).toBe(1);")}`, "counted-assertions"],
    [
      PROMISED,
      site("expect(e.code).to.equal(1);"),
      "const e = await expect(f()).to.be.rejected; expect(e.code).to.equal(1);",
    ],
    [
      PROMISED,
      site('expect(e).to.be.instanceOf(AError); expect(e.message).to.include("a");'),
      'await expect(f()).to.be.rejectedWith(AError, "a");',
    ],
    [PROMISED, site("expect(e.code).to.equal(1);", "await g();"), "sync-throw"],
    [CHAI, site("expect(e.code).to.equal(1);"), "no-assertion"],
    [CHAI, site("expect(e.code).to.equal(1);", "g();"), 'expect(() => g()).to.throw().with.property("code", 1);'],
    [VITEST, site(`expect(e.message).toContain("${"long ".repeat(20)}");`, "g(); h();"), "inexact-checks"],
    [
      'import { assert } from "chai";\n',
      site("assert.equal(e.code, 1);", "g();"),
      "const e = assert.throws(() => g()); assert.equal(e.code, 1);",
    ],
    ["", site("expect(e.code).toBe(1);"), "no-assertion"],
    [
      "",
      site("expect(e.code).toBe(1);"),
      "await expectAsync(f()).toBeRejectedWith(jasmine.objectContaining({ code: 1 }));",
      JASMINE,
    ],
    ["", site('expect(e).toBe("no");', "await user.save();"), "sync-throw", JASMINE],
    [
      "",
      site('expect(e).toBeInstanceOf(AError); expect(e.message).toBe("a");', "g();"),
      'expect(() => g()).toThrowError(AError, "a");',
      JASMINE,
    ],
    ["", site('expect(e).toBeInstanceOf(AError); expect(e.message).toBe("");', "g();"), "inexact-checks", JASMINE],
    [
      PROMISED,
      site("expect(e).to.be.instanceOf(AError); expect(e.message).to.include(Texts.GONE);"),
      "const e = await expect(f()).to.be.rejectedWith(AError); expect(e.message).to.include(Texts.GONE);",
    ],
    [
      `${PROMISED}const GONE = "gone";\n`,
      site("expect(e).to.be.instanceOf(AError); expect(e.message).to.include(GONE);"),
      "await expect(f()).to.be.rejectedWith(AError, GONE);",
    ],
    [CHAI, site("expect(e.count).to.eql(0);", "g();"), "inexact-checks"],
  ])("%s%s", (header, code, wanted, files) => expect(outcome(header + ASYNC, code, files)).toBe(wanted));

  it("does not work out a text before the try has filled its list", () => {
    const code = `const seen = [];\n${site("assert.strictEqual(e.message, `bad ${seen}`);", "g(seen);")}`;
    expect(outcome(NODE, code)).toContain("(e) => { assert.strictEqual(e.message, `bad ${seen}`);");
  });

  it("gives a case no braces if it declares nothing", () => {
    const code = `switch (k) { case 1:\n${site("assert.strictEqual(e.code, 1); h();", "g();")}\n}`;
    expect(outcome(NODE, code)).toBe("switch (k) { case 1: assert.throws(() => g(), { code: 1 }); h(); }");
  });

  it.each([(code) => `run(() => { ${code} });`, (code) => `try { ${code} } catch {}`])(
    "throws no failure that Jasmine's fail() reported, where it might be caught: %#",
    (around) => {
      const code = around(site("assert.strictEqual(e.code, 1);", "g();"));
      expect(outcome(NODE, code, JASMINE)).toBe("hidden-failure");
      const path = `${makeFolder(JASMINE)}/a.mjs`;
      expect(rewrite(NODE + inTest(code), { codemod: expectThrow, path }).reasons).toEqual(["hidden-failure"]);
      expect(outcome("", around(site("expect(e).toBeInstanceOf(AError);", "g();")), JASMINE)).toContain("toThrowError");
    },
  );

  it("gives a call of several lines its own", () => {
    const code = "try {\n  await f(\n    1,\n  );\n  fail();\n} catch (e) {\n  expect(e).toBe(1);\n}";
    expect(rewrite(VITEST + ASYNC + inTest(code), options).output).toContain(
      "await expect(\n  f(\n    1,\n  ),\n).rejects.toBe(1);",
    );
  });

  it("leaves a context that was swapped for another library's", () => {
    const test = 'test("a", (t) => { t = tspl(t); try { f(); t.fail(); } catch (e) { t.strictEqual(e.code, 1); } });';
    expect(rewrite(`import test from "node:test";\n${test}`, options).reasons).toEqual(["no-assertion"]);
  });

  it("keeps the error's name in each validation function", () => {
    expect(outcome(NODE, `${site("g(e);")}\n${site("g(e);")}`).match(/\(e\) => \{ g\(e\);/g)).toHaveLength(2);
  });

  it("leaves tape's assertions, which it counts", () => {
    const source = `${NODE}test("a", (t) => { try { f(); t.fail(); } catch (e) { t.equal(e.code, 1); } });`;
    expect(rewrite(source, options).reasons).toEqual(["no-assertion"]);
  });

  it.each([
    ["", "await expect(f()).to.be.rejected;"],
    ['chai.use(require("chai-as-promised"));', "no-assertion"],
  ])("takes chai-as-promised to be registered if other tests use it without loading it: %j", (loading, wanted) => {
    const files = {
      "package.json": { devDependencies: { "chai-as-promised": "7" } },
      "b.spec.js": `${loading} expect(a).to.be.rejected;`,
    };
    expect(outcome(CHAI + ASYNC, site(""), files)).toBe(wanted);
  });
});

describe("a call is given as a promise only if it cannot throw", () => {
  it.each([
    [true, 'import { f } from "./m.js";', "f(a.b, { c: 1 })", "export async function f() {}"],
    [true, 'const m = require("./m");', "m.f()", "exports.f = async function () {};"],
    [true, 'import { M } from "./m.js"; const m = new M();', "m.f()", "export class M { async f() {} }"],
    [true, 'import f from "./m.js";', "f()", "export default async function () {}"],
    [true, "const f = () => new Promise(g);", "f()", ""],
    [false, 'import { f } from "./m.js";', "f(g())", "export async function f() {}"],
    [false, 'import { f } from "./m.js";', "f()", "export function f() { check(); return g(); }"],
    [false, 'import { g as f } from "./m.js";', "f()", "export async function f() {} export function g() {}"],
    [false, 'import { f } from "./m.js";', "f()", "async function f() {} export { g as f }; function g() {}"],
    [false, 'import { f } from "./m.js"; vi.mock("./m.js");', "f()", "export async function f() {}"],
    [false, 'const m = require("./m");', "m.f()", "async function f() {} exports.f = checked(f);"],
    [false, 'import { f } from "./m.js";', "f()", "export async function f( {"],
    [true, 'import { f } from "./m.js";', "f()", "async function g() {} export const f = (a = {}) => g(a);"],
    [false, 'import { f } from "./m.js";', "f()", "async function g() {} export const f = (a) => g(a.b);"],
    [false, 'import { f } from "./m.js";', "f()", "async function g() {} export const f = ({ a }) => g(a);"],
    [false, 'import { f } from "./m.js";', "f()", "async function g() {} export const f = (g) => g();"],
    [false, 'const m = require("./m"); sinon.stub(m, "f").throws();', "m.f()", "exports.f = async () => {};"],
    [false, 'import { f } from "./m.js"; vi.spyOn(m, "f");', "f()", "export async function f() {}"],
    [true, 'const m = require("./m"); spyOn(other, "f");', "m.f()", "exports.f = async () => {};"],
    [false, 'import { f } from "m";', "f()", ""],
    [false, "let f = async () => {}; f = g;", "f()", ""],
  ])("%s for %s %s with %s", (isDirect, header, call, module) => {
    expect(outcome(`${NODE}${header}\n`, `try { await ${call}; fail(); } catch {}`, { "m.js": module })).toBe(
      `await assert.rejects(${isDirect ? "" : "async () => "}${call});`,
    );
  });

  it.each([
    ["f()", {}],
    ["async () => f()", { "lib/other.js": "" }],
  ])("reads a module that is not built yet from its source: %s", (subject, built) => {
    const files = { "package.json": {}, "src/m.ts": "export async function f() {}", ...built };
    const header = `${NODE}import { f } from "./lib/m.js";\n`;
    expect(outcome(header, "try { await f(); fail(); } catch {}", files)).toBe(`await assert.rejects(${subject});`);
  });

  it.each([
    ["f()", "const f = async () => {}; global.f = f;", ""],
    ["async () => f()", "const f = async () => {}; global.f = checked(f);", ""],
    ["async () => f()", "globalThis.f = async () => {};", "global.f = g;"],
  ])("finds a global in the tests' setup: %s for %s %s", (subject, setup, other) => {
    const files = { "package.json": {}, "spec/helper.js": setup, "spec/other.js": other };
    expect(outcome(NODE, "try { await f(); fail(); } catch {}", files)).toBe(`await assert.rejects(${subject});`);
  });
});
