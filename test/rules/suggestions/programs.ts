// A program for each suggestion. Only its code is linted; it runs after PRELUDE, once with `FAILS` and once without.
// An outcome is what it printed, "logged" if the failure's text reached stderr, and its exit code unless that is 0.
// Node exits with 13 when a top-level await never settles.

export const PRELUDE = `
const say = (text) => console.log(String(text));
const fail = () => { if (FAILS) throw new Error("boom"); };
const later = async (value) => { await new Promise((resolve) => setTimeout(resolve)); fail(); return value; };
const db = { query: (callback) => setTimeout(() => FAILS ? callback(new Error("boom")) : callback(null, ["row"])) };
const tool = FAILS ? "./boom" : process.execPath;
const fetch = async () => new Response('"body"', { status: FAILS ? 500 : 200 });
const openLink = async () => ({ query: later, close: () => say("closed"), [Symbol.dispose]: () => say("closed") });
`;

/** Calls the program's `run` as another module would. */
export const CALLER = `
if (typeof run === "function")
  await (async () => run())().then((value) => say(value ?? "done"), (error) =>
    say("caught " + (error?.message ?? typeof error) + (error?.cause ? " from " + error.cause.message : "")));
`;

const SAVE = "async function save() { await later(); }\n";
const SPAWN = 'import { spawn } from "node:child_process";\n';
const WRAPPER = 'import { attempt } from "exception-hygiene-runtime";\n';
const BY_CALLBACK =
  "export const run = () => new Promise((yes, no) => first((error, row) => (error ? no(error) : yes(row))));";
const BY_KIND = 'catch (error) { if (error.code === "ENOENT") say("none"); }';
const PARSE = 'function parse() { if (FAILS) throw new RangeError("boom"); }\n';

