import { expect, test } from "vitest";
import { declaredBy, project, snippets } from "../../../typed-project.ts";

const FAIL = "throw new RangeError();";
const STRICT = `function g(strict?: boolean) { if (strict) ${FAIL} }`;
const OPTION = `function g(options: any = {}) { if (options.strict) ${FAIL} }`;
const SIZE = `function g(size: number) { if (size < 0) ${FAIL} }`;
const GIVEN = `function g(value: any) { if (value == null) ${FAIL} }`;
const KIND = `function g(kind: string) { switch (kind) { case "a": case "b": return; case "c": any(); default: ${FAIL} } }`;

// A callee, the calls that cannot make it throw, and the calls that can.
const callees = [
  [
    STRICT,
    ["g()", "g(false)", "g(undefined)", "g.call(null, false)", "if (!x) g(x)"],
    ["g(true)", "g(x)", "g(...x)", "g.apply(null, x)", "[true].forEach(g)", "g(); g(x)"],
  ],
  [
    OPTION,
    ["g()", "g({})", "g({ strict: false })", "const o = { other: x }; g(o)"],
    [
      "g({ strict: x })",
      "g({ ...x })",
      "g({ [x]: true })",
      "g({ get strict() { return true; } })",
      "const o: any = {}; o.strict = true; g(o)",
      "const o = {}; any(o); g(o)",
      "const o = {}; for (;;) { g(o); any(o); }",
      "const o = {}; set(); g(o); function set() { any(o); }",
      "g(shared)",
    ],
  ],
  [
    SIZE,
    ["g(0)", "g(LIMIT)", "if (x > 0) g(x)", "if (x < 0) return; g(x)", "any() && x >= 1 && g(x)"],
    [
      "g(-1)",
      "if (x > -5) g(x)",
      "if (x < 5) g(x)",
      "if (x > 0 || any()) g(x)",
      "if (x > 0) { x--; g(x); }",
      "if (x < 0) any(); g(x)",
      "if (x > 0) { const x = any(); g(x); }",
    ],
  ],
  [
    SIZE,
    ["if (x.n != null && x.n > 0) g(x.n)", "if (x.n < 0) return; g(x.n)"],
    [
      "if (x.n > 0) g(x.m)",
      "if (x.n > 0) { any(); g(x.n); }",
      "if (x.n > 0 && any()) g(x.n)",
      "if (x.n > 0) { x.n -= 5; g(x.n); }",
      "if (x.n > 0) { await x; g(x.n); }",
      "if (x.n > 0) for (;;) { g(x.n); x.n--; }",
    ],
  ],
  [GIVEN, ["g(0)", "g([])", "if (x) g(x)", "if (x != null) g(x)"], ["g(null)", "if (x !== null) g(x)", "if (!x) g(x)"]],
  [KIND, ["g('a')", "g('b')"], ["g('c')", "g('d')", "g(x)"]],
  [`function g(n: number) { if (!(n >= 0)) ${FAIL} }`, ["g(1)"], ["if (x < 0) return; g(x)"]],
  [`function g(n: any) { if (n == 0) ${FAIL} }`, ["g(1)"], ["g('0')"]],
  [`function g(strict = true) { if (!strict) return; ${FAIL} }`, ["g(false)"], ["g()", "g(undefined)"]],
  [`function g({ strict = false } = {}) { if (strict) ${FAIL} }`, ["g()", "g({})"], ["g({ strict: true })", "g(x)"]],
  [
    `function g(o?: any) { const n = o?.size ?? 0; if (n < 0) ${FAIL} }`,
    ["g()", "g({ size: 1 })"],
    ["g({ size: -1 })"],
  ],
  [`function g(a: any, b: any) { if (a) ${FAIL} if (b) ${FAIL} }`, ["g(0, 0)"], ["g(0, 1)", "g(1, 0)"]],
  [`function g(a: any) { if (a) ${FAIL} if (any()) ${FAIL} }`, [], ["g(0)"]],
  [`${STRICT.replace("g(", "h(")} function g(a?: boolean) { h(a); }`, ["g()"], ["g(true)"]],
  [`function g(n: number): void { if (n > 3) ${FAIL} g(n + 1); }`, [], ["g(0)"]],
  [`function g(a: any, b: any): void { if (a) ${FAIL} g(b, a); }`, [], ["g(0, 1)"]],
  [`function g(a: any) { [a] = any(); if (a) ${FAIL} }`, [], ["g(0)"]],
  [`function g(a: any) { ({ a } = any()); if (a) ${FAIL} }`, [], ["g(0)"]],
  [`function g(a: any) { for (a of any()) if (a) ${FAIL} }`, [], ["g(0)"]],
  [`function g(o: any) { Object.assign(o, any()); if (o.strict) ${FAIL} }`, [], ["g({})"]],
  [`function g(a: any) { try { if (a) return; } finally { ${FAIL} } }`, [], ["g(1)"]],
  [`function g(a: any) { if (a) return Promise.reject(new RangeError()); }`, ["await g(0)"], ["await g(1)"]],
  [`/** @throws {RangeError} */ ${STRICT}`, ["g()"], ["g(true)"]],
  [`class G { constructor(public a?: number) { a ??= any(); if (a) ${FAIL} } }`, [], ["new G()"]],
  [
    `class G { constructor(a?: number) { if (a) ${FAIL} } } class H extends G {}`,
    ["new G()"],
    ["new G(1)", "new H(1)"],
  ],
];

const cases = callees.flatMap(([callee, safe, failing]) =>
  [...safe, ...failing].map((call) => [
    `${callee} export async function f(x: any) { ${call}; }`,
    safe.includes(call) ? [] : ["RangeError"],
  ]),
);
const header = "declare const any: any; const LIMIT = 10, shared = {};\n";
const all = snippets(cases.map(([code]) => header + code));

test.each(cases)("%s", (code, expected) => {
  const isOnF = ({ column }) => code.startsWith("f(x: any)", column - 1);
  expect(declaredBy(all.lint(header + code).filter(isOnF))).toEqual(expected);
});

test("a tag is not stale for an error that the arguments rule out", () => {
  const code = `${STRICT}\n/** @throws {RangeError} */\nexport function f() { g(false); }`;
  expect(project({ "a.ts": code }).lint("a.ts")).toEqual([]);
});
