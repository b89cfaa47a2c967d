import { describe, expect, test } from "vitest";
import { declaredBy, project, snippets } from "../../../typed-project.ts";

const shared = {
  "errors.ts": `
    export class Base extends Error {}
    export class A extends Base { readonly code = "E_A"; }
    export class B extends Base { readonly code = "E_B"; }
    export class SubA extends A {}
    export class Twin extends Error {}
    export default class Unnamed extends Error {}`,
  "lib.ts": `
    import { A, B, Base, SubA } from "./errors.ts";
    export declare const flag: boolean;
    export declare function opaque(...args: unknown[]): any;
    export function a() { throw new A(); }
    export function subA() { throw new SubA(); }
    export function both() { if (flag) throw new A(); throw new B(); }
    export async function asyncA() { a(); }
    export async function asyncBoth() { both(); }
    export function mixed() { if (flag) throw new A(); return Promise.reject(new B()); }
    export function* generate() { yield 1; a(); }
    export async function* stream() { yield 1; await asyncA(); }
    /** @throws {Base} */
    export function tagged() { both(); }
    export function call<T>(fn: () => T) { return fn(); }
    export function callVia(fn: () => void) { call(() => fn()); }
    export function callSafely(fn: () => void) { try { fn(); } catch {} }
    export function ignoringA(fn: () => void) { try { fn(); } catch (e) { if (!(e instanceof A)) throw e; } }
    export async function awaitCall(fn: () => unknown) { await fn(); }
    export async function settle(promise: Promise<unknown>) { await promise; }
    export function keep(fn: () => void) { opaque(fn); }
    export function logged<F extends () => void>(fn: F) { return (() => fn()) as F; }
    export function silenced<F extends () => void>(fn: F) { return (() => callSafely(fn)) as F; }
    export function unlessA(e: unknown) { if (e instanceof A) return; throw e; }
    export function isA(e: unknown): e is A { return e instanceof A; }
    export function makeB(): Error { return new B(); }
    export class Store {
      constructor(size?: number) { if (size) throw new RangeError(); }
      get top() { return a(); }
      set top(value) { throw new B(); }
      read() { a(); }
      field = () => a();
      static open() { a(); }
    }
    export class Child extends Store {}
    export class Eager { value = a(); }
    export const api = { method() { a(); }, arrow: () => a(), a };
    export default () => a();`,
  "barrel.ts": `export * from "./lib.ts"; export { a as renamed } from "./lib.ts";
    export { withFallback as orElse } from "exception-hygiene-runtime";`,
  "node_modules/dep/index.d.ts": `
    export class DepError extends Error {}
    /** @throws {DepError} When it fails. */
    export function now(): void;
    /** @throws {@link DepError} When it fails. */
    export function later(): Promise<void>;
    /** @throws DepError when it fails */
    export const bare: () => void;
    /** @throws When it fails. */
    export function prose(): void;
    /** @throws {RangeError | DepError} */
    export function either(): void;
    /** @throws {DepError} */
    export function pick(strict: true): void;
    export function pick(): void;
    export function untagged(callback?: () => void): void;
    export class Client {
      /** @throws {DepError} */
      constructor(url?: string);
      /** @throws {RangeError} */
      get size(): number;
      send(): Promise<void>;
    }`,
};

const header = `
  import fs, { readFileSync } from "node:fs";
  import { readFile } from "node:fs/promises";
  import path from "node:path";
  import * as dep from "dep";
  import * as rt from "exception-hygiene-runtime";
  import { withCatch, only, attempt as tryNow } from "eslint-plugin-exception-hygiene/runtime";
  import Unnamed, { Base, A, B, SubA, Twin, A as Alias } from "./errors.ts";
  import * as barrel from "./barrel.ts";
  import anonymous, { flag, opaque, a, subA, both, asyncA, asyncBoth, mixed, generate, stream, tagged, call, callVia,
    callSafely, ignoringA, awaitCall, settle, keep, logged, silenced, unlessA, isA, makeB, Store, Child, Eager, api,
  } from "./lib.ts";
  declare const text: string, count: number, store: Store, client: dep.Client, list: string[];`;

