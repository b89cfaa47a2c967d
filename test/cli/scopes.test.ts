import fs from "node:fs";
import path from "node:path";
import { analyze as analyzeTypeScript } from "@typescript-eslint/scope-manager";
import { analyze as analyzeJavaScript } from "eslint-scope";
import { visitorKeys } from "oxc-parser";
import { expect, it } from "vitest";
import { ScopeManager } from "../../rules/analysis/model/trees/scopes/scope-manager.ts";
import { parseTree, treeOf } from "../../rules/analysis/model/trees/tree.ts";

const at = (node) => (node ? `${node.type}@${node.start}` : "none");
const nameOf = (variable) =>
  variable ? `${variable.name} of ${variable.scope.type} ${at(variable.scope.block)}` : "none";

function describeUses(references) {
  // typescript-eslint makes up uses: of React by JSX, and of a global by `as const`.
  const isMadeUp = ({ identifier, resolved }) =>
    identifier.name === "const" || resolved?.identifiers.includes(identifier);
  return references
    .filter((use) => use.isWrite() || !isMadeUp(use))
    .map((use) =>
      [at(use.identifier), use.isRead(), use.isWrite(), !!use.init, at(use.writeExpr), nameOf(use.resolved)].join(" "),
    )
    .sort();
}

/** All that the rules can learn from a scope manager, a fact a line. */
function factsOf(manager, { nodes }) {
  const facts = [];
  for (const scope of manager.scopes) {
    for (const variable of scope.type === "global" ? [] : scope.variables) {
      const defs = variable.defs.map(({ type, name, node, parent }) => [type, at(name), at(node), at(parent)]);
      facts.push(`${nameOf(variable)}: ${defs.join("; ")} as ${variable.identifiers.map(at).join()}`);
      for (const use of describeUses(variable.references)) facts.push(`use ${use}`);
    }
    if (/^(block|catch|function)$/.test(scope.type))
      for (const use of describeUses(scope.through)) facts.push(`through ${at(scope.block)}: ${use}`);
  }
  for (const node of nodes) {
    const declared = /^(Variable|Function|Arrow|Class|Catch|Import)/.test(node.type)
      ? manager.getDeclaredVariables(node)
      : [];
    if (declared.length > 0) facts.push(`${at(node)} declares ${declared.map(nameOf).sort().join()}`);
  }
  return facts;
}

/** What only our scopes say of a tree, and what only those of ESLint's parsers do. */
function differencesIn(tree) {
  const { program, sourceType, isTypeScript } = tree;
  const library = isTypeScript
    ? analyzeTypeScript(program, { lib: [], sourceType })
    : analyzeJavaScript(program, {
        ecmaVersion: 2026,
        ignoreEval: true,
        jsx: true,
        sourceType,
        childVisitorKeys: visitorKeys,
      });
  const [ours, theirs] = [new ScopeManager(tree), library].map((manager) => new Set(factsOf(manager, tree)));
  return [
    ...[...ours].filter((fact) => !theirs.has(fact)).map((fact) => `only ours: ${fact}`),
    ...[...theirs].filter((fact) => !ours.has(fact)).map((fact) => `only theirs: ${fact}`),
  ];
}

const SCRIPTS = [
  "var a = 1, b; { let a; var c = a; function f(d = c, { e = d, ...g } = {}, [h] = e) { var c, d; return arguments; } }",
  "function a(b = c) { let c; } (function a() { a; }); (function a() { var a; a; }); (() => arguments)();",
  "class A extends B { static { var a; A; } [b] = () => A; c = c; #d() { new.target; } } x = class C { e() { C; } };",
  "for (let a = 0; a < 1; a++) for (const b of b) for (var c in a) for ([d = 1, e.f] of g) for (d in a);",
  "let a, b; a += b; [a, { b = a, [a]: c }] = d; ({ a, b: [...b] } = a); a ||= b--; x = { a, b: a, [b]: 1 };",
  "switch (a) { case a: let a; var b; } try { var c; } catch ({ a, b = a }) { let c; } finally { var d; }",
  "a: for (;;) { let a; if (a) break a; else continue a; } do var b; while (b); if (b) { function c() {} }",
  'import a, { b as c } from "d" with { a: "e" }; import * as f from "g"; export { a as c, f }; export { a } from "h";',
  'export * as a from "b"; export const a2 = 1; export default function a() {} export class B {} import.meta.a;',
  "const A = 1, b = 2, c = 3; <A b={c} {...b}><b /><b.c></b.c></A>;",
];

const TYPED = [
  "type A = 1; const A = 1; let b: A = A, c: typeof A, d: A.b, e = <const B>(f: B) => f as B; export { A }; export type { A as C };",
  "interface A<B extends C = B> extends D.E<B> { b: B; [b]: 1; c<F>(b: F): typeof b; (b: 1): 2; new (b: 1): 2; [b: string]: 1 } let b;",
  "type A<B> = B extends [infer C, b: infer D] ? C : D; type E<F> = { [G in keyof F as G]: F[G] }; let b;",
  "enum A { b, c = b, 'd' = A.c } namespace A { export var b = 1; b; } declare global { var e: 1 } declare module 'f' { var g: 1 }",
  "@a class B<C> extends D<C> implements E.F { constructor(private b: C, @a c = b) {} d(e: C): void; d(this: B<C>) {} } let a, E;",
  "function a(b: 1): b is 1; function a<C>(b: C) { (b as any) = 1; b!++; [b as any] = []; return b satisfies C; }",
  'import a = require("b"); import c = a.d; import type { E } from "f"; let g: import("h").E<E>; export = a;',
];

it.each([
  ...SCRIPTS.flatMap((text) => ["jsx", "tsx"].map((language) => [language, "module", text])),
  ...TYPED.map((text) => ["ts", "module", text]),
  ["jsx", "commonjs", "var a; with (a) { var b = a; } function c() {} return arguments;"],
])("are those of ESLint's parser for %s as a %s: %s", (language, sourceType, text) => {
  expect(differencesIn(parseTree(text, language, sourceType))).toEqual([]);
});

it("are those of typescript-eslint in the command's own source", () => {
  const folder = path.join(import.meta.dirname, "../../src/cli");
  const files = fs.readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  expect(files.length).toBeGreaterThan(50);
  for (const name of files)
    expect(differencesIn(treeOf(name, fs.readFileSync(path.join(folder, name), "utf8"))), name).toEqual([]);
});
