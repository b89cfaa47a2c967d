import noUselessCatch from "../../rules/no-useless-catch.ts";
import { cases, fixes, ruleTester, RUNTIME, suggestions, TYPESCRIPT } from "./harness.ts";

const rule = "no-useless-catch";

cases(rule, "handlers", [
  "try { load(); } «catch (e)» { throw e; }",
  "load().catch(«(e) =>» { throw e; });",
  "load().catch(«(e) =>» Promise.reject(e));",
  "load().then(show, «function (e)» { return Promise.reject(e); });",
  "const rethrow = (e) => { throw e; }; load().catch(«rethrow»);",
  "try { load(); } catch (e) { close(); throw e; }",
  "try { load(); } catch (e) { throw other; }",
  "try { load(); } catch ({ cause }) { throw cause; }",
  "function run() { try { return load(); } catch (e) { return Promise.reject(e); } }",
  "async function run() { try { return await load(); } «catch (e)» { return Promise.reject(e); } }",
  "async function run() { try { try { a(); } catch (e) { return Promise.reject(e); } } catch (e) { show(e); } }",
  "async function run() { return () => { try { a(); } catch (e) { return Promise.reject(e); } }; }",
  "async function run(Promise) { try { a(); } catch (e) { return Promise.reject(e); } }",
  "read(file, (err) => { if (err) throw err; });",
  "process.on('unhandledRejection', (e) => { throw e; });",
]);

cases(rule, "casts", ["try { load(); } «catch (e: unknown)» { throw e as Error; }"], TYPESCRIPT);

cases(
  rule,
  "the runtime",
  ["withCatch(load, «(e) =>» { throw e; });", "withRethrow(load, «(e) =>» e);", "withCatch(load, (e) => e);"],
  { prefix: RUNTIME },
);

const CATCH = "catch (e) { throw e; }";
const REJECTS = "catch (e) { return Promise.reject(e); }";

ruleTester.run(rule, noUselessCatch, {
  valid: [],
  invalid: [
    ...fixes("useless", [
      [`try { a(); } ${CATCH}`, "a();"],
      [`try { a(); } ${CATCH} finally { b(); }`, "try { a(); } finally { b(); }"],
      [
        `function f() {\n  try {\n    // first\n    const x = a();\n    return x;\n  } ${CATCH}\n}`,
        "function f() {\n  // first\n  const x = a();\n  return x;\n}",
      ],
      [`try {\n  a(\`x\n  y\`);\n} ${CATCH}`, "a(`x\n  y`);"],
      [`const x = 1; try { const x = 2; } ${CATCH}`, null],
      [`function f(x) { try { let x; } ${CATCH} }`, null],
      [
        `function f() { a(); try { const x = b.x; c(x); } ${CATCH} d.x(); }`,
        "function f() { a(); const x = b.x; c(x); d.x(); }",
      ],
      [`function f() { try { const x = 1; } ${CATCH} return x; }`, null],
      [`function f() { try { using x = a(); } ${CATCH} b(); }`, null],
      [`function f() { try { const x = 1; } ${CATCH} { var x; } }`, null],
      [`switch (a) { case 1: try { const x = 1; } ${CATCH} }`, null],
      [`async function f() { try { await a(); } ${REJECTS} b(); }`, "async function f() { await a(); b(); }"],
      [`if (x) try { a(); b(); } ${CATCH}`, "if (x) { a(); b(); }"],
      [`a()\ntry { [b] = c } ${CATCH}`, null],
      [`try { a() } ${CATCH}\n(b)()`, null],
      [`try { a(); // why\n} ${CATCH} b();`, null],
      ["function f() { try { a(); } catch (e) { throw e; var x; } return x; }", null],
      ["try { a(); } catch (e) { /* for a breakpoint */ throw e; }", null],
    ]),
    ...suggestions("useless", "remove", [
      ["a()\n  .catch((e) => { throw e; })\n  .then(b);", "a()\n  .then(b);"],
      ["await (await a()).catch((e) => { throw e; });", "await (await a());"],
      // A query builder runs only once it is given a handler.
      ["knex('a').del().catch((e) => { throw e; });", null],
      ["a().then((b), (e) => { throw e; });", "a().then((b));"],
      ["a() // why\n.catch((e) => { throw e; });", null],
      [`${RUNTIME}items.map(withCatch((x) => a(x), (e) => { throw e; }));`, `${RUNTIME}items.map((x) => a(x));`],
    ]),
  ],
});

cases(rule, "a handler with several sites", [
  "function rethrow(e) { throw e; } a().catch(«rethrow»); b().catch(rethrow);",
]);
