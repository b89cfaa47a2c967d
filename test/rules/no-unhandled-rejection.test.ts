import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { afterAll, describe, expect, it } from "vitest";
import noUnhandledRejection from "../../rules/no-unhandled-rejection.ts";
import plugin from "../../src/index.ts";
import { cases, createProgram, lint, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";
import { project } from "./typed-project.ts";

const rule = "no-unhandled-rejection";
const options = { report: "harmful" };
const prefix = "async function brew() { await kettle.boil(); }\n";
const HARMFUL = { options, prefix };
const inAsync = (body) => `async function serve() { ${body} }`;
const inPlain = (body) => `function serve() { ${body} }`;

/** Cases that `strict` reports and `recommended` leaves. */
function onlyInAll(title, list, extra = { prefix }) {
  cases(rule, `${title}, in all`, list, extra);
  const unmarked = list.map((marked) => marked.replace(/[«»]/g, ""));
  cases(rule, `${title}, in harmful`, unmarked, { ...extra, options });
}

cases(
  rule,
  "a call that an async function drops",
  [
    "«brew()»;",
    "thirsty && «brew()»;",
    "thirsty ? «brew()» : rest();",
    "«brew?.()»;",
    "«brew.call(this)»;",
    "«fetch(url)»;",
    "«Promise.all([brew(), brew()])»;",
    "«Promise.all(cups.map((cup) => cup.fill()))»;",
    "cups.forEach((cup) => «brew(cup)»);",
    "cups.map((cup) => { «brew(cup)»; });",
    "await brew();",
    "return brew();",
    "const tea = brew(); await tea;",
    "orders.push(brew());",
    "brew().catch(report);",
    "brew().then(pour, report);",
    "brew().catch(report).finally(rinse);",
    "await Promise.all(cups.map((cup) => brew(cup)));",
  ].map(inAsync),
  HARMFUL,
);

cases(
  rule,
  "what is known to give a promise",
  [
    "class Pot { async fill() { await tap.run(); } async use() { «this.fill()»; } }",
    "class Pot { async #fill() { await tap.run(); } fill() {} async use() { this.fill(); «this.#fill()»; } }",
    "class Pot { static async fill() { await tap.run(); } async use() { «Pot.fill()»; } }",
    "class Pot { constructor() { «this.fill()»; } async fill() { await tap.run(); } }",
    "const pot = { async fill() { await tap.run(); }, async use() { «this.fill()»; «pot.fill()»; } };",
    "const pot = { async fill() { await tap.run(); }, ...others, async use() { this.fill(); } };",
    `const fill = useCallback(async () => { await tap.run(); }, []); ${inAsync("«fill()»;")}`,
    `function order() { return fetch(url); } ${inAsync("«order()»;")}`,
    `import { rm } from 'node:fs/promises'; ${inAsync("«rm(file)»;")}`,
    `import { rm } from 'node:fs'; ${inAsync("rm(file, done);")}`,
    `async function* cups() { await tap.run(); } ${inAsync("cups();")}`,
    `function order(done) { if (!done) return new Promise((ok, no) => order(no)); done(); } ${inAsync("order(() => rest());")}`,
    "async function serve(brew) { brew(); }",
    inAsync("pot.brew();"),
  ],
  HARMFUL,
);

const calling = (body, call = "pour()") => `async function pour() { ${body} } ${inAsync(`${call};`)}`;

cases(
  rule,
  "a function that cannot reject",
  [
    "try { await brew(); } catch (e) { report(e); }",
    "await brew().catch(report);",
    "try { await brew(); } catch (e) { report(e); return emptyCup(); }",
    "await sleep(5);",
    "await new Promise((resolve) => setTimeout(resolve, 5));",
    "await null;",
    "cup.empty = false;",
    "await Promise.all(cups.map(async () => { try { await brew(); } catch (e) { report(e); } }));",
    "if (more) await pour();",
    "later(async () => { await brew(); });",
  ].map((body) => calling(body)),
  { prefix },
);

cases(
  rule,
  "a function that can",
  [
    "throw new Error('empty');",
    "return brew();",
    "return Promise.reject(new Error('empty'));",
    "try { await brew(); } finally { rinse(); }",
    "try { await brew(); } catch (e) { report(e); throw e; }",
    "await new Promise((resolve, reject) => tap.run(resolve, reject));",
    "for await (const drop of tap) cup.add(drop);",
  ].map((body) => calling(body, "«pour()»")),
  HARMFUL,
);

onlyInAll("a function that handles most of its failures", [
  calling("await cup.warm(); try { await brew(); } catch (e) { report(e); }", "«pour()»"),
  calling("try { await brew(); } catch (e) { if (!isCold(e)) throw e; }", "«pour()»"),
]);

onlyInAll("work that is started on purpose", [
  "«brew()»;",
  inPlain("«brew()»;"),
  inAsync("void «brew()»;"),
  inAsync("try { rinse(); } catch (e) { report(e); «brew()»; }"),
  inPlain("«(async () => { await brew(); })()»;"),
  inPlain("pot.fill().«then»(pour);"),
]);

cases(
  rule,
  "a plain function that drops what others wait for",
  [
    `async function pour() { throw new Error('empty'); } ${inPlain("«pour()»;")} async function other() { await pour(); }`,
    `async function pour() { throw new Error('empty'); } ${inPlain("pour();")}`,
  ],
  HARMFUL,
);

cases(
  rule,
  "comments",
  [
    "// Don't wait for the tea.\nbrew();",
    "brew(); // in the background\n",
    "// A failure is harmless.\nbrew();",
    "// biome-ignore lint/nursery/noFloatingPromises: decided\nbrew();",
    "// Make the tea.\n«brew()»;",
  ].map(inAsync),
  { prefix },
);

cases(
  rule,
  "side branches",
  [
    "const tea = pot.fill(); tea.«then»(pour); return tea;",
    "const tea = pot.fill(); tea.«finally»(rinse); await tea;",
    "const tea = pot.fill(); void tea.«finally»(rinse); return tea;",
    "this.tea = pot.fill(); this.tea.«then»(pour); return this.tea;",
    "const tea = pot.fill(); tea.«then»(pour); tea.catch(report);",
    "const tea = pot.fill(); tea.«then»(pour); await Promise.all([tea, cake]);",
    "const tea = pot.fill(); tea.«catch»((e) => { forget(tea); throw e; }); return tea;",
    "const tea = pot.fill(); tea.then(pour, report); return tea;",
    "const tea = pot.fill(); tea.catch(report).then(pour); return tea;",
    "const tea = pot.fill(); return tea.finally(rinse);",
    "const tea = pot.fill().catch(report); tea.then(pour); return tea;",
    "const tea = new Promise((resolve) => setTimeout(resolve)); tea.then(pour); return tea;",
    "ready.then(pour);",
    "pot.fill().catch((e) => { report(e); throw e; });",
  ].map(inAsync),
  HARMFUL,
);

cases(
  rule,
  "chains",
  [
    inPlain("fetch(url).«then»(pour);"),
    "function serve(done) { pot.fill().«then»((tea) => done(null, tea)); }",
    "function serve(done) { pot.fill().then((tea) => done(null, tea), done); }",
    "function serve() { pot.fill().then((done) => done()); }",
    "function serve(done) { Promise.resolve().then(() => done()); }",
  ],
  HARMFUL,
);

cases(
  rule,
  "timers, listeners and loops",
  [
    "setTimeout(async () => { «await pot.fill()»; await pot.pour(); });",
    "setInterval(«brew», 5);",
    "setTimeout(() => «brew()»);",
    "process.nextTick(async () => { «throw new Error('empty');» });",
    "class Pot { async fill() { await tap.run(); } start() { setTimeout(«this.fill.bind(this)»); } }",
    "bell.on('ring', async () => { «await pot.fill()»; });",
    "bell.once('ring', «brew»);",
    "bell.on('ring', () => { «brew()»; });",
    "cups.forEach(«async (cup) =>» { await cup.fill(); });",
    "cups.map(«async (cup) =>» { await cup.fill(); });",
    "tap.open(async (err, water) => { if (err) return report(err); «await pot.fill(water)»; });",
    "form.onsubmit = async () => { «await saveOrder()»; };",
    "form.addEventListener('submit', async () => { «await fetch(url)»; });",
    "setTimeout(async () => { try { await brew(); } catch (e) { report(e); } });",
    "setTimeout(async () => { pot.empty = true; });",
    "setTimeout(pour, 5, brew);",
    "import { setTimeout } from './safe-timers.js'; setTimeout(brew);",
    "on('task', async () => { await pot.fill(); });",
    "import Emittery from 'emittery'; bell.on('ring', brew);",
    "const bell = new EventEmitter({ captureRejections: true }); bell.on('ring', brew);",
    "options.onReady = brew;",
    inAsync("await cursor.forEach(async (cup) => { await cup.fill(); });"),
    "const teas = cups.map(async (cup) => { await cup.fill(); });",
  ],
  HARMFUL,
);

onlyInAll("listeners where little is at stake", [
  "button.onclick = async () => { «await menu.toggle()»; };",
  "link.onclick = () => { «fetch(url)»; };",
  "requestAnimationFrame(«brew»);",
  "process.on('SIGTERM', async () => { «await pot.empty()»; });",
]);

onlyInAll("JSX", ["const page = <button onClick={«brew»} />;"], { prefix, languages: ["js"] });
cases(rule, "components", ["const page = <Form onSubmit={brew} />;"], { prefix, languages: ["js"] });

const ANSWERS = "async (req, res) => { res.end(«await menu.read()»); }";
const UNMARKED = ANSWERS.replace(/[«»]/g, "");

cases(
  rule,
  "servers",
  [
    `import http from 'node:http'; http.createServer(${ANSWERS});`,
    `import express from 'express'; const app = express(); app.get('/', ${ANSWERS});`,
    `const { Router } = require('express'); const router = Router(); router.route('/').post(check, ${ANSWERS});`,
    `import 'connect'; export const mount = (app) => app.use(${ANSWERS});`,
    `server.middlewares.use(${ANSWERS});`,
    `/** @type {import('polka').Middleware} */\nconst answer = ${ANSWERS};`,
    `import express from 'express'; import 'express-async-errors'; express().get('/', ${UNMARKED});`,
    `import express from 'express'; express().get('/', catching(${UNMARKED}));`,
    `import express from 'express'; import { router } from './safe.js'; router.get('/', ${UNMARKED});`,
    `import fastify from 'fastify'; fastify().get('/', ${UNMARKED});`,
    `import { createServer } from './app.js'; createServer(${UNMARKED});`,
    `export default ${UNMARKED};`,
  ],
  { options },
);

cases(
  rule,
  "middleware that is known by its written type",
  [`function make(): Connect.NextHandleFunction { return ${ANSWERS}; }`, `const answer: Route = ${UNMARKED};`],
  { options, ...TYPESCRIPT },
);

describe("the version of Express", () => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "express-version-"));
  afterAll(() => fs.rmSync(root, { recursive: true }));
  const code = `import express from 'express'; express().get('/', ${UNMARKED});`;

  it.each([
    ['{ "dependencies": { "express": "^4.21.0" } }', 1],
    ['\uFEFF{ "dependencies": { "express": "^5.1.0" } }', 0],
    ['{ "dependencies": { "express": "latest" } }', 0],
    ['{ "dependencies": { "express": "4", "express-async-errors": "3" } }', 0],
    ["{ broken", 1],
  ])("is read from %s", (manifest, count) => {
    fs.writeFileSync(path.join(root, "package.json"), manifest);
    const messages = new Linter({ cwd: root }).verify(code, plugin.configs.recommended, path.join(root, "src/app.js"));
    expect(messages).toHaveLength(count);
  });
});