/** `[rule/suggestion, code, outcome of the failure before, and after, settings]`. A success must end as it did. */
export const PROGRAMS = [
  [
    "no-false-success/keepExitCode",
    "try { await later(); } catch (error) { console.error(error); process.exitCode = 1; } process.exit(0);",
    "logged",
    "logged, exit 1",
  ],
  [
    "no-failing-handler/callIfSet",
    "export async function run() { let link; try { await later(); link = await openLink(); } finally { link.close(); } }",
    "caught Cannot read properties of undefined (reading 'close')",
    "caught boom",
  ],
  [
    "no-failing-handler/bind",
    "class Job { name = 'job'; note() { say(this.name); } start() { return later().catch(this.note); } }\n" +
      "export const run = () => new Job().start();",
    "caught Cannot read properties of undefined (reading 'name')",
    "job, done",
  ],
  ["no-empty-catch/log", "export async function run() { try { await later(); } catch {} }", "done", "done, logged"],
  [
    "no-swallowed-error/log",
    'export async function run() { try { await later(); } catch { say("reset"); } }',
    "reset, done",
    "reset, done, logged",
  ],
  ["no-swallowed-error/log", 'db.query((err) => { say("over"); });', "over", "over, logged"],
  [
    "no-swallowed-error/addToLog",
    'export async function run() { try { await later(); } catch { console.error("No"); } }',
    "done",
    "done, logged",
  ],
  [
    "no-swallowed-error/rethrow",
    `export async function run() { try { return await later(1); } ${BY_KIND} }`,
    "done",
    "caught boom",
  ],
  [
    "no-swallowed-error/logRest",
    `export async function run() { try { await later(); } ${BY_KIND} say("next"); }`,
    "next, done",
    "next, done, logged",
  ],
  [
    "no-swallowed-error/return",
    "export const run = () => later().catch((error) => { Promise.reject(error); });",
    "done, logged, exit 1",
    "caught boom",
  ],
  [
    "no-swallowed-error/callBack",
    `function first(done) { db.query((err, rows) => { done(null, rows[0]); }); }\n${BY_CALLBACK}`,
    "exit 1",
    "caught boom",
  ],
  [
    "no-swallowed-error/callBack",
    `function first(done) { db.query((err, rows) => { if (err) return; done(null, rows); }); }\n${BY_CALLBACK}`,
    "exit 13",
    "caught boom",
  ],
  [
    "no-error-fallthrough/return",
    `function first(done) { db.query((err, rows) => { if (err) done(err); done(null, rows[0]); }); }\n${BY_CALLBACK}`,
    "exit 1",
    "caught boom",
  ],
  ["no-error-fallthrough/raise", 'export function run() { if (FAILS) new Error("boom"); }', "done", "caught boom"],
  [
    "no-hanging-promise/reject",
    "export const run = () => new Promise((resolve) => db.query((err) => { if (err) throw err; resolve(); }));",
    "logged, exit 1",
    "caught boom",
  ],
  [
    "no-hanging-promise/catch",
    `${SAVE}export const run = () => new Promise((resolve) => { save().then(resolve); });`,
    "logged, exit 1",
    "caught boom",
  ],
  [
    "no-ineffective-try/await",
    `${SAVE}export async function run() { try { return save(); } catch (error) { return error.message; } }`,
    "caught boom",
    "boom",
  ],
  [
    "no-ineffective-try/useTwin",
    `${WRAPPER}export const run = () => attempt(async () => await later(), (error) => error.message);`,
    "caught boom",
    "boom",
  ],
  [
    "no-unhandled-rejection/await",
    `${SAVE}export async function run() { save(); }`,
    "done, logged, exit 1",
    "caught boom",
  ],
  ["no-unhandled-rejection/log", `${SAVE}export function run() { save(); }`, "done, logged, exit 1", "done, logged"],
  [
    "no-unhandled-rejection/return",
    `${SAVE}export const run = () => Promise.resolve().then(() => { save(); });`,
    "done, logged, exit 1",
    "caught boom",
  ],
  [
    "no-unhandled-rejection/silence",
    `${SAVE}export function run() { const saving = save(); saving.finally(() => say("over")); return saving; }`,
    "over, caught boom, logged, exit 1",
    "over, caught boom",
  ],
  [
    "no-unhandled-in-callback/wrap",
    `${PARSE}export function run() { setTimeout(() => parse()); }`,
    "done, logged, exit 1",
    "done, logged",
    { typed: true },
  ],
  [
    "no-skipped-cleanup/finally",
    "export async function run() {\n  const link = await openLink();\n  await link.query();\n  link.close();\n}",
    "caught boom",
    "closed, caught boom",
  ],
  [
    "no-skipped-cleanup/using",
    "declare function openLink(): Promise<Disposable & { query(): Promise<void>; close(): void }>;\nexport async function run() {\n  const link = await openLink();\n  await link.query();\n  link.close();\n}",
    "caught boom",
    "closed, caught boom",
    { typed: true, position: 1 },
  ],
  [
    "no-untyped-throw/wrap",
    'export function run() { if (!tool) throw new Error("No tool"); if (FAILS) throw "It broke"; }',
    "caught string",
    "caught It broke",
  ],
  [
    "no-useless-catch/remove",
    "export async function run() { await later().catch((error) => { throw error; }); }",
    "caught boom",
    "caught boom",
  ],
  [
    "no-useless-catch/fix",
    'export async function run() { say("first"); try { const one = await later(1); return one; } catch (error) { return Promise.reject(error); } }',
    "first, caught boom",
    "first, caught boom",
  ],
  [
    "preserve-cause/fix",
    'export function run() { try { fail(); } catch { throw new Error("No"); } }',
    "caught No",
    "caught No from boom",
  ],
  [
    "preserve-cause/addCause",
    'export function run() { try { fail(); } catch (error) { throw new Error("No", error); } }',
    "caught No",
    "caught No from boom",
  ],
  [
    "preserve-cause/passOptions",
    'class Refusal extends Error { constructor(text, options) { super(text); } }\nexport function run() { try { fail(); } catch (cause) { throw new Refusal("No", { cause }); } }',
    "caught No",
    "caught No from boom",
  ],
  [
    "require-error-listener/listen",
    `${SPAWN}export const run = () => new Promise((resolve) => { const child = spawn(tool, ["-v"]); child.on("exit", resolve); });`,
    "logged, exit 1",
    "caught spawn ./boom ENOENT",
  ],
  [
    "require-error-listener/listen",
    `${SPAWN}export function run() { const child = spawn(tool, ["-v"]); child.unref(); }`,
    "done, logged, exit 1",
    "done, logged",
  ],
  [
    "require-error-listener/listenAndFail",
    `${SPAWN}const child = spawn(tool, ["-v"]); child.unref();`,
    "logged, exit 1",
    "logged, exit 1",
  ],
  [
    "require-status-check/check",
    "export async function run() { const reply = await fetch(tool); return await reply.json(); }",
    "body",
    "caught HTTP status 500",
  ],
  [
    "require-status-check/check",
    'import { spawnSync } from "node:child_process";\nexport function run() { const result = spawnSync(tool, ["-v"]); return typeof result.stdout; }',
    "object",
    "caught spawnSync ./boom ENOENT",
  ],
  ...[
    ["fix", "", "caught boom"],
    ["changeType", "/** @throws {SyntaxError} */", "caught boom"],
    ["typeTag", "/** @throws when it is too big */", "caught boom"],
    ["removeTag", "/**\n * @throws {RangeError}\n * @throws {SyntaxError}\n */", "caught boom"],
  ].map(([id, comment, outcome]) => [
    `declare-throws/${id}`,
    `declare const FAILS: boolean;\n${comment}\nexport function run() { if (FAILS) throw new RangeError("boom"); }`,
    outcome,
    outcome,
    { typed: true },
  ]),
];

