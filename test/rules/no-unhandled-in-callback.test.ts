import { describe, expect, test } from "vitest";
import { applyFix, project, snippets } from "./typed-project.ts";

const RULE = "no-unhandled-in-callback";
const shared = {
  "config.ts": `export function loadConfig(text = "") {
    return JSON.parse(text);
  }
  export async function save() { throw new RangeError(); }`,
};
const header = `import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import * as timers from "node:timers";
import * as rt from "exception-hygiene-runtime";
import { loadConfig, save } from "./config.ts";
declare const emitter: EventEmitter, socket: WebSocket, list: string[], opaque: any;
`;

const cases = [
  ["setTimeout(() => loadConfig());", "timer"],
  ["setInterval(loadConfig, 5);", "timer"],
  ["window.setTimeout(save);", "timer"],
  ["timers.setImmediate(async () => { await save(); });", "timer"],
  ["process.nextTick(() => save());", "timer"],
  ["queueMicrotask(() => { throw new RangeError(); });", "timer"],
  ["requestAnimationFrame(() => list.forEach(loadConfig));", "timer"],
  ["class C { run() { loadConfig(); } start() { setTimeout(this.run.bind(this)); } }", "timer"],
  ["try { setTimeout(() => loadConfig()); } catch {}", "timer"],
  ["setTimeout(rt.withCatch(save, console.error));", "timer"],
  ["setTimeout(rt.withCatch(loadConfig, rt.only(TypeError, console.error)));", "timer"],
  ["emitter.on('data', loadConfig);", "listener"],
  ["process.once('exit', async () => { await save(); });", "listener"],
  [
    "class Bus extends EventEmitter { on(name: string, fn: any) { return this; } } new Bus().on('a', save);",
    "listener",
  ],
  ["socket.addEventListener('message', (event) => JSON.parse(event.data));", "listener"],
  ["socket.onmessage = (event) => JSON.parse(event.data);", "listener"],
  ["import http from 'node:http'; http.createServer(() => loadConfig());", "listener"],
  ["import { createServer } from 'node:https'; createServer({}, save); createServer({});", "listener"],
  ["declare function createServer(fn: () => void): void; createServer(save);", ""],
  ["list.forEach(async (text) => loadConfig(text));", "forEach"],
  ["new Set(list).forEach(save);", "forEach"],
  ["new Promise(async (resolve) => resolve(await save()));", "executor"],
  ["setTimeout(() => { try { loadConfig(); } catch {} });", ""],
  ["setTimeout(() => save().catch(console.error));", ""],
  ["setTimeout(rt.withCatch(loadConfig, rt.only(SyntaxError, console.error)));", ""],
  ["setTimeout(rt.withCatchAsync(save, console.error));", ""],
  ["setTimeout(() => opaque()); setTimeout(opaque);", ""],
  ["function report(error: Error) { setTimeout(() => { throw error; }); }", ""],
  ["function later(task: () => void) { setTimeout(task); }", ""],
  ["{ const setTimeout = (fn: () => void) => {}; setTimeout(loadConfig); }", ""],
  ["sleep(opaque, loadConfig);", ""],
  ["declare const router: { on(method: string, fn: () => void): void }; router.on('GET', loadConfig);", ""],
  ["list.forEach((text) => loadConfig(text));", ""],
  ["({ async forEach(fn: () => unknown) { await fn(); } }).forEach(save);", ""],
  ["import { Readable } from 'node:stream'; await Readable.from(list).forEach(async () => { await save(); });", ""],
  ["declare const maybe: string[] | undefined; maybe?.forEach(save);", "forEach"],
  ["new Promise(() => loadConfig());", ""],
  ["new Promise(async (resolve, reject) => { try { resolve(await save()); } catch (e) { reject(e); } });", ""],
];
const all = snippets(
  cases.map(([code]) => header + code),
  shared,
);

test.each(cases)("%s", (code, expected) => {
  expect(
    all
      .lint(header + code, RULE)
      .map(({ messageId }) => messageId)
      .join(" "),
  ).toBe(expected);
});

test("the message names the error and its way", () => {
  const [{ message }] = all.lint(header + cases[0][0], RULE);
  expect(message).toContain("SyntaxError from JSON.parse, through loadConfig (config.ts:2).");
});