const inTest = (body) => `it('pours', async () => { ${body} });`;

cases(
  rule,
  "assertions",
  [
    ...[
      "«expect(pour()).rejects.toThrow()»;",
      "«expect(pour()).resolves.not.toBe(0)»;",
      "«expect.poll(level).toBe(1)»;",
      "«expect(pour()).to.eventually.equal(1)»;",
      "pour().«then»((level) => { expect(level).toBe(1); });",
      "cups.forEach(«async (cup) =>» { expect(await cup.level()).toBe(1); });",
      "await expect(pour()).rejects.toThrow();",
      "return expect(pour()).resolves.toBe(1);",
      "const checked = expect(pour()).rejects.toThrow(); tick(); await checked;",
      "expect(pour()).to.eventually.equal(1).notify(done);",
      "expect(cup).toBeVisible();",
      "pour().then((level) => { expect(level).toBe(1); }); await drained;",
      "pour().then(note);",
      "bell.on('ring', async () => { await pour(); });",
    ].map(inTest),
    "it('pours', (done) => { pour().then((level) => { expect(level).toBe(1); finish(); }); });",
    `import assert from 'node:assert/strict'; ${inTest("«assert.rejects(pour)»;")}`,
    `import { doesNotReject } from 'assert'; ${inTest("«doesNotReject(pour)»;")}`,
    `async function levelIs(n) { expect(await level()).toBe(n); } ${inTest("«levelIs(1)»; await levelIs(2);")}`,
    `async function checkLevel() { await gauge.read(); } ${inTest("«checkLevel()»;")}`,
    `async function startPouring() { await tap.open(); } ${inTest("startPouring();")}`,
    "async function checkLevel(done) { await gauge.read(); done(); } it('pours', (done) => { checkLevel(done); });",
    "QUnit.test('pours', (assert) => { assert.rejects(pour()); });",
    "import test from 'ava'; test('pours', (t) => { «t.throwsAsync(pour)»; });",
    `import { expect } from '@playwright/test'; ${inTest("«expect(cup).not.toBeVisible()»; expect(1).toBe(1);")}`,
  ],
  { options },
);