// A function's body, and the errors that come out of it.
const groups = {
  "thrown values": [
    ["throw new A();", "A"],
    ["throw new Alias();", "A"],
    ["throw new Unnamed();", "Unnamed"],
    ["throw flag ? new Twin() : new Error();", "Error Twin"],
    ["const error = new A(); throw error;", "A"],
    ["let error; if (flag) error = new A(); else error = new B(); throw error;", "A B"],
    ["throw makeB();", "B"],
    ["throw Object.assign(new A(), { extra: 1 });", "A"],
    ["throw RangeError();", "RangeError"],
    ["throw 'text';", "string"],
    ["throw opaque();", ""],
    ["if (flag) throw new Error('This should never happen');", ""],
    ["throw new Error('Unreachable');", ""],
    ["throw new Error('Host unreachable');", "Error"],
    ["throw new A('Invariant failed');", "A"],
    ["const value: { isStore: true } = opaque(); if (!value.isStore) throw new A();", ""],
    ["const value: { isStore?: true } = opaque(); if (!value.isStore) throw new A();", "A"],
    ["const check = (error?: A) => { if (error) throw error; }; check();", ""],
    ["const check = (error?: Base) => { if (error) throw error; }; check(new B());", "B"],
    ["const revive = (): unknown => (flag ? new Date() : new A()); throw revive();", "A"],
    ["throw { status: 404 };", ""],
    ["return; a();", ""],
    ["const inner = () => a();", ""],
    ["const never = (value: never) => { throw new A(); }; never(opaque() as never);", ""],
    ["switch (flag) { case true: case false: break; default: flag satisfies never; throw new A(); }", ""],
  ],
  calls: [
    ["a();", "A"],
    ["barrel.a();", "A"],
    ["await (await import('node:stream')).Readable.from(list).forEach(asyncA);", "A"],
    ["barrel.renamed();", "A"],
    ["anonymous();", "A"],
    ["const { a: picked } = await import('./lib.ts'); picked();", "A"],
    ["const alias = a; alias?.();", "A"],
    ["a.call(null);", "A"],
    ["a.apply(null, []);", "A"],
    ["a.bind(null);", ""],
    ["a.bind(null)();", "A"],
    ["(() => a())();", "A"],
    ["store.read();", "A"],
    ["store['read']();", "A"],
    ["store.field();", "A"],
    ["Store.open();", "A"],
    ["new Store(1);", "RangeError"],
    ["new Child(1);", "RangeError"],
    ["class Own extends Store { private constructor() { super(1); } private static x = 1; } opaque(Own);", ""],
    ["new Eager();", "A"],
    ["store.top;", "A"],
    ["store.top = undefined;", "B"],
    ["const { top } = store;", "A"],
    ["api.method();", "A"],
    ["api.arrow();", "A"],
    ["api.a();", "A"],
    ["function inner(value = a()) {} inner();", "A"],
    ["function tag(parts: unknown) { a(); } tag`x`;", "A"],
    ["let fn = a; fn = () => {}; fn();", ""],
    ["function even() { odd(); a(); } function odd() { even(); throw new B(); } odd();", "A B"],
    ["function loop() { try { loop(); } catch { throw new B(); } a(); } loop();", "A B"],
    ["const x: any = () => y(), y: any = x; y();", ""],
  ],
  tags: [
    ["tagged();", "Base"],
    ["try { tagged(); } catch (e) { if (e instanceof A) throw e; }", "A"],
    ["try { tagged(); } catch (e) { if (!(e instanceof A)) throw e; }", "Base"],
    ["dep.now();", "DepError"],
    ["dep.later();", ""],
    ["await dep.later();", "DepError"],
    ["dep.bare();", "DepError"],
    ["dep.prose();", ""],
    ["dep.either();", "DepError RangeError"],
    ["dep.pick(true);", "DepError"],
    ["dep.pick();", ""],
    ["new dep.Client();", "DepError"],
    ["client.size;", "RangeError"],
    ["dep.untagged(a);", ""],
    ["try { dep.now(); } catch (e) { if (!(e instanceof dep.DepError)) throw e; }", ""],
    ["/** @throws {B} */ function partly() { opaque(); a(); } partly();", "A B"],
    ["interface Port {\n/** @throws {A} */\nsend(): void }\n(opaque() as Port).send();", "A"],
    ["/** @throws {A} */\ntype Task = () => void;\nconst run = (task: Task) => task(); run(opaque());", "A"],
    ["type Either = A | B;\n/** @throws {Either} */\nfunction f() { opaque(); } f();", "A B"],
    ["/** Never `@throws {A}`.\n```\n @throws {B}\n``` */\nfunction f() { opaque(); } f();", ""],
  ],
  handlers: [
    ["try { both(); } catch {}", ""],
    ["try { both(); } catch (e) { throw e; }", "A B"],
    ["try { both(); } finally { opaque(); }", "A B"],
    ["try { both(); } finally { return; }", ""],
    ["try { a(); } catch (e) { throw new B('', { cause: e }); }", "B"],
    ["try { both(); } catch (e) { if (e instanceof A) return; throw e; }", "B"],
    ["try { both(); } catch (e) { if (e instanceof A) opaque(); else throw e; }", "B"],
    ["try { both(); } catch (e) { if (e instanceof A) opaque(); throw e; }", "A B"],
    ["try { both(); } catch (e) { if (e instanceof A) throw e; }", "A"],
    ["try { both(); } catch (e) { if (e instanceof A || e instanceof B) return; throw e; }", ""],
    ["try { both(); } catch (e) { if (e instanceof A && flag) return; throw e; }", "A B"],
    ["try { both(); } catch (e) { if (e instanceof Base) return; throw e; }", ""],
    ["try { both(); } catch (e) { if (e instanceof Error) return; throw e; }", ""],
    ["try { subA(); } catch (e) { if (e instanceof A) return; throw e; }", ""],
    ["try { a(); } catch (e) { if (e instanceof SubA) return; throw e; }", "A"],
    ["try { a(); } catch (e) { if (e instanceof SubA) throw e; }", ""],
    ["try { throw new Base(); } catch (e) { if (e instanceof Twin) return; throw e; }", "Base"],
    ["try { both(); } catch (e) { if (isA(e)) return; throw e; }", "B"],
    ["try { both(); } catch (e) { const known = e instanceof A; if (!known) throw e; }", "B"],
    ["try { both(); } catch (e) { const error = e as Error; if (error instanceof A) return; throw e; }", "B"],
    ["try { both(); } catch (e: any) { if (e?.code !== 'E_A') throw e; }", "B"],
    ["try { both(); } catch (e: any) { switch (e.code) { case 'E_A': break; default: throw e; } }", "B"],
    ["try { both(); } catch (e) { switch (true) { case e instanceof A: return; } throw e; }", "B"],
    ["try { both(); } catch (e) { switch (true) { case e instanceof A: break; } throw e; }", "A B"],
    ["try { JSON.parse(text); } catch (e: any) { if (e.name !== 'SyntaxError') throw e; }", ""],
    ["try { readFileSync(text); } catch (e: any) { if (e.code !== 'ENOENT') throw e; }", "Error"],
    ["for (const x of list) try { both(); } catch (e) { if (e instanceof A) continue; throw e; }", "B"],
    ["try { both(); } catch (e) { if (e instanceof A) { process.exit(1); } throw e; }", "B"],
    ["try { both(); } catch (e) { unlessA(e); }", "B"],
    ["try { throw new DOMException('', 'AbortError'); } catch (e: any) { if (e.name !== 'AbortError') throw e; }", ""],
    ["try { both(); } catch (e: any) { if (e.name === 'B') throw e; }", "B"],
    ["try { JSON.parse(text); readFileSync(text); } catch (e: any) { if (e.code === 'EACCES') throw e; }", "Error"],
    ["try { new URL(text); } catch (e: any) { if (e.code !== 'ERR_INVALID_URL') throw e; }", ""],
    [
      "function mild(e: any): boolean { return e.code === 'E_A'; } try { both(); } catch (e) { if (!mild(e)) throw e; }",
      "B",
    ],
    [
      "function ring(e: any): boolean { return ring(e) || ring(e); } try { a(); } catch (e) { if (!ring(e)) throw e; }",
      "A",
    ],
    [
      "const coded = (e: unknown): e is NodeJS.ErrnoException => flag; try { a(); } catch (e) { if (!coded(e)) throw e; }",
      "A",
    ],
    ["try { both(); } catch (e) { try { throw e; } catch {} }", ""],
    ["try { both(); } catch (e) { e = opaque(e); throw e; }", ""],
    ["let last; for (const x of list) try { return a(); } catch (e) { last = e; } throw last;", "A"],
    ["try { opaque(); } catch (e) { if (e instanceof A) throw e; }", ""],
  ],
  promises: [
    ["asyncA();", ""],
    ["await asyncA();", "A"],
    ["return asyncA();", "A"],
    ["try { return asyncA(); } catch {}", "A"],
    ["try { return await asyncA(); } catch {}", ""],
    ["const pending = asyncA(); try { opaque(); } catch {} await pending;", "A"],
    ["mixed();", "A"],
    ["try { return mixed(); } catch {}", "B"],
    ["await mixed().catch(() => {});", "A"],
    ["await asyncBoth().catch((e) => { if (!(e instanceof A)) throw e; });", "B"],
    ["await asyncBoth().catch((e: Error) => (e instanceof A ? null : Promise.reject(e)));", "B"],
    ["await asyncBoth().catch(unlessA);", "B"],
    ["await asyncA().catch();", "A"],
    ["await asyncA().catch(console.error);", ""],
    ["await asyncA().then(() => { throw new B(); });", "A B"],
    ["await asyncA().then(() => { throw new B(); }, () => {});", "B"],
    ["await asyncA().then(both).catch(() => {});", ""],
    ["await Promise.resolve().then(asyncA).finally(() => { throw new B(); });", "A B"],
    ["Promise.resolve().then(a);", ""],
    ["await Promise.all([asyncA(), ...list.map(async () => { throw new B(); })]);", "A B"],
    ["const all = []; all.push(asyncA()); await Promise.race(all);", "A"],
    ["await Promise.allSettled([asyncA()]);", ""],
    ["await Promise.any([asyncA()]);", "AggregateError"],
    ["await new Promise((resolve, reject) => setTimeout(() => reject(new A())));", "A"],
    ["await new Promise((resolve, reject) => asyncA().then(resolve, reject));", "A"],
    ["await new Promise(() => a());", "A"],
    ["await new Promise((_, reject) => fs.stat(text, (error) => reject(error)));", "Error"],
    ["new Promise(() => a());", ""],
    ["await new Promise(async () => a());", ""],
    ["let promise = asyncA(); promise = promise.catch(() => {}); await promise;", ""],
    ["await settle(asyncA());", "A"],
  ],
  generators: [
    ["generate();", ""],
    ["for (const x of generate());", "A"],
    ["[...generate()];", "A"],
    ["Array.from(generate());", "A"],
    ["generate().next();", "A"],
    ["for await (const x of stream());", "A"],
    ["function* outer() { yield* generate(); } const [first] = outer();", "A"],
  ],
  callbacks: [
    ["list.map(a);", "A"],
    ["list.forEach(() => a());", "A"],
    ["new Map().forEach(a);", "A"],
    ["text.replace(/x/, () => { a(); return ''; });", "A"],
    ["list.map(asyncA);", ""],
    ["try { list.forEach(a); } catch {}", ""],
    ["setTimeout(a);", ""],
    ["call(a);", "A"],
    ["call(() => {});", ""],
    ["callVia(a);", "A"],
    ["const callText = call<void>; callText(a);", "A"],
    ["callSafely(a);", ""],
    ["ignoringA(both);", "B"],
    ["call(asyncA);", ""],
    ["await call(asyncA);", "A"],
    ["awaitCall(a);", ""],
    ["await awaitCall(mixed);", "A B"],
    ["keep(a);", ""],
    ["logged(a)();", "A"],
    ["silenced(a)();", ""],
    ["function again(): () => void { return flag ? logged(again()) : a; } again()();", "A"],
    ["function walk(n: number, visit: () => void) { if (n) walk(n - 1, visit); else visit(); } walk(3, a);", "A"],
  ],
  "the runtime": [
    ["withCatch(a, () => {})();", ""],
    ["withCatch(a, (e) => { throw e; });", ""],
    ["withCatch(a, () => { throw new B(); })();", "B"],
    ["list.map(withCatch(both, only(A, () => {})));", "B"],
    ["withCatch(both, only([A, B], () => {}))();", ""],
    ["withCatch(both, only('E_B', () => {}))();", "A"],
    ["withCatch(both, only(isA, () => {}))();", "B"],
    ["withCatch(both, only((e) => e instanceof B, () => {}))();", "A"],
    ["await asyncBoth().catch(only(A, () => {}));", "B"],
    ["await withCatch(asyncA, () => {})();", "A"],
    ["await rt.withCatchAsync(mixed, () => {})();", ""],
    ["await rt.withCatchAsync(asyncBoth, only(A, () => {}))();", "B"],
    ["rt.withFallback(a, 0)();", ""],
    ["await barrel.orElse(mixed, 0)();", "B"],
    ["rt.withRethrow(a, () => new B())();", "B"],
    ["rt.withRethrow(both, only(A, () => new Twin()))();", "B Twin"],
    ["await rt.withRethrowAsync(asyncA, async () => new B())();", "B"],
    ["tryNow(both, only(B, () => {}));", "A"],
    ["await rt.attemptAsync(asyncBoth, unlessA);", "B"],
    ["rt.resultOf(a);", ""],
    ["rt.unwrap(rt.resultOf(a));", "A"],
    ["rt.withOrigin(a)();", "A"],
    ["await rt.withRetry(asyncA)();", "RetryError"],
    ["await rt.withRetry(asyncA, { shouldRetry: () => flag })();", "A RetryError"],
    ["rt.runAll([a]);", "AggregateError"],
    ["[...rt.translateErrors(generate(), () => new B())];", "B"],
    ["rt.wrapMethods(store, (method) => rt.withFallback(method, 0)).read();", ""],
    ["try { a(); } catch (e) { throw rt.toError(e); }", "A"],
    ["const withCatch = (fn: () => void) => fn; withCatch(a)();", "A"],
  ],
  "built-ins": [
    ["JSON.parse(text);", "SyntaxError"],
    ["list.map((line) => JSON.parse(line));", "SyntaxError"],
    ["JSON.parse('{}'); JSON.parse(JSON.stringify(list));", ""],
    ["JSON.parse('{');", "SyntaxError"],
    ["const JSON = { parse() {} }; JSON.parse();", ""],
    ["new URL(text);", "TypeError"],
    ["new URL('https://example.com'); new URL('./a', import.meta.url);", ""],
    ["const request = new Request(text); new URL(request.url); new URL('/next', request.url);", ""],
    ["const { url } = new Request(text); new URL(url);", ""],
    ["const request = { url: text }; new URL(request.url);", "TypeError"],
    ["if (URL.canParse(text)) new URL(text);", ""],
    ["list.map(decodeURIComponent);", "URIError"],
    ["BigInt(text);", "SyntaxError"],
    ["BigInt(count);", "RangeError"],
    ["BigInt(1); BigInt(list.length); BigInt(flag);", ""],
    ["new RegExp(text);", "SyntaxError"],
    ["const words = { a: 'eq', b: 'neq' }; new RegExp(`^(${Object.values(words).join('|')})`);", ""],
    ["const words = ['eq', text]; new RegExp(words.join('|'));", "SyntaxError"],
    ["const words = ['eq', '(']; new RegExp(words.join('|'));", "SyntaxError"],
    ["new URL(document.URL);", ""],
    ["new RegExp('a+', 'g'); new RegExp(/a/); new RegExp(`a{${count}}`);", ""],
    ["fetch(text);", ""],
    ["await fetch(text);", "TypeError"],
    ["await globalThis.fetch(text);", "TypeError"],
    ["readFileSync(text);", "Error"],
    ["fs.statSync(text);", "Error"],
    ["fs.existsSync(text); fs.readFile(text, () => {});", ""],
    ["await readFile(text);", "Error"],
    ["await fs.promises.mkdir(text);", "Error"],
    ["path.join(text); JSON.stringify(list);", ""],
  ],
};

