import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { applyFix, plugin, project, snippets } from "./typed-project.ts";

const FAIL = "{ throw new RangeError(); }";

// Code, and the ids of its reports.
const reports = {
  "which functions": [
    [`export function f() ${FAIL}`, "missing"],
    [`export const f = () => ${FAIL};`, "missing"],
    [`export const f = (function () ${FAIL}) satisfies Function;`, "missing"],
    [`export default function () ${FAIL}`, "missing"],
    [`export default async () => ${FAIL};`, "missing"],
    [`function f() ${FAIL} export { f as g };`, "missing"],
    [`const f = () => ${FAIL}; export default { f };`, "missing"],
    [`export const api = { nested: { f() ${FAIL} } };`, "missing"],
    [`export namespace N { export function f() ${FAIL} function g() ${FAIL} }`, "missing"],
    [`export function* f() ${FAIL}`, "missing"],
    [`export function fail(error: RangeError): never { throw error; }`, "missing"],
    [`function f() ${FAIL} export const g = f.bind(null);`, "missing"],
    [
      `export class C { constructor() ${FAIL} get x() ${FAIL} f = () => ${FAIL}; static g() ${FAIL} }`,
      "missing missing missing missing",
    ],
    [`export class C { private f() ${FAIL} protected g() ${FAIL} #h() ${FAIL} private i = () => ${FAIL}; }`, ""],
    [`function f() ${FAIL}`, ""],
    [`export function f() { const g = () => ${FAIL}; return g; }`, ""],
    [`export const data = [1].map(() => ${FAIL});`, ""],
    [`export function run(task: () => void) { task(); }`, ""],
  ],
  "tags that cover": [
    ...[
      "{RangeError}",
      "{Error}",
      "{TypeError | RangeError}",
      "{@link RangeError}",
      "{@link RangeError | a label}",
      "RangeError if low",
      "`RangeError`",
      "{unknown}",
      "{*}",
      "{Promise<RangeError>}",
      "{globalThis.RangeError}",
    ].map((type) => [`/** @throws ${type} */ export function f(g: () => void) { g(); throw new RangeError(); }`, ""]),
    [`/** @exception {RangeError} */ export function f() ${FAIL}`, ""],
    [`/** @throws {RangeError} */\n// A note.\nexport function f() ${FAIL}`, ""],
    [`export class C { /** @throws {RangeError} */ f() ${FAIL} }`, ""],
    [`/** @throws {RangeError} */\nexport function f(): void;\nexport function f(a?: 1) ${FAIL}`, ""],
    [`import fs from "fs"; /** @throws {NodeJS.ErrnoException} */ export function f() { fs.statSync("a"); }`, ""],
    [`/** @throws When it is low. */ export function f() ${FAIL}`, "missing"],
    [`/* @throws {RangeError} */ export function f() ${FAIL}`, "missing"],
  ],
  "stale and wrong tags": [
    [`/** @throws {RangeError} */ export function f(a: number) { return Math.max(a, 1); }`, "stale"],
    [`/** @throws {RangeError} */ export async function f(a: string[]) { return a.map((s) => s.trim()); }`, "stale"],
    [`/** @throws {SyntaxError} */ export function f(a: string) { try { JSON.parse(a); } catch {} }`, "stale"],
    [`class Own extends Error {} /** @throws {Own} */ export function f(a: string) { return a.repeat(2); }`, "stale"],
    [`/** @throws {RangeError | TypeError} */ export function f() ${FAIL}`, "stale"],
    [`/** @throws {TypeError} */ export function f() ${FAIL}`, "wrongType"],
    [`/** @throws {RangeError} */ export function f() { throw new Error(); }`, "wrongType"],
    [
      `declare function g(): void; /** @throws {TypeError} */ export function f() { g(); throw new RangeError(); }`,
      "missing",
    ],
    [`/** @throws {RangeError} */ export function f(a: string) { return a.repeat(-1); }`, ""],
    [`declare function g(): void; /** @throws {RangeError} */ export function f() { g(); }`, ""],
    [`declare const p: Promise<1>; /** @throws {RangeError} */ export function f() { return p; }`, ""],
    [`/** @throws {RangeError} */ export function f(g: () => void) { g(); }`, ""],
    [`/** @throws {RangeError} */ export function f(e: unknown) { throw e; }`, ""],
    [`/** @throws {RangeError} */ export function f(all: Iterable<1>) { return [...all]; }`, ""],
    [`/** @throws {RangeError} */ export function f(a: any) { return a.b(); }`, ""],
    [`/** @throws {RangeError} */ export function f() { return () => ${FAIL}; }`, ""],
    [`/** @throws {RangeError} */ export function f(a: { readonly b: 1 }) { return a.b; }`, "stale"],
    [`/** @throws {TypeError} */ export function f(a: any) { return a.b.c; }`, ""],
    [`/** @throws {TypeError} */ export function f(a?: { b: 1 }) { return a!.b; }`, ""],
    [`/** @throws {RangeError} */ export function f(a: bigint, b: bigint) { return a / b; }`, ""],
    ...[
      "return Array.from({ length: n });",
      "return new Array(n);",
      "return new Date(n).toJSON();",
      "return text.match(text);",
      "return list.join();",
      "return String(list);",
      "list.length = n;",
      "list[0]++;",
      "list.push(n);",
      "return list[n].toString;",
      "return (n as unknown as { a: 1 }).a;",
      "return text in any;",
      "const { a } = any;",
      "return 1n << big;",
    ].map((body) => [
      `/** @throws {RangeError} */ export function f(n: number, text: string, list: number[], any: any, big: bigint) { ${body} }`,
      "",
    ]),
    [`export function f(a: RegExp, flags: string) { return new RegExp(a.source, flags); }`, "missing"],
    [
      `export function f(a: RegExp, all: boolean) { return [new RegExp(a, a.flags), new RegExp(a, all ? "g" : "")]; }`,
      "",
    ],
    [`/** @throws {RangeError} */ export declare function f(): void;`, ""],
    [
      `/** @throws {RangeError} */ export function f() { return Math.random; } /** @throws {Error} */ function g() {}`,
      "",
    ],
  ],
  overrides: [
    [`class A { f() {} } export class B extends A { /** @throws {RangeError} */ f() ${FAIL} }`, "override"],
    [`class A { f() {} } class M extends A {} export class B extends M { f() ${FAIL} }`, "override"],
    [`class A { protected f() {} } export class B extends A { protected f() ${FAIL} }`, "override"],
    [`abstract class A { abstract f(): void } export class B extends A { f() ${FAIL} }`, "missing"],
    [
      `class A { /** @throws {Error} */ f() {} } export class B extends A { /** @throws {RangeError} */ f() ${FAIL} }`,
      "",
    ],
    [`class A { /** @throws {RangeError} */ f() {} } export class B extends A { f() ${FAIL} }`, "missing"],
    [`class A { f() ${FAIL} } export class B extends A { f() { super.f(); } }`, "missing missing"],
    [`interface I { /** @throws {TypeError} */ f(): void } export class B implements I { f() ${FAIL} }`, "override"],
    [`interface I { f(): void } export class B implements I { f() ${FAIL} }`, "missing"],
    [`export class B extends Map { /** @throws {RangeError} */ clear() ${FAIL} }`, ""],
    [`class A { static f() {} } export class B extends A { /** @throws {RangeError} */ static f() ${FAIL} }`, ""],
  ],
};

