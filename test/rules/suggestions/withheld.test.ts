import { describe, expect, test } from "vitest";
import plugin from "../../../src/index.ts";
import { lint } from "../harness.ts";
import { messagesIn } from "../plain-project.ts";

const SAVE = "async function save() { await db.put(); }\n";
const COUNT = "async function count() { await db.get(); }\n";
const SPAWN = 'import { spawn, spawnSync } from "node:child_process";\n';

/** By rule: `[what the edit would do, the edit that must not be offered, code that is reported]`. */
const HARMS = {
  "no-unhandled-rejection": [
    [
      "wait for an endless loop",
      "await",
      "async function work() { for (;;) await db.get(); }\nexport async function f() { work(); }",
    ],
    [
      "wait for a loop further down",
      "await",
      "async function a() { while (on) await db.get(); }\nasync function b() { await a(); }\nexport async function f() { b(); }",
    ],
    [
      "wait for a notification",
      "await",
      "async function notifyOwner() { await db.get(); }\nexport async function f() { notifyOwner(); }",
    ],
    ["hold up other work", "await", `${COUNT}export async function f() { count(); paint(); }`],
    ["run a loop's work in turn", "await", `${COUNT}export async function f() { for (const a of b) count(a); }`],
    ["hold up a module's importers", "await", `${SAVE}save();\nexport {};`],
    [
      "wait for a clock that the test advances later",
      "await",
      "it('a', async () => { expect(p).rejects.toThrow(); clock.tick(9); });",
    ],
    [
      "wait for a person",
      "await",
      "async function showDialog() { await db.get(); }\nexport async function f() { showDialog(); }",
    ],
    ["keep it from the page's own hook", "log", `${SAVE}export function f() { save(); document.title = a; }`],
    ["go round the program's logger", "log", `${SAVE}export function f() { save(); logger.info(a); }`],
    ["exit with 0", "log", `${SAVE}save();`],
    ["exit a command with 0", "log", `#!/usr/bin/env node\n${SAVE}export function f() { save(); }`],
    ["leave a callback waiting", "log", `${SAVE}export function f(done) { save(done); }`],
    ["leave a request waiting", "log", `${SAVE}export function f(req, res) { save(res); }`],
    [
      "leave a server half started",
      "log",
      "async function start() { await db.get(); }\nexport function f() { start(); }",
    ],
    [
      "call a method that a thenable lacks",
      "log",
      "import * as vscode from 'vscode';\nexport function f() { vscode.window.ask().then(async () => { await fetch(a); }); }",
    ],
  ],
  "no-ineffective-try": [
    [
      "roll back after a commit",
      "await",
      `${COUNT}async function f() { try { await trx.commit(); return count(); } catch (e) { await trx.rollback(); throw e; } }`,
    ],
    [
      "multiply the retries",
      "await",
      `async function f(n) { try { await db.get(); return f(n - 1); } catch (e) { report(e); throw e; } }`,
    ],
    [
      "wait for its own lock",
      "await",
      "async function g() { await lock.acquire(); }\nasync function f() { try { return g(); } finally { lock.release(); } }",
    ],
    [
      "put a value where a promise was",
      "await",
      `${COUNT}async function f() { let p; try { p = count(); } catch (e) { p = other(e); } p.then(show); }`,
    ],
    [
      "put a promise where a Result was",
      "useTwin",
      "import { resultOf } from 'exception-hygiene-runtime';\nshow(resultOf(async () => a()).ok);",
    ],
  ],
  "no-hanging-promise": [
    [
      "reject what is resolved",
      "catch",
      `${COUNT}new Promise((resolve) => { count().then(() => { resolve(); paint(); }); });`,
    ],
  ],
  "require-error-listener": [
    [
      "leave a callback waiting",
      "listen",
      `${SPAWN}function f(done) { const child = spawn(a); child.on("exit", done); }`,
    ],
    [
      "leave a later promise waiting",
      "listen",
      `${SPAWN}function f() { const child = spawn(a); return new Promise((ok) => { child.on("exit", ok); }); }`,
    ],
    [
      "reject what is resolved",
      "listen",
      `${SPAWN}new Promise((ok, no) => { const child = spawn(a); child.unref(); ok(); });`,
    ],
  ],
  "no-swallowed-error": [
    ["leave the crash", "log", "db.query((err, rows) => { show(rows[0]); });"],
    ["log on success too", "addToLog", "db.query((err) => { console.log('Saved'); });"],
    [
      "call a callback that may be missing",
      "callBack",
      "function f(cb) { db.query((err, rows) => { show(rows[0]); if (cb) cb(null); }); }",
    ],
    ["log a secret", "addToLog", "try { await post({ password }); } catch { console.error('No'); }"],
    ["pass what the logger drops", "addToLog", "function log(text) { out(text); }\ntry { a(); } catch { log('No'); }"],
    [
      "skip the steps after it",
      "rethrow",
      "async function f() { try { await a(); } catch (e) { if (e.code === 1) show(e); } return b(); }",
    ],
    [
      "throw from a timer",
      "rethrow",
      "setTimeout(() => { try { return a(); } catch (e) { if (e.code === 1) show(e); } });",
    ],
    ["return outside a function", "return", "try { a(); } catch (e) { Promise.reject(e); }"],
  ],
  "no-empty-catch": [["log to an output that is broken", "log", "process.stderr.on('error', () => {});"]],
  "no-error-fallthrough": [
    ["throw from a callback", "raise", "read((text) => { if (!text) new Error('No'); });"],
    [
      "return nothing to a caller",
      "return",
      "function f(err, callback) { if (err) callback(err); callback(null); return this; }",
    ],
  ],
  "no-skipped-cleanup": [
    [
      "give an open transaction back",
      "finally",
      "async function f() {\n  const client = await pool.connect();\n  await client.query('BEGIN');\n  await client.query(a);\n  await client.query('COMMIT');\n  client.release();\n}",
    ],
  ],
  "no-untyped-throw": [
    ["break a comparison elsewhere", "wrap", "throw 'NOT_FOUND';"],
    [
      "break a comparison here",
      "wrap",
      "function f() { throw 'It broke'; }\ntry { f(); } catch (e) { if (e === text) show(); }",
    ],
    ["surprise a caller that only gets strings", "wrap", "export function f() { throw 'It broke'; }"],
    ["send {} to a client", "wrap", "try { throw 'It broke'; } catch (error) { res.json({ error }); }"],
  ],
  "require-status-check": [
    [
      "reject a dropped promise",
      "check",
      "async function f() { const r = await fetch(a); show(await r.json()); }\nf();",
    ],
    [
      "skip a fallback",
      "check",
      "export async function f() { const r = await fetch(a); const b = await r.json(); return b.items ?? []; }",
    ],
    [
      "leave a screen busy",
      "check",
      "export async function f() { const r = await fetch(a); show(await r.json()); setBusy(false); }",
    ],
    [
      "drop an error's body that is expected",
      "check",
      "export async function f() { const r = await fetch(a); return await r.json().catch(() => r.text()); }",
    ],
    ["throw for no match", "check", `${SPAWN}const r = spawnSync("grep", [a]); show(r.stdout);`],
  ],
  "preserve-cause": [
    ["expose what was censored", "fix", "try { a(); } catch (e) { throw new Error(e.message.replace(url, '***')); }"],
    ["expose a secret", "fix", "try { connect(password); } catch { throw new Error('No'); }"],
  ],
};