const codeOf = (body) => `${header}\nexport async function subject() {\n${body}\n}`;
const bodies = Object.values(groups).flatMap((cases) => cases.map(([body]) => codeOf(body)));
const all = snippets(bodies, shared);

describe.each(Object.entries(groups))("%s", (_, cases) => {
  test.each(cases)("%s", (body, expected) => {
    expect(declaredBy(all.lint(codeOf(body))).join(" ")).toBe(expected);
  });
});

describe("options", () => {
  const errorsOf = (body, options) =>
    declaredBy(project({ ...shared, "a.ts": codeOf(body) }).lint("a.ts", "declare-throws", options));

  test("unchecked covers subclasses", () => {
    expect(errorsOf("if (flag) subA(); both();", { unchecked: ["A"] })).toEqual(["B"]);
  });

  test("throwers adds globals, imports and methods, and replaces the table's entries", () => {
    const throwers = [
      { name: "atob", throws: ["DOMException"] },
      { name: "untagged", from: "dep", throws: ["DepError"] },
      { name: "Client.send", from: "dep", rejects: ["TimeoutError"] },
      { name: "prose", from: "other", throws: ["Twin"] },
      { name: "JSON.parse", throws: [] },
    ];
    const body = "atob(text); dep.untagged(); await client.send(); dep.prose(); JSON.parse(text);";
    expect(errorsOf(body, { throwers })).toEqual(["DOMException", "DepError", "TimeoutError"]);
  });

  test("a malformed thrower is refused", () => {
    expect(() => errorsOf("", { throwers: [{ name: "atob" }] })).toThrow(/throws/);
  });

  test("the runtimeModules setting names the runtime", () => {
    const code = `import { attempt, only } from "@acme/errors";
      export function f(text: string) { attempt(() => [JSON.parse(text), new URL(text)], only(SyntaxError, () => {})); }`;
    const settings = { "exception-hygiene": { runtimeModules: ["@acme/errors"] } };
    expect(declaredBy(project({ "a.ts": code }, { settings }).lint("a.ts"))).toEqual(["TypeError"]);
  });
});