cases(
  rule,
  "the runtime",
  [
    "setTimeout(withCatchAsync(brew, report));",
    "setTimeout(withFallbackAsync(brew, /* Cold tea will do. */ null));",
    "setTimeout(«withCatchAsync(brew, (e) => { report(e); throw e; })»);",
    `const safely = withCatchAsync(brew, report); ${inAsync("safely();")}`,
    inAsync("attemptAsync(brew, report);"),
    calling("await attemptAsync(async () => { await brew(); }, report);"),
    `import { withRetry } from 'exception-hygiene-runtime'; const retrying = withRetry(brew); ${inAsync("«retrying()»;")}`,
  ],
  { options, prefix: RUNTIME + prefix },
);

cases(
  rule,
  "with types",
  [
    `declare const pot: { fill(): Promise<void> }; ${inAsync("«pot.fill()»;")}`,
    `declare const pot: { fill(): void | Promise<void> }; ${inAsync("pot.fill();")}`,
    `const pour: () => void = async () => { await brew(); }; ${inAsync("«pour()»;")}`,
    "declare const pot: { fill(): Promise<void> }; setTimeout(«pot.fill»);",
    `declare const reply: { send(): { then(): void } }; ${inAsync("reply.send();")}`,
    "declare const bot: { on(name: string, listener: () => Promise<void>): void }; bot.on('ring', brew);",
  ],
  { ...HARMFUL, ...TYPED },
);