const SCRIPT_ENDS = [
  ['() => { say("sorry"); }', "logged, exit 1", "sorry", false],
  ["console.error", "logged, exit 1", "logged", false],
  ["(error) => { console.error(error); process.exit(0); }", "logged, exit 1", "logged", false],
  ["(error) => { console.error(error); process.exitCode = 2; }", "logged, exit 1", "logged, exit 2", true],
];
const SCRIPT = "async function step() { await work(); }\n(async () => { await step(); })().catch(HANDLER);";
const ROUTES = SCRIPT_ENDS.slice(0, 1).concat(SCRIPT_ENDS.slice(-1));

/** `[rule, code, the edit, cases]`. A case is `[HANDLER, outcome of the failure before, and after, whether it is offered]`. */
export const HIDDEN = [
  [
    "no-ineffective-try",
    `${SAVE}const log = { debug() {} };\nexport async function run() { try { return save(); } HANDLER }`,
    ["return save()", "return await save()"],
    [
      ['catch (e) { log.debug(`No: ${String(e)}`); } throw new Error("vague");', "caught boom", "caught vague", false],
      ['catch { throw new Error("vague"); }', "caught boom", "caught vague", false],
      ["catch (e) { log.debug(e); return; }", "caught boom", "done", false],
      ["catch {}", "caught boom", "done", false],
      ['catch (cause) { throw new Error("No", { cause }); }', "caught boom", "caught No from boom", true],
      ['catch { return "default"; }', "caught boom", "default", true],
    ],
  ],
  [
    "no-ineffective-try",
    `${SAVE}async function main() { try { return save(); } catch (error) { HANDLER } }\nmain();`,
    ["return save()", "return await save()"],
    [
      ["console.error(error);", "logged, exit 1", "logged", false],
      ["console.error(error); process.exit(2);", "logged, exit 1", "logged, exit 2", true],
    ],
  ],
  [
    "no-hanging-promise",
    `const work = () => new Promise((yes, no) => db.query((err) => { if (err) throw err; yes(); }));\n${SCRIPT}`,
    ["throw err", "return no(err)"],
    SCRIPT_ENDS,
  ],
  [
    "no-hanging-promise",
    `${SAVE}const work = () => new Promise((yes, no) => { save().then(yes); });\n${SCRIPT}`,
    ["then(yes)", "then(yes).catch(no)"],
    ROUTES,
  ],
  [
    "require-error-listener",
    `${SPAWN}const work = () => new Promise((yes, no) => {\n  const child = spawn(tool, ["-v"]);\n  child.on("exit", yes);\n});\n${SCRIPT}`,
    ['child.on("exit"', 'child.on("error", no);\n  child.on("exit"'],
    ROUTES,
  ],
  [
    "no-unhandled-rejection",
    `${SAVE}async function work() { save(); }\n${SCRIPT}`,
    ["{ save()", "{ await save()"],
    ROUTES,
  ],
];