test("CommonJS is followed", () => {
  const files = {
    "lib.cjs": `const { readFileSync } = require("fs");
      exports.load = function (name) { return JSON.parse(readFileSync(name, "utf8")); };`,
    "a.cjs": `const lib = require("./lib.cjs");
      function start() { lib.load("a"); }
      function hidden() { lib.load("a"); }
      module.exports = { start };`,
  };
  const linted = project(files);
  expect(declaredBy(linted.lint("lib.cjs"))).toEqual(["Error", "SyntaxError"]);
  expect(declaredBy(linted.lint("a.cjs"))).toEqual(["Error", "SyntaxError"]);
});

test("node:fs, URL and timers are known without their types", () => {
  const code = `import fs from "node:fs";
    export function f(name: string) { fs.readFileSync(name); new URL(name); }
    setTimeout(() => f(""));`;
  const linted = project({ "a.ts": code }, { compilerOptions: { types: [], lib: ["lib.es2022.d.ts"] } });
  expect(declaredBy(linted.lint("a.ts"))).toEqual(["Error", "TypeError"]);
  expect(linted.lint("a.ts", "no-unhandled-in-callback")).toHaveLength(1);
});

describe("depth", () => {
  const chain = (link, last) =>
    Array.from({ length: 5000 }, (_, index) => link(`f${index}`, `f${index + 1}`)).join("\n") + `\n${last}`;

  test.each([
    [
      "calls",
      (name, next) => `function ${name}(): void { ${next}(); }`,
      "function f5000() { throw new RangeError(); }",
    ],
    [
      "a cycle",
      (name, next) => `function ${name}(): void { ${next}(); }`,
      "function f5000() { f0(); throw new RangeError(); }",
    ],
    [
      "a callback handed down",
      (name, next) =>
        `async function ${name}(fn: Function): Promise<void> { try { await ${next}(fn); } catch (e) { throw e; } }`,
      "function f5000(fn: Function) { fn(); }",
    ],
    [
      "tags",
      (name, next) => `/** @throws {RangeError} */\nfunction ${name}(): void { ${next}(); }`,
      "declare function f5000(): void;",
    ],
  ])("5,000 levels of %s", (_, link, last) => {
    const files = {
      "chain.ts": `${chain(link, last)}\nexport { f0 };`,
      "a.ts": `import { f0 } from "./chain.ts"; export async function f() { await f0(() => { throw new RangeError(); }); }`,
    };
    expect(declaredBy(project(files).lint("a.ts"))).toEqual(["RangeError"]);
  });
});

test("factories that all return each other's results end", () => {
  const names = Array.from({ length: 30 }, (_, index) => `make${index}`);
  const returns = names.map((name, index) => `if (n === ${index}) return ${name}(n);`).join(" ");
  const factories = names.map((name) => `function ${name}(n: number): () => void { if (!n) return fail; ${returns} }`);
  const code = `function fail() { throw new RangeError(); } ${factories.join("\n")} export function f() { make0(1)(); }`;
  expect(declaredBy(project({ "a.ts": code }).lint("a.ts"))).toEqual(["RangeError"]);
});