describe.each(Object.entries(HARMS))("%s", (rule, harms) => {
  const config = { plugins: { "exception-hygiene": plugin }, rules: { [`exception-hygiene/${rule}`]: "error" } };
  test.each(harms)("does not %s", (_harm, edit, code) => {
    const messages = lint(code, config);
    expect(messages).not.toEqual([]);
    const offered = messages.flatMap(({ fix, suggestions = [] }) =>
      fix ? "fix" : suggestions.map(({ messageId }) => messageId),
    );
    expect(offered).not.toContain(edit);
  });
});

test.each([
  ["console.error(error);", []],
  ["console.error(error); process.exit(1);", ["reject"]],
])("`reject` depends on a command's handler in another file: %s", (handler, offered) => {
  const [{ suggestions = [] }] = messagesIn({
    "read.js": `import fs from "node:fs";
      export const read = () => new Promise((resolve) => fs.readFile("a", (err, text) => { if (err) throw err; resolve(text); }));`,
    "bin/tool.js": `import { read } from "../read.js";\ntry { await read(); } catch (error) { ${handler} }`,
  });
  expect(suggestions.map(({ messageId }) => messageId)).toEqual(offered);
});

const offeredFor = (code) =>
  messagesIn({ "a.js": code }).map(({ suggestions = [] }) => suggestions.map(({ messageId }) => messageId));

test.each([
  ['if (!a) throw new Error("no name"); if (!b) throw new Error("no host");', []],
  ["", ["logRest"]],
])("other kinds of error are not logged where the callee refuses by throwing: %s", (refusals, offered) => {
  const code = `async function check(a, b) { ${refusals} await db.get(); }
    export async function beat() { try { await check(a, b); } catch (e) { if (e.message === "no host") warn(); } }`;
  expect(offeredFor(code)).toEqual([offered]);
});

test.each([
  ["picker.hide();", []],
  ["file.close();", ["await"]],
])("`await` does not keep a dialog in the user's way: %s", (cleanup, offered) => {
  const code = `${SAVE}export async function f() { try { return save(); } finally { ${cleanup} } }`;
  expect(offeredFor(code)).toEqual([offered]);
});

test.each([
  ["ci/shop/src/a.js", "ci/shop", ["log"]],
  ["shop/ci/a.js", "shop", []],
])("only the folders of its project make %s a command", (name, project, offered) => {
  const files = { [name]: `${SAVE}export function f() { save(); }`, [`${project}/.git/HEAD`]: "" };
  const [{ suggestions = [] }] = messagesIn(files, { preset: "strict" });
  expect(suggestions.map(({ messageId }) => messageId)).toEqual(offered);
});