describe("calls into another file", () => {
  const POT = `
    declare const tap: { run(): Promise<void> };
    const rest = () => new Promise((resolve) => setTimeout(resolve, 5));
    async function inner() { throw new RangeError("dry"); }
    export async function throws() { await inner(); }
    export async function waits() { await tap.run(); }
    export async function catches() { try { await tap.run(); } catch (error) { console.error(error); } }
    export async function delegates() { await catches(); }
    export async function rests() { await rest(); }
    export async function computes() { return Math.max(1, 2); }`;
  const expected = { throws: 1, waits: 1, catches: 0, delegates: 0, rests: 0, computes: 0 };
  const callers = Object.keys(expected).map((name) => [
    `${name}.ts`,
    `import { ${name} } from "./pot"; ${inAsync(`${name}();`)}`,
  ]);
  const { lint: lintFile } = project({ "pot.ts": POT, ...Object.fromEntries(callers) });

  it.each(Object.entries(expected))("a function that %s gets %i reports", (name, count) => {
    expect(lintFile(`${name}.ts`, rule, options)).toHaveLength(count);
  });
});

describe("one mistake gets one report", () => {
  const rulesOf = (messages) => messages.map(({ ruleId }) => ruleId.split("/")[1]);
  const inTry = prefix + inAsync("try { brew(); } catch (e) { report(e); }");

  it.each([
    [inTry, "no-ineffective-try"],
    [prefix + inAsync("try { cups.forEach(brew); } catch (e) { report(e); }"), "no-ineffective-try"],
    [prefix + inAsync("try { cups.forEach(() => brew()); } catch (e) { report(e); }"), "no-ineffective-try"],
    ["new Promise((resolve) => setTimeout(async () => resolve(await pot.fill())));", "no-hanging-promise"],
    ["new Promise((resolve) => { fetch(url).then(resolve); });", "no-hanging-promise"],
  ])("%s", (code, only) => {
    const { strict } = plugin.configs;
    const reversed = { ...strict, rules: Object.fromEntries(Object.entries(strict.rules).reverse()) };
    for (const config of [strict, reversed]) expect(rulesOf(lint(code, config))).toEqual([only]);
  });

  it("takes over from a rule that is off", () => {
    const { recommended } = plugin.configs;
    const config = { ...recommended, rules: { ...recommended.rules, "exception-hygiene/no-ineffective-try": "off" } };
    expect(rulesOf(lint(inTry, config))).toEqual([rule]);
  });

  it("leaves a callback to no-unhandled-in-callback", () => {
    const [name, code] = [path.resolve("timer.ts"), "setTimeout(async () => { throw new RangeError('dry'); });"];
    const parserOptions = { programs: [createProgram(new Map([[name.replaceAll(path.sep, "/"), code]]))] };
    const { recommended, checked } = plugin.configs;
    const config = [{ files: ["**/*.ts"], languageOptions: { parser, parserOptions } }, recommended, checked];
    expect(rulesOf(new Linter().verify(code, config, name))).toEqual(["no-unhandled-in-callback"]);
  });
});

