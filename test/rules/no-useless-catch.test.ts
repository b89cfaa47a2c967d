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
      [`const x = 1; try { const x = 2; } ${CATCH}`, "const x = 1; { const x = 2; }"],
      [`function f(x) { try { let x; } ${CATCH} }`, "function f(x) { { let x; } }"],
      [`if (x) try { a(); b(); } ${CATCH}`, "if (x) { a(); b(); }"],
      [`a()\ntry { [b] = c } ${CATCH}`, "a()\n{ [b] = c }"],
      [`try { a() } ${CATCH}\n(b)()`, "{ a() }\n(b)()"],
      [`try { a(); // why\n} ${CATCH} b();`, "{ a(); // why\n} b();"],
      ["function f() { try { a(); } catch (e) { throw e; var x; } return x; }", null],
      ["try { a(); } catch (e) { /* for a breakpoint */ throw e; }", null],
    ]),
    ...suggestions("useless", "remove", [
      ["a()\n  .catch((e) => { throw e; })\n  .then(b);", "a()\n  .then(b);"],
      ["(await a()).catch((e) => { throw e; });", "(await a());"],
      ["a().then((b), (e) => { throw e; });", "a().then((b));"],
      ["a() // why\n.catch((e) => { throw e; });", null],
      [`${RUNTIME}items.map(withCatch((x) => a(x), (e) => { throw e; }));`, `${RUNTIME}items.map((x) => a(x));`],
    ]),
  ],
});

cases(rule, "a handler with several sites", [
  "function rethrow(e) { throw e; } a().catch(«rethrow»); b().catch(rethrow);",
]);
