import { describe, expect, it } from "vitest";
import { body, rewrite } from "./helpers.ts";

const ts = { path: "/nowhere/a.mts" };
const types = { catchIsAny: false, isNeverThenable: () => false };
const sloppy = { path: "/nowhere/a.cjs" };

describe("the wrapper form", () => {
  it.each([
    ["xs.map((x) => { try { return f(x); } catch { return null; } });", "xs.map(withFallback((x) => f(x), null));"],
    ["xs.map((x) => { try { return f(x); } catch (e) { return -1; } });", "xs.map(withFallback((x) => f(x), -1));"],
    ["xs.map((x) => { try { return f(x); } catch { return []; } });", "xs.map(withCatch((x) => f(x), () => []));"],
    ["xs.map((x) => { try { return f(x); } catch { return /a/g; } });", "xs.map(withCatch((x) => f(x), () => /a/g));"],
    ["xs.map((x) => { try { return f(x); } catch { return last; } });", "xs.map(withCatch((x) => f(x), () => last));"],
    [
      "xs.map((x) => { try { return { x }; } catch { return a, b; } });",
      "xs.map(withCatch((x) => ({ x }), () => (a, b)));",
    ],
    [
      "xs.map(async (x) => { try { return await f(x); } catch (e) { return g(x, e); } });",
      "xs.map(withCatchAsync((x) => f(x), (e, x) => g(x, e)));",
    ],
    [
      "xs.map((x, i) => { try { return f(x, i); } catch { return i; } });",
      "xs.map(withCatch((x, i) => f(x, i), (_error, _x, i) => i));",
    ],
    [
      'xs.map((x) => { try { return f(x); } catch (e) { throw new Error("bad", { cause: e }); } });',
      'xs.map(withRethrow((x) => f(x), (e) => new Error("bad", { cause: e })));',
    ],
    [
      'xs.map((x) => { try { return f(x); } catch (e) { throw new Mine("bad", { cause: e }); } });',
      'xs.map(withCatch((x) => f(x), (e) => { throw new Mine("bad", { cause: e }); }));',
    ],
    [
      "xs.map(function (x) { try { return this.f(x); } catch { return 0; } }, that);",
      "xs.map(withFallback(function (x) { return this.f(x); }, 0), that);",
    ],
  ])("%s", (input, output) => expect(body(input)).toBe(output));

  it.each([
    ["a React hook", "useCallback((x) => { try { return f(x); } catch { return 0; } }, []);"],
    ["a receiver that may read parameter names", "inject(function (db) { try { db.f(); } catch {} });"],
    ["a promise executor", "new Promise((resolve, reject) => { try { resolve(f()); } catch (e) { reject(e); } });"],
    ["an error handler", "p.then(f, (reason) => { try { g(reason); } catch {} });"],
    ["an error listener", 'a.on("error", (problem) => { try { g(problem); } catch {} });'],
    ["a route that is not like Express's", 'app.get("/", (context) => { try { f(context.query); } catch {} });'],
    ["a catch pattern that reads a parameter", "xs.map((x) => { try { f(x); } catch ({ a = x }) { g(a); } });"],
    ["a property", "run({ task: () => { try { f(); } catch {} } });"],
    ["a method", "run({ task() { try { f(); } catch {} } });"],
    ["a JSX attribute", "<a onClick={() => { try { f(); } catch {} }} />;"],
    ["a default parameter", "xs.map((x = f()) => { try { g(x); } catch {} });"],
    ["a named function", "xs.map(function each(x) { try { g(x); } catch {} });"],
    ["a reassigned parameter", "xs.map((x) => { try { [x] = f(x); } catch { g(x); } });"],
    ["a redeclared parameter", "xs.map((x) => { try { const x = f(); } catch {} });"],
    ["this in the catch", "xs.map(function () { try { f(); } catch { this.g(); } });"],
    ["an async callback with no await", "xs.map(async (x) => { try { return f(x); } catch { return 0; } });"],
    ["a comment above the try", "xs.map((x) => { /* why */ try { f(x); } catch {} });"],
  ])("gives way to the inline form for %s", (_name, input) => {
    expect(body(input)).toMatch(/attempt\(/);
    expect(body(input)).not.toMatch(/with[A-Z]|try/);
  });
});

describe("only", () => {
  const site = (handler) => `run(() => { try { return f(); } catch (e) { ${handler} } });`;

  it.each([
    "if (e instanceof SyntaxError) return 0; else throw e;",
    "if (e instanceof SyntaxError) { return 0; } else { throw e; }",
    "if (e instanceof SyntaxError) return 0; throw e;",
    "if (!(e instanceof SyntaxError)) throw e; return 0;",
  ])("stands for %s", (handler) => {
    expect(body(site(handler))).toBe("run(() => attempt(() => f(), only(SyntaxError, () => 0)));");
  });

  it("takes a class that is declared above", () => {
    expect(body(`class A extends Error {}\n${site("if (e instanceof A) return e.x; throw e;")}`)).toContain(
      "only(A, (e) => e.x)",
    );
  });

  it.each([
    ["a class declared below", `${site("if (e instanceof A) return 0; throw e;")} class A {}`],
    [
      "a function called above the class",
      `g(); class A {} function g() { ${site("if (e instanceof A) return 0; throw e;")} }`,
    ],
    ["an ambient class", `declare class A {} ${site("if (e instanceof A) return 0; throw e;")}`, ts],
    ["an unknown class", site("if (e instanceof A) return 0; throw e;")],
    ["a branch that goes on to the throw", site("if (e instanceof TypeError) log(e); throw e;")],
    ["a comment by the throw", site("if (e instanceof TypeError) return 0; /* why */ throw e;")],
  ])("is not used for %s", (_name, input, options) => expect(body(input, options)).toMatch(/attempt.*instanceof/s));
});

describe("the inline form", () => {
  it.each([
    ["a(); try { b(); } catch (e) { c(e); } d();", "a(); attempt(() => { b(); }, (e) => { c(e); }); d();"],
    ["a(); try { b(); } catch (e) { return c(e); }", "a(); return attempt(() => { b(); }, (e) => c(e));"],
    ["if (a) try { return b; } catch { return c; } else d();", "if (a) return attempt(() => b, () => c); else d();"],
    ["let x; try { x = a(); } catch { x = 0; } f(x);", "const x = attempt(() => a(), () => 0); f(x);"],
    ["let x; try { x = a(); } catch { x = 0; } x++;", "let x = attempt(() => a(), () => 0); x++;"],
    ["let x = 1; try { x = a(x); } catch { x = 0; } f(x);", "let x = 1; x = attempt(() => a(x), () => 0); f(x);"],
    ["let x; try { x = a(); } catch { throw b; } f(x);", "const x = attempt(() => a(), () => { throw b; }); f(x);"],
    [
      "let x; try { x = g(); } catch { x = 0; } function g() { return x; }",
      "let x; x = attempt(() => g(), () => 0); function g() { return x; }",
    ],
    [
      "let x; try { x = () => 1; } catch { x = 0; } f(x);",
      "let x; attempt(() => { x = () => 1; }, () => { x = 0; }); f(x);",
    ],
    ["a(); try { var x = b(); c(x); } catch {}", "a(); attempt(() => { var x = b(); c(x); }, () => {});"],
    ["a(); try { for (;;) break; } catch {}", "a(); attempt(() => { for (;;) break; }, () => {});"],
  ])("%s", (input, output) => expect(body(`run(() => { ${input} });`)).toBe(`run(() => { ${output} });`));

  it("leaves no braces around a lone return, whatever its length or its comments", () => {
    const input =
      "run(() => {\n  // One.\n  try {\n    return f({\n      a,\n    });\n  } catch {\n    // Two.\n    return 0;\n  }\n});";
    expect(body(input)).toBe("run(() => // One.\n  attempt(() => f({\n    a,\n  }), () => // Two.\n    0));");
  });

  it("ends the statement where the next line would continue it", () => {
    const input = "run(() => {\n  a()\n  try { b() } catch {}\n  [1].map(c)\n})\n";
    expect(body(input)).toBe("run(() => {\n  a()\n  attempt(() => { b() }, () => {});\n  [1].map(c)\n})\n");
  });
});

describe("a skip", () => {
  const site = "try { f(); } catch {}";

  it.each([
    ["ignored", `a();\nrun(() => {\n// exception-hygiene-ignore\n${site} });`],
    ["ignored", `a();\n// exception-hygiene-ignore: hot path\nrun(() => {\n${site} });`],
    ["ignored", `a();\nrun(() => { // exception-hygiene-ignore\na();\n${site} });`],
    ["ignored", `/* exception-hygiene-ignore */\n\na();\nrun(() => { ${site} });`],
    ["not-whole-body", `run(() => { a(); ${site} });`, { wholeBody: true }],
    ["inside-wrapper", `import * as rt from "rt"; rt.attempt(() => { ${site} }, g);`],
    ["classic-script", `run(() => { ${site} });`, { path: "/nowhere/a.js" }],
    [
      "classic-script",
      `run(() => { ${site} }); if (typeof module === "object") module.exports = 1;`,
      { path: "/a.js" },
    ],
    ["classic-script", `define(function (require) { require("a"); ${site} });`, { path: "/a.js" }],
    ["sent-as-text", `page.$$eval("a", (as) => as.map(() => { ${site} }));`],
    ["sent-as-text", `chrome.scripting.executeScript({ func: () => { ${site} } });`],
    ["sent-as-text", `function probe() { run(() => { ${site} }); } page.evaluate(probe);`],
    ["sent-as-text", `const work = () => run(() => { ${site} }); send(\`(\${work})()\`);`],
    ["sent-as-text", `function ship(task) { post(task.toString()); } ship(() => { ${site} });`],
    ["sent-as-text", `run(() => { "worklet"; ${site} });`],
    ["sent-as-text", `<form action={async () => { "use server"; ${site} }} />;`],
    ["sent-as-text", `const scripts = { links() { run(() => { ${site} }); } }; page.evaluate(scripts.links);`],
    ["sent-as-text", `let work; work = () => run(() => { ${site} }); send(Function.prototype.toString.call(work));`],
    ["generated", `// @generated\nrun(() => { ${site} });`],
    [
      "compiled-await",
      "defineNuxtRouteMiddleware(async () => { try { await a(); } catch { return navigateTo(b); } });",
    ],
    ["may-change-types", "run(() => { let a; try { a = f(); } catch { a = []; } a.push(1); });", ts],
    ["may-change-types", "run(() => { try { return { a: f() }; } catch (e) { return { e }; } });", ts],
    ["may-change-types", "xs.map(() => { try { return f(); } catch (e) { g(e); } });", ts],
    ["classic-script", `run(() => { ${site} }); try { module.exports = a; } catch {}`, { path: "/a.js" }],
    ["classic-script", `beforeEach(module("app")); run(() => { ${site} });`, { path: "/a.js" }],
    ["classic-script", `importScripts("a.js"); exports.a = run(() => { ${site} });`, { path: "/a.js" }],
    ["hoisted-mock", `vi.mock("a", () => { ${site} });`],
    ["finally", `run(() => { ${site} finally { g(); } });`],
    ["generator", "run(function* () { try { yield 1; } catch {} });"],
    ["dynamic-scope", "run(() => { try { eval(a); } catch {} });"],
    ["dynamic-scope", `with (a) run(() => { ${site} });`, sloppy],
    ["react-hook", "memo(() => { try { return useTheme(); } catch { return null; } });"],
    ["optional-module", 'run(() => { try { return require("fsevents"); } catch { return null; } });'],
    ["optional-module", 'run(async () => { try { await import("./local.js"); } catch {} });'],
    ["directive", 'run(() => { try { "use strict"; a = 1; } catch {} });', sloppy],
    ["break-or-continue", "run(() => { a: { try { for (;;) break a; } catch {} } });"],
    ["break-or-continue", "run(() => { for (;;) try { switch (a) { case 1: continue; } } catch {} });"],
    ["early-return", "run(() => { try { f(); } catch { return; } g(); });"],
    ["hoisted-name", "run(() => { try { var a = f(); } catch {} g(a); });"],
    ["hoisted-name", "run(() => { try { function a() {} } catch {} a(); });", sloppy],
    ["hoisted-name", "run(() => { while (f()) try { var n = (n ?? 0) + 1; } catch {} });"],
    ["unawaited-return", "run(async () => { try { await a(); return b(); } catch {} });"],
    ["code-after-await", "run(async () => { using a = b(); try { await c(); } catch { return d(); } });"],
    ["await-in-catch", "run(async () => { try { a(); } catch { await b(); } });"],
    ["conditional-await", "run(async () => { try { if (a) await b(); } catch {} c(); });"],
    ["code-after-await", "run(async () => { try { await a(); } catch {} b(); });"],
    ["code-after-await", "run(async () => { let a; try { a = await f(); } catch { a = 0; } g(a); });"],
    ["code-after-await", "run(async () => { for (const a of b) try { return await a; } catch { return 0; } });"],
    ["sent-as-text", `class A { m() { run(() => { ${site} }); } } send(\`new (\${A})()\`);`],
    ["sent-as-text", `const A = class { m = () => run(() => { ${site} }); }; send(A.toString());`],
    ["sent-as-text", `function a() { run(() => { ${site} }); } send([a, b].join("\\n"));`],
    ["sent-as-text", `const all = [() => run(() => { ${site} })]; send(all.map(String));`],
    ["sent-as-text", `function a() { run(() => { ${site} }); } [a].filter(b).map((f) => f.toString());`],
    ["sent-as-text", `const all = []; all.push(() => { ${site} }); for (const f of all) text += f;`],
    ["sent-as-text", `const all = { a() { run(() => { ${site} }); } }; Object.entries(all).map(([k, f]) => k + f);`],
    ["sent-as-text", `const all = { a() { run(() => { ${site} }); } }; for (const k in all) send(String(all[k]));`],
    ["sent-as-text", `function ship(all) { send(all.join()); } ship([() => run(() => { ${site} })]);`],
    ["sandboxed", `const { ipcRenderer } = require("electron"); run(() => { ${site} });`, sloppy],
    ["sandboxed", `import "electron"; run(() => { ${site} });`, { path: "/nowhere/preload/index.mjs" }],
    ["optional-module", "run(() => { try { return require(`./${os}.node`); } catch { return null; } });"],
    ["optional-module", 'run(() => { try { return require("./" + os); } catch { return null; } });'],
    ["generated", `/* Compiled from a.coffee */\nrun(() => { ${site} });`],
    ["generated", `"use strict";\n// Please don't modify this by hand.\nrun(() => { ${site} });`],
    ["generated", `// This file was automatically generated.\nrun(() => { ${site} });`],
    ["generated", `run(() => { ${site} });\n//# sourceMappingURL=a.js.map`],
    ["expected-throw", 'test("a", (t) => { try { f(); t.assert.fail(); } catch (e) { t.assert.ok(e); } });'],
    ["assigns-outer", "run(() => { let a = false; try { f(); } catch { a = true; } if (a) g(); });", { ...ts, types }],
    ["comment", "run(() => { try { f(); } /* why */ catch {} });"],
    ["may-change-types", "run(() => { if (!a.b) return; try { a.b.c(); } catch {} });", ts],
    ["may-change-types", "run(() => { let a: A; try { a = f(); g(); } catch { throw b; } h(a); });", ts],
    ["may-change-types", "run((a) => { try { assert(a); } catch { throw b; } a.c(); });", ts],
  ])("is %s for %s", (reason, input, options) => {
    expect(rewrite(input, options)).toMatchObject({ output: input, reasons: [reason] });
  });

  it.each([
    ["a header about something else", `/** Lists the ids generated by the server. */\nrun(() => { ${site} });`],
    ["a list that is only called", `const all = [() => run(() => { ${site} })]; all.map((f) => f()).join();`],
    ["a class that is only named", `class A { m() { run(() => { ${site} }); } } log(\`\${A.name}\`);`],
    ["Electron's main process", `import { app } from "electron"; run(() => { ${site} });`],
    ["a test that expects no error", `test("a", () => { ${site} });`],
  ])("is not caused by %s", (_name, input) => expect(rewrite(input).reasons).toEqual([]));

  it("leaves the other sites of the file to be rewritten, and gives each its place", () => {
    const { sites } = rewrite(`run(() => { ${site} });\nrun(() => {\n  // exception-hygiene-ignore\n  ${site}\n});`);
    expect(sites).toMatchObject([
      { line: 1, column: 13, status: "rewritten" },
      { line: 4, column: 3, status: "skipped" },
    ]);
  });

  it.each([
    `function f() { ${site} }`,
    `(() => { ${site} })();`,
    `run(() => { function inner() { ${site} } });`,
    `run(() => class { static { ${site} } });`,
    `run({ get a() { ${site} } });`,
    "run(() => { try { f(); } finally { g(); } });",
  ])("is not reported where there is no site: %s", (input) => expect(rewrite(input).sites).toEqual([]));
});

describe("TypeScript without the compiler", () => {
  it("rewrites in one run a site that another rewrite clears", () => {
    const { output, sites } = rewrite(
      "run(() => {\nlet a;\ntry { a = f(); } catch { a = 0; }\ntry { g(a); } catch {}\n});",
      ts,
    );
    expect(output).not.toContain("try");
    expect(sites).toEqual([3, 4].map((line) => ({ line, column: 1, status: "rewritten" })));
  });

  it("types the error in checked JavaScript, and keeps a type that it has", () => {
    const typed = "(/** @type {any} */ e) =>";
    expect(body("// @ts-check\nrun(() => { try { f(); } catch (e) { g(e.message); } });")).toContain(typed);
    expect(body("run(() => { try { f(); } catch (/** @type {any} */ e) { g(e.message); } });")).toContain(typed);
  });

  it("types the error any where the catch relies on that", () => {
    expect(body("run(() => { try { f(); } catch (e) { g(e.message); } });", ts)).toContain("(e: any) =>");
    expect(body("run(() => { try { f(); } catch (e) { if (e instanceof A) g(e.a); } });", ts)).toContain("(e) =>");
    expect(body("run(() => { try { f(); } catch (e: unknown) { g(e); } });", ts)).toContain("(e: unknown) =>");
  });

  it.each([
    "xs.reduce((a, b) => { try { return f(a, b); } catch { return 0; } }, 0);",
    "xs.filter((a): a is string => { try { return f(a); } catch { return false; } });",
  ])("leaves the signature alone in %s", (input) => expect(body(input, ts)).toContain("=> attempt("));
});