it("leaves scripts, examples and tests to strict", () => {
  for (const name of ["scripts/tea.js", "examples/tea.js", "test/tea.js"]) {
    const count = (preset) => lint(prefix + inAsync("brew();"), plugin.configs[preset], "js", name).length;
    expect([count("recommended"), count("strict")], name).toEqual([0, 1]);
  }
});

it("gives up quietly on a chain of calls that is longer than the stack", () => {
  const links = Array.from({ length: 3000 }, (_, n) => `async function f${n}() { await f${n + 1}(); }`);
  expect(lint(`${links.join("\n")}\n${inAsync("f0();")}`, plugin.configs.strict)).toEqual([]);
});

const IGNORE = "() => { /* Whoever waits for the promise itself gets the error. */ }";
const branching = (branch) => inPlain(`const tea = fill(); ${branch}; return tea;`);

ruleTester.run(rule, noUnhandledRejection, {
  valid: [],
  invalid: [
    {
      code: inAsync("fetch(a);"),
      errors: [
        {
          messageId: "dropped",
          suggestions: [
            { messageId: "await", output: inAsync("await fetch(a);") },
            { messageId: "log", output: inAsync("fetch(a).catch(console.error);") },
          ],
        },
      ],
    },
    ...suggestions("dropped", "log", [
      [inPlain("fetch(a);"), inPlain("fetch(a).catch(console.error);")],
      [inAsync("void fetch(a);"), inAsync("void fetch(a).catch(console.error);")],
    ]),
    ...suggestions("chain", "log", [[inPlain("fetch(a).then(b)"), inPlain("fetch(a).then(b).catch(console.error)")]]),
    ...suggestions("branch", "silence", [
      [branching("tea.then(pour)"), branching(`tea.then(pour, ${IGNORE})`)],
      [branching("tea.finally(rinse)"), branching(`tea.finally(rinse).catch(${IGNORE})`)],
    ]),
    ...suggestions("assertion", "await", [
      [inTest("expect(a).resolves.toBe(1);"), inTest("await expect(a).resolves.toBe(1);")],
      ["it('pours', () => { expect(a).resolves.toBe(1); });", null],
    ]),
    ...suggestions("rethrown", "", [[branching("tea.catch((e) => { forget(); throw e; })"), null]]),
    ...suggestions("bridge", "", [["function serve(done) { fill().then(() => done()); }", null]]),
    ...suggestions("timer", "", [["setTimeout(async () => { await fill(); });", null]]),
    ...suggestions("listener", "", [["bell.on('ring', async () => { await fill(); });", null]]),
    ...suggestions("loop", "", [["cups.forEach(async () => { await fill(); });", null]]),
    ...suggestions("request", "", [[`server.middlewares.use(${UNMARKED});`, null]]),
  ],
});
