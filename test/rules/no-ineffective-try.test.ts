import noIneffectiveTry from "../../rules/no-ineffective-try.ts";
import { cases, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";

const rule = "no-ineffective-try";
const prefix = `${RUNTIME}async function load() { await work(); }\n`;
const inTry = (body) => `async function run() { try { ${body} } catch (e) { report(e); } }`;

cases(
  rule,
  "promises that are not awaited",
  [
    "return «load()»;",
    "«load()»;",
    "return «fetch(url)»;",
    "return «import('x')»;",
    "return «Promise.all(jobs)»;",
    "return cached ?? «load()»;",
    "ready && «load()»;",
    "«load().then(show)»;",
    "const task = load(); return «task»;",
    "try { return «load()»; } finally { close(); }",
    "return await load();",
    "await load();",
    "void load();",
    "task = load();",
    "load().catch(report);",
    "load().then(show, report).finally(close);",
    "return Promise.resolve(1);",
    "return unknown();",
    "later(() => { return load(); });",
  ].map(inTry),
  { prefix },
);

cases(rule, "what is known to be async", [
  `import fs from 'fs'; ${inTry("fs.rm(file, «(err) =>» { if (err) throw err; });")}`,
  `import { rm } from 'node:fs/promises'; ${inTry("«rm(file)»;")}`,
  `const fs = require('fs'); ${inTry("«fs.promises.rm(file)»;")}`,
  "class A { async load() { await work(); } async run() { try { return «this.load()»; } catch (e) { report(e); } } }",
  `async function safe() { try { await work(); } catch (e) { report(e); } } ${inTry("safe();")}`,
  `async function* rows() { await work(); } ${inTry("return rows();")}`,
]);

cases(rule, "annotations", [`declare function load(): Promise<void>; ${inTry("«load()»;")}`], TYPESCRIPT);

cases(
  rule,
  "with types",
  [
    `declare const api: { get(): Promise<1> | undefined }; ${inTry("return «api.get()»;")}`,
    `declare const api: { get(): Promise<1> }; let task; ${inTry("task = api.get();")}`,
    `interface Reply { then(): void } declare const reply: { send(): Reply }; ${inTry("reply.send();")}`,
  ],
  TYPED,
);

cases(
  rule,
  "functions that are not async",
  [
    "function run() { try { return «load()»; } catch (e) { report(e); } }",
    "function run() { try { return load(JSON.parse(text)); } catch (e) { report(e); } }",
    "function run() { try { return load(); } catch (e) { return Promise.reject(e); } }",
    "function run() { try { return load(); } finally { depth -= 1; } }",
    "function* run() { try { yield load(); } catch (e) { report(e); } }",
  ],
  { prefix },
);

cases(
  rule,
  "cleanup",
  [
    "async function run() { try { return «load()»; } finally { close(); } }",
    "async function run() { try { a(); } catch (e) { report(e); return «load()»; } finally { close(); } }",
    "async function run() { using file = open(); if (file) return «load()»; }",
    "async function run() { await using file = open(); return «load()»; }",
    "async function run() { if (early) return load(); using file = open(); }",
    "async function run() { { using file = open(); } return load(); }",
    "async function run() { try { a(); } catch (e) { report(e); return load(); } }",
  ],
  { prefix },
);

cases(
  rule,
  "callbacks",
  [
    "items.forEach(«async (item) =>» { await save(item); });",
    "items.forEach(«load»);",
    "items.map(«async (item) =>» save(item));",
    "setTimeout(«() =>» { throw new Error('late'); });",
    "setTimeout(«async () =>» { await save(); });",
    "socket.on('data', «() =>» { if (bad) throw new Error('bad'); });",
    "await new Promise(() => setTimeout(«() =>» { throw new Error('late'); }));",
    "await Promise.all(items.map(async (item) => save(item)));",
    "items.forEach((item) => { throw new Error('bad'); });",
    "items.forEach(async (item) => { try { await save(item); } catch (e) { report(e); } });",
    "items.forEach(withCatchAsync(async (item) => { await save(item); }, report));",
    "items.forEach(async (item) => { await attemptAsync(async () => { await save(item); }, report); });",
    "setTimeout(() => { try { throw new Error('late'); } catch (e) { report(e); } });",
    "setTimeout(() => save());",
    "function onData() { throw new Error('bad'); } socket.on('data', onData);",
    "bus.on('data', () => { throw new Error('bad'); }); bus.emit('data');",
  ].map(inTry),
  { prefix },
);

cases(
  rule,
  "the runtime",
  [
    "withCatch(«async () =>» save(), report);",
    "withCatch(«load», report);",
    "attempt(() => «load()», report);",
    "attemptAsync(async () => { «load()»; }, report);",
    "attemptAsync(() => load(), report);",
    "withCatchAsync(load, report);",
  ],
  { prefix },
);

const both = (pair) => pair.map(inTry);

ruleTester.run(rule, noIneffectiveTry, {
  valid: [],
  invalid: [
    ...suggestions("unawaited", "await", [
      both(["return fetch(a);", "return await fetch(a);"]),
      both(["return a ? fetch(a) : null;", "return a ? await fetch(a) : null;"]),
      both(["return fetch(a) as Promise<B>;", "return await (fetch(a) as Promise<B>);"]),
      ["function run() { try { fetch(a); } catch (e) { report(e); } }", null],
      ["class A { static { try { fetch(a); } catch (e) { report(e); } } }", null],
    ]),
    ...suggestions("syncWrapper", "useTwin", [
      [
        "import { attempt } from 'exception-hygiene-runtime'; attempt(async () => a(), b);",
        "import { attempt, attemptAsync } from 'exception-hygiene-runtime'; attemptAsync(async () => a(), b);",
      ],
      [`${RUNTIME}withCatch(async () => a(), b);`, `${RUNTIME}withCatchAsync(async () => a(), b);`],
      [
        "import * as r from 'exception-hygiene-runtime'; r.attempt(async () => a(), b);",
        "import * as r from 'exception-hygiene-runtime'; r.attemptAsync(async () => a(), b);",
      ],
      ["import { attempt } from 'exception-hygiene-runtime'; let attemptAsync; attempt(async () => a(), b);", null],
    ]),
  ],
});

cases(
  rule,
  "promises that cannot fail unseen",
  [
    "const task = load(); await task; return task;",
    "const task = load(); await Promise.all([task, other]); return task;",
    "return new Promise((resolve) => setTimeout(resolve, 1));",
    "const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms)); return sleep(1);",
    "async function sleep() { await new Promise((resolve, reject) => setTimeout(resolve)); } sleep();",
    "return «new Promise((resolve, reject) => open(resolve, reject))»;",
    "return «new Promise((resolve) => resolve(load()))»;",
    "return load().catch((e) => { throw new Error('a', { cause: e }); });",
    "try { save(); } catch (e) { report(e); load(); }",
    "attempt(() => { save(); }, (e) => { report(e); load(); });",
    "try { save(); } catch (e) { report(e); return «load()»; }",
  ].map(inTry),
  { prefix },
);

cases(
  rule,
  "loops and deliberate throws",
  [
    "await cursor.forEach(async (row) => { await save(row); });",
    "return find().forEach(async (row) => { await save(row); });",
    "await Object.keys(rows).forEach(«async (key) =>» { await save(key); });",
    "await items.map(«async (item) =>» { await save(item); });",
    "await query().map(async (item) => { await save(item); });",
    "items.forEach(«(item) =>» load(item));",
    "items.forEach(«(item) =>» { load(item); });",
    "items.forEach((item) => { load(item).catch(report); });",
    "items.forEach((item) => tasks.push(load(item)));",
    "try { save(); } catch (e) { setTimeout(() => { throw e; }); }",
    "process.on('unhandledRejection', (reason) => { throw reason; });",
  ].map(inTry),
  { prefix },
);

cases(rule, "chains and cleanup", [
  "function run() { try { return «fetch(url).then((reply) => reply.status)»; } catch (e) { report(e); } }",
  "function run() { try { return open(url).then(show); } catch (e) { report(e); } }",
  "async function run() { const task = fetch(url); try { await task; return task; } finally { close(); } }",
  "async function run() { try { return «new Promise((resolve) => file.on('close', resolve))»; } finally { close(); } }",
]);

cases(rule, "more that is known to be async", [
  inTry("const reply = await fetch(url); if (!reply.ok) return null; return «reply.json()»;"),
  inTry("const reply = await fetch(url); if (reply.ok) «reply.text()»;"),
  inTry("const reply = await fetch(url); return await reply.json();"),
  inTry("const reply = await answer(); return reply.json(rows);"),
  "const page = { async load() { await work(); }, open() { try { «this.load()»; } catch (e) { report(e); } } };",
  `class Page { static async load() { await work(); } } ${inTry("«Page.load()»;")}`,
  `const load = useCallback(async () => { await work(); }, []); ${inTry("«load()»;")}`,
  `const load = useMemo(async () => { await work(); }, []); ${inTry("load();")}`,
  `import dns from 'node:dns/promises'; ${inTry("dns.setDefaultResultOrder(order); «dns.lookup(host)»;")}`,
]);

cases(
  rule,
  "the runtime's functions that take no handler",
  [
    "use(resultOf(«async () =>» save()));",
    "use(withResult(«load»));",
    "runAll([close, «load», async () => save()]);",
    "use(resultOfAsync(load));",
    "use(resultOf(() => save()));",
    "runAll([close, () => save()]);",
  ],
  { prefix: `import { resultOf, resultOfAsync, runAll, withResult } from "exception-hygiene-runtime";\n${prefix}` },
);

cases(rule, "a callback that is lent something", [
  "async function lend(use) { try { return «use(link)»; } finally { await link.close(); } }",
  "async function lend(use) { try { return await use(link); } finally { await link.close(); } }",
  "async function lend(use) { try { return use(link); } finally { depth -= 1; } }",
  "async function lend() { try { return format(link); } finally { await link.close(); } }",
]);

const QUERY = "interface Query extends Promise<1> { limit(): Query } declare function find(): Query;";

cases(
  rule,
  "subtypes and callbacks, with types",
  [
    `${QUERY} ${inTry("return «find().limit()»;")}`,
    `${QUERY} ${inTry("const query = find(); query.limit(); await query;")}`,
    `${QUERY} function run() { try { return find(); } catch (e) { report(e); } }`,
    "async function lend<T>(use: () => T) { try { return «use()»; } finally { await close(); } }",
    "async function lend(use: () => string) { try { return use(); } finally { await close(); } }",
  ],
  TYPED,
);

const MOSTLY_SAFE = "async function show() { await prepare(); try { await work(); } catch (e) { report(e); } }";
const KNOWINGLY = [`${MOSTLY_SAFE} ${inTry("«show()»;")}`, inTry("// We don't wait for this.\n«load()»;")];

cases(rule, "work that is started knowingly, in all", KNOWINGLY, { prefix });
cases(
  rule,
  "work that is started knowingly, in harmful",
  [...KNOWINGLY.map((marked) => marked.replace(/[«»]/g, "")), `${MOSTLY_SAFE} ${inTry("return «show()»;")}`],
  { prefix, options: { report: "harmful" } },
);
