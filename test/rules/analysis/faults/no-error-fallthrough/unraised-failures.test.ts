import rule from "../../../../../rules/no-error-fallthrough.ts";
import { cases, ruleTester, suggestions } from "../../../harness.ts";

const name = "no-error-fallthrough";

cases(
  name,
  "a failure that is made and never raised",
  [
    "function f(id) { if (!id) «new Error('No id')»; use(id); }",
    "function f(id) { switch (id) { default: «new RangeError('No id')»; } }",
    "function f(id) { if (!id) { «Promise.reject(new Error('No id'))»; } return load(id); }",
    "function f(id) { if (!id) «Response.json({}, { status: 400 })»; return use(id); }",
    "import { NextResponse } from 'next/server'; function f(id) { if (!id) «NextResponse.json({}, { status: 400 })»; }",
    "function f(id) { if (!id) return Response.json({}, { status: 400 }); }",
    "function f(id, Response) { if (!id) Response.json({}, { status: 400 }); }",
    "function f(id) { if (!id) throw new Error('No id'); }",
    "function f(id) { if (!id) return Promise.reject(new Error('No id')); }",
    "function f(id) { if (!id) void Promise.reject(new Error('No id')); }",
    "function f(id) { if (!id) new Banner('No id'); }",
  ],
  { options: { report: "harmful" } },
);

ruleTester.run(name, rule, {
  valid: [],
  invalid: suggestions("unraised", "raise", [
    ["if (!id) new Error('No id');", "if (!id) throw new Error('No id');"],
    ["function f() { if (!id) Promise.reject(reason); }", "function f() { if (!id) return Promise.reject(reason); }"],
  ]),
});