describe.each(Object.entries(reports))("%s", (_, cases) => {
  const all = snippets(cases.map(([code]) => code));
  test.each(cases)("%s", (code, expected) => {
    expect(
      all
        .lint(code)
        .map(({ messageId }) => messageId)
        .join(" "),
    ).toBe(expected);
  });
});

test("functions: all checks every named function, but no inline callback", () => {
  const code = `function f() ${FAIL} class C { private g() ${FAIL} } [1].map(() => ${FAIL});`;
  expect(project({ "a.ts": code }).lint("a.ts", "declare-throws", { functions: "all" })).toHaveLength(2);
});

test("a tag for an unchecked class is not stale", () => {
  const code = `/** @throws {RangeError} */ export function f() ${FAIL}`;
  expect(project({ "a.ts": code }).lint("a.ts", "declare-throws", { unchecked: ["RangeError"] })).toEqual([]);
});

test("a report underlines the name and gives the error's way", () => {
  const files = {
    "config.ts": "export function loadConfig(text: string) {\n  return JSON.parse(text);\n}",
    "a.ts": 'import { loadConfig } from "./config.ts";\nexport const start = () => loadConfig("");',
  };
  expect(project(files).lint("a.ts")).toMatchObject([
    {
      line: 2,
      column: 14,
      endColumn: 19,
      message: expect.stringContaining("SyntaxError from JSON.parse, through loadConfig (config.ts:2)"),
    },
  ]);
});

