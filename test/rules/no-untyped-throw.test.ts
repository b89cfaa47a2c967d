import noUntypedThrow from "../../rules/no-untyped-throw.ts";
import { cases, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";

const rule = "no-untyped-throw";

cases(rule, "values that are no Error", [
  "throw «'failed'»;",
  "throw «`no ${id}`»;",
  "throw «'no ' + id»;",
  "throw «404»;",
  "const TEXTS = { full: 'full' }; throw «TEXTS.full»;",
  "throw «null»;",
  "throw «undefined»;",
  "throw «{ code: 1 }»;",
  "throw «TypeError»;",
  "throw «JSON.stringify(body)»;",
  "const REASON = 'full'; const alias = REASON; throw «alias»;",
  "throw failure || «'failed'»;",
  "throw known ? «'a'» : 'b';",
  "class Problem {} throw «new Problem()»;",
  "const problem = (code) => ({ code }); throw «problem(1)»;",
  "try { run(); } catch (error) { throw «error.message»; }",
  "try { run(); } catch { throw «'failed'»; }",
]);

cases(rule, "rejections", [
  "Promise.reject(«'failed'»);",
  "«Promise.reject()»;",
  "new Promise((ok, fail) => setTimeout(() => fail(«'late'»)));",
  "new Promise(function (resolve, reject) { «reject()»; });",
  "const { reject: fail } = Promise.withResolvers(); fail(«1»);",
  "const deferred = Promise.withResolvers(); deferred.reject(«1»);",
  "new Promise((reject) => reject('fine'));",
  "new Promise((resolve, reject) => items.map((reject) => reject('fine')));",
  "request.reject('spam');",
  "Promise.reject(...reasons);",
]);

cases(rule, "errors, and values that may be", [
  "throw new Error('failed');",
  "throw Error('failed');",
  "throw createError(404);",
  "throw new Imported();",
  "const state = { error: '' }; state.error = make(); throw state.error;",
  "throw Object.assign(new Error('failed'), { code: 1 });",
  "class Problem extends Error {} throw new Problem();",
  "function Problem() {} Problem.prototype = Object.create(Error.prototype); throw new Problem();",
  "let failure = null; run((error) => { failure = error; }); if (failure) throw failure;",
  "try { run(); } catch (error) { close(); throw error; }",
  "const STOP = {}; try { walk(() => { throw STOP; }); } catch (error) { if (error !== STOP) throw error; }",
  "function loop() { return loop(); } throw loop();",
  "try { if (bad) throw null; } catch { reset(); }",
]);

cases(
  rule,
  "annotations",
  ["enum Code { Full } throw «Code.Full»;", "function fail(text: string) { throw «text»; }"],
  TYPESCRIPT,
);

cases(rule, "routers", [
  "import { redirect as go } from '@tanstack/react-router'; const to = go({}); throw to;",
  "import { data } from 'react-router'; throw data('gone', { status: 404 });",
  "throw new Response('gone', { status: 404 });",
  "throw Response.json({});",
  "const redirect = (to) => ({ to }); throw «redirect('/')»;",
]);

cases(
  rule,
  "with types",
  [
    "declare const code: string; throw «code»;",
    "declare const failure: Error | string; throw «failure»;",
    "declare function make(): Promise<Error>; throw «make()»;",
    "declare const failure: { status: number }; throw «failure»;",
    "function fail<T extends string>(value: T) { throw «value»; }",
    "function fail<T extends Error>(value: T) { throw value; }",
    "declare const failure: Error | Date; throw failure;",
    "declare const failure: Error | undefined; throw failure;",
    "declare const failure: Error & { code: string }; throw failure;",
    "declare const failure: unknown; throw failure;",
    "try { run(); } catch (error) { if (typeof error === 'string') throw error; }",
  ],
  TYPED,
);

cases(
  rule,
  "allowUnknown: false",
  [
    "declare const failure: unknown; throw «failure»;",
    "declare const failure: any; Promise.reject(«failure»);",
    "function fail<T>(value: T) { throw «value»; }",
    "declare const failure: unknown; throw failure as Error;",
    "try { run(); } catch (error) { const same = error; close(); throw same; }",
    "let last: unknown; try { run(); } catch (error) { last = error; } throw last;",
    "run().catch((error) => { close(); throw error; });",
    "declare const signal: AbortSignal; throw signal.reason;",
  ],
  { ...TYPED, options: { allowUnknown: false } },
);

cases(rule, "allow", ["const STOP = Symbol(); throw STOP;", "class Halt {} throw new Halt();", "throw «'other'»;"], {
  options: { allow: ["STOP", "Halt"] },
});

cases(
  rule,
  "checkCallbacks",
  [
    "function find(callback) { callback(«'missing'»); }",
    "function find(cb) { cb(null, 'found'); }",
    "function find(next) { next('route'); }",
  ],
  { options: { checkCallbacks: true } },
);

cases(rule, "callbacks that take a value", ["function find(cb: (name: string) => void) { cb('found'); }"], {
  ...TYPESCRIPT,
  options: { checkCallbacks: true },
});

cases(rule, "the runtime", ["withRethrow(load, () => «'failed'»);"], { prefix: RUNTIME });

ruleTester.run(rule, noUntypedThrow, {
  valid: ["function find(callback) { callback('missing'); }"],
  invalid: suggestions("notError", "wrap", [
    ["throw 'failed';", "throw new Error('failed');"],
    ["throw'failed'", "throw new Error('failed')"],
    ["throw ('no ' /* which */ + id);", "throw (new Error('no ' /* which */ + id));"],
    ["const A = `a`; Promise.reject(A);", "const A = `a`; Promise.reject(new Error(A));"],
    ["throw { code: 1 };", null],
  ]),
});

cases(
  rule,
  "a rethrow of what is annotated as a string",
  ["load().catch((e: string) => { log(e); throw e; });"],
  TYPESCRIPT,
);

cases(rule, "placeholders", [
  "const all = Promise.allSettled([file ? read(file) : Promise.reject()]); show(all);",
  "Promise.all([file ? read(file) : «Promise.reject()»]);",
]);

cases("no-untyped-throw", "a DOM Event is no Error", [
  "new Promise((resolve, reject) => { const reader = new FileReader(); reader.onerror = «reject»; });",
  "new Promise((resolve, fail) => { request.onsuccess = resolve; request.onerror = (event) => fail(«event»); });",
  "new Promise((resolve, reject) => { script.addEventListener('error', «reject»); });",
  "new Promise((resolve, reject) => { request.onsuccess = resolve; request.onerror = () => reject(request.error); });",
  "new Promise((resolve, reject) => { parser.onend = resolve; parser.onerror = reject; });",
  "new Promise((resolve, reject) => { socket.on('error', reject); });",
]);

cases("no-untyped-throw", "a copy of an error that keeps its stack trace", [
  "try { run(); } catch (e) { throw { message: e.message, stack: e.stack }; }",
  "try { run(); } catch (e) { throw «{ message: e.message }»; }",
]);

cases("no-untyped-throw", "a factory's record that carries a stack", [
  "const fault = (text) => ({ text, stack: new Error(text).stack }); throw fault('No ink');",
  "const fault = (text) => ({ text }); throw «fault('No ink')»;",
]);