test("the middle of a long way is counted", () => {
  const code = `function a() { throw new RangeError(); }
    function b() { a(); }
    function c() { b(); }
    function d() { c(); }
    function e() { d(); }
    setTimeout(e);`;
  const [{ message }] = project({ "a.ts": code }).lint("a.ts", RULE);
  expect(message).toContain("RangeError from a (a.ts:1), through b (a.ts:2), 2 more, e (a.ts:5).");
});

test("a way that does not fit the message gives place to its last step", () => {
  const code = `function readTheSettingsFile() { throw new RangeError(); }
    function loadEverythingAtStartUp() { readTheSettingsFile(); }
    setTimeout(() => loadEverythingAtStartUp());`;
  const [{ message }] = project({ "a.ts": code }).lint("a.ts", RULE);
  expect(message).toBe("Nothing catches RangeError from loadEverythingAtStartUp on line 3. Catch it inside.");
});

test("an unchecked class is not reported", () => {
  expect(all.lint(header + cases[0][0], RULE, { unchecked: ["SyntaxError"] })).toEqual([]);
});

describe("the suggestion", () => {
  const IMPORT = 'import { loadConfig, save } from "./config.ts";';
  const LOG = "(error) => console.error(error)";
  const added = (name) => `${IMPORT}\nimport { ${name} } from "exception-hygiene-runtime";`;
  const edits = [
    [
      `${IMPORT}\nexport const start = () => setTimeout(() => loadConfig());`,
      `${added("withCatch")}\nexport const start = () => setTimeout(withCatch(() => loadConfig(), ${LOG}));`,
    ],
    [
      `${IMPORT}\nexport const start = () => [1].forEach(save);`,
      `${added("withCatchAsync")}\nexport const start = () => [1].forEach(withCatchAsync(save, ${LOG}));`,
    ],
    [
      `${IMPORT}\nnew Promise<void>(async (resolve, reject) => resolve(await save()));`,
      `${added("withCatchAsync")}\nnew Promise<void>(withCatchAsync(async (resolve, reject) => resolve(await save()), (error, _resolve, reject) => reject(error)));`,
    ],
    [
      `${added("only")}\nexport const start = () => setTimeout(save);`,
      `${added("only, withCatchAsync")}\nexport const start = () => setTimeout(withCatchAsync(save, ${LOG}));`,
    ],
    [
      `${added("withCatchAsync as guard")}\nexport const start = () => setTimeout(save);`,
      `${added("withCatchAsync as guard")}\nexport const start = () => setTimeout(guard(save, ${LOG}));`,
    ],
    [
      `'use client';\r\n/** Says. */\r\nexport const id = () => setTimeout(() => new URL(name + ''));`,
      `'use client';\r\nimport { withCatch } from 'exception-hygiene-runtime';\r\n/** Says. */\r\nexport const id = () => setTimeout(withCatch(() => new URL(name + ''), ${LOG}));`,
    ],
  ];
  const withheld = [
    `${IMPORT}\nprocess.on("exit", save);`,
    `${IMPORT}\nconst withCatchAsync = 1; export const start = () => setTimeout(save);`,
    `${IMPORT}\nnew Promise<void>(async (resolve) => resolve(await save()));`,
    `${IMPORT}\nnew Promise(async (resolve, reject) => resolve(await save()));`,
    `const start = () => setTimeout(() => { throw new RangeError(); });`,
    `${IMPORT}\nsetTimeout(save);`,
    `${IMPORT}\nexport const start = (done: Function) => setTimeout(() => done(loadConfig()));`,
  ];
  const linted = snippets([...edits.flat(), ...withheld], shared);

  test.each(edits)("wraps %j", (code, wrapped) => {
    const [{ suggestions }] = linted.lint(code, RULE);
    expect(applyFix(code, suggestions[0].fix)).toBe(wrapped);
    expect(linted.lint(wrapped, RULE)).toEqual([]);
    expect(linted.typeErrors(wrapped)).toEqual([]);
  });

  test.each(withheld)("is withheld for %j", (code) => {
    expect(linted.lint(code, RULE).map(({ suggestions }) => suggestions)).toEqual([undefined]);
  });
});