describe("the fix", () => {
  const TAG = "@throws {RangeError}";
  const TWO = "{ JSON.parse(String(1)); throw new RangeError(); }";
  const f = `export function f() ${FAIL}`;
  const cases = [
    [f, `/** ${TAG} */\n${f}`],
    [`export function f() ${TWO}`, `/**\n * ${TAG}\n * @throws {SyntaxError}\n */\nexport function f() ${TWO}`],
    [`/** Says. */\n${f}`, `/**\n * Says.\n * ${TAG}\n */\n${f}`],
    [`/**\n * Says.\n *\n * @returns a\n */\n${f}`, `/**\n * Says.\n *\n * @returns a\n * ${TAG}\n */\n${f}`],
    [`/** Says\n * more. */\n${f}`, `/** Says\n * more.\n * ${TAG}\n */\n${f}`],
    [`\uFEFF/** Says. */\r\n${f}`, `\uFEFF/**\r\n * Says.\r\n * ${TAG}\r\n */\r\n${f}`],
    [
      `class C {\n\t/** Says. */\n\tf() ${FAIL}\n}`,
      `class C {\n\t/**\n\t * Says.\n\t * ${TAG}\n\t */\n\tf() ${FAIL}\n}`,
    ],
    [`class C { f() ${TWO} }`, `class C { /** ${TAG} @throws {SyntaxError} */ f() ${TWO} }`],
    [`class C {\n  @log\n  f() ${FAIL}\n}`, `class C {\n  /** ${TAG} */\n  @log\n  f() ${FAIL}\n}`],
    [`// @ts-ignore\n${f}`, `/** ${TAG} */\n// @ts-ignore\n${f}`],
    [`// A note.\n${f}`, `// A note.\n/** ${TAG} */\n${f}`],
    [`#!/usr/bin/env node\n${f}`, `#!/usr/bin/env node\n/** ${TAG} */\n${f}`],
    [`/** @license MIT */\n\n${f}`, `/** @license MIT */\n\n/** ${TAG} */\n${f}`],
    [`/** @typedef {string} Id */\n${f}`, `/** @typedef {string} Id */\n/** ${TAG} */\n${f}`],
    [`export const a = 1, f = () => ${FAIL};`, `export const a = 1, /** ${TAG} */ f = () => ${FAIL};`],
    [`export default {\n  f: () => ${FAIL},\n};`, `export default {\n  /** ${TAG} */\n  f: () => ${FAIL},\n};`],
    [`export default {\n  get f() ${FAIL},\n};`, `export default {\n  /** ${TAG} */\n  get f() ${FAIL},\n};`],
    [`export function f(): void;\n${f}`, `/** ${TAG} */\nexport function f(): void;\n${f}`],
    [
      `/**\n * @throws If a.\n * @throws If b.\n */\n${f}`,
      `/**\n * @throws If a.\n * @throws If b.\n * ${TAG}\n */\n${f}`,
    ],
    [
      `/** @throws SyntaxError if bad */\nexport function f() ${TWO}`,
      `/**\n * @throws SyntaxError if bad\n * ${TAG}\n */\nexport function f() ${TWO}`,
    ],
    [`/** @throws If it is low. */\n${f}`, `/**\n * @throws If it is low.\n * ${TAG}\n */\n${f}`],
  ];
  const before = snippets(cases.map(([code]) => code));
  const after = snippets(cases.map(([, fixed]) => fixed));
  test.each(cases)("%j", (code, fixed) => {
    expect(before.fix(code)).toBe(fixed);
    expect(after.lint(fixed)).toEqual([]);
  });
});

describe("what a person wrote is changed only by suggestion", () => {
  const f = `export function f() ${FAIL}`;
  const cases = [
    ["/** @throws {TypeError} When low. */", "/** @throws {RangeError} When low. */"],
    ["/** @throws If it is low. */", "/** @throws {RangeError} If it is low. */"],
    ["/**\n * @throws when low\n * @returns a\n */", "/**\n * @throws {RangeError} when low\n * @returns a\n */"],
    ["/** @exception */", "/** @exception {RangeError} */"],
  ].map((comments) => comments.map((comment) => `${comment}\n${f}`));
  const all = snippets(cases.map(([code]) => code));
  test.each(cases)("%j", (code, edited) => {
    expect(applyFix(code, all.lint(code)[0].suggestions[0].fix)).toBe(edited);
    expect(all.fix(code)).toContain(/@\w+[^*\n]*\S(?=\s+\*)/.exec(code)[0]);
  });
});

describe("a stale tag is removed only by suggestion", () => {
  const f = "export function f() {}";
  const cases = [
    [`/** @throws {TypeError} Never. */\n${f}`, f],
    [`/** Says. @throws {TypeError} */\n${f}`, `/** Says. */\n${f}`],
    [
      `/**\n * Says.\n * @throws {TypeError} When\n *   low.\n * @see g\n */\n${f}`,
      `/**\n * Says.\n * @see g\n */\n${f}`,
    ],
    [
      `/** @throws {TypeError | RangeError} Low. */ export function f() ${FAIL}`,
      `/** @throws {RangeError} Low. */ export function f() ${FAIL}`,
    ],
    [
      `/** @throws {RangeError|TypeError} */ export function f() ${FAIL}`,
      `/** @throws {RangeError} */ export function f() ${FAIL}`,
    ],
  ];
  const all = snippets(cases.map(([code]) => code));
  test.each(cases)("%j", (code, edited) => {
    const [{ fix, suggestions }] = all.lint(code);
    expect(fix).toBeUndefined();
    expect(applyFix(code, suggestions[0].fix)).toBe(edited);
  });
});

test("without types, the two rules say once how to turn them on", () => {
  const rules = { "x/declare-throws": "error", "x/no-unhandled-in-callback": "error" };
  for (const languageOptions of [{}, { parser }]) {
    const messages = new Linter().verify("export function f() {}", { plugins: { x: plugin }, languageOptions, rules });
    expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining("projectService: true")]);
  }
});
