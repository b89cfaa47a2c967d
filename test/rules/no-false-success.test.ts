import { expect, it } from "vitest";
import plugin from "../../src/index.ts";
import { cases, lint } from "./harness.ts";

const rule = "no-false-success";
const languages = ["js", "ts"];
const harmful = { options: { report: "harmful" }, languages };
const inFunction = (body) => `export async function run(db, id) { ${body} }`;
const LOG = "console.error(e);";

cases(
  rule,
  "exit codes",
  [
    `try { await publish(); } «catch (e)» { ${LOG} } process.exit(0);`,
    `try { await publish(); } «catch (e)» { ${LOG} } finally { await db.close(); process.exit(); }`,
    `try { await publish(); } «catch (e)» { ${LOG} process.exit(); }`,
    "await publish().catch(«console.error»); process.exit(0);",
    `publish().catch(«(e) =>» { ${LOG} }).finally(() => process.exit(0));`,
    `publish(«(err) =>» { if (err) console.error(err); process.exit(0); });`,
    `try { await publish(); } catch (e) { ${LOG} process.exitCode = 1; } «process.exit(0)»;`,
    "try { await publish(); } finally { «process.exit(0)»; }",
    "await publish().finally(() => «process.exit()»);",
    `let code = 0; try { code = await publish(); } «catch (e)» { ${LOG} } process.exit(code);`,
    `let code = 0; try { code = await publish(); } catch (e) { ${LOG} code = 1; } process.exit(code);`,
    `try { await publish(); } catch (e) { ${LOG} process.exitCode = 1; } process.exit();`,
    `try { await publish(); } catch (e) { ${LOG} process.exit(1); } process.exit(0);`,
    `try { await publish(); } catch (e) { ${LOG} process.exit(0); }`,
    `try { await publish(); } catch (e) { ${LOG} } await deploy(); process.exit(0);`,
    "try { await publish(); } catch (e) { console.warn(e); } process.exit(0);",
    "try { await publish(); } catch (e) { die(e); } process.exit(0);",
    `try { await db.close(); } catch (e) { ${LOG} } process.exit(0);`,
    `try { await publish(); } catch (e) { /* An install must not fail for this. */ ${LOG} } process.exit(0);`,
    `process.on("SIGTERM", async () => { try { await flush(); } catch (e) { ${LOG} } process.exit(0); });`,
  ].map(inFunction),
  harmful,
);

cases(
  rule,
  "the last handler of an action",
  [
    "async function run() { try { await publish(); } «catch (e)» { core.error(e); } } run();",
    "publish().catch(«core.error»);",
    "async function run() { try { await publish(); } catch (e) { core.setFailed(e); } «process.exit(0)»; } run();",
    "async function run() { try { await publish(); } catch (e) { core.setFailed(e); } } run();",
    "async function run() { try { await publish(); } catch (e) { core.warning(e); } } run();",
    "await publish(); try { await notify(); } catch (e) { core.error(e); }",
  ],
  { ...harmful, prefix: 'import * as core from "@actions/core";\n' },
);

const SERVER = 'import fs from "node:fs";\n';
cases(rule, "a command", ["main().catch(«console.error»);"], { ...harmful, prefix: "#!/usr/bin/env node\n" });
cases(rule, "another program", ["main().catch(console.error);"], { ...harmful, prefix: SERVER });
cases(rule, "another program, with all", ["main().catch(«console.error»);"], { languages, prefix: SERVER });

const BOTH = "await t.save(a); await t.save(b);";
cases(
  rule,
  "transactions",
  [
    `await db.transaction(async (t) => { try { ${BOTH} } «catch (e)» { ${LOG} } });`,
    `await db.$transaction(async (t) => { try { for (const a of id) await t.user.update(a); } «catch (e)» { ${LOG} } });`,
    `const t = await db.begin(); try { ${BOTH} } «catch (e)» { ${LOG} } await t.commit();`,
    `const t = await db.begin(); try { ${BOTH} await t.commit(); } catch (e) { await t.rollback(); throw e; }`,
    `await db.transaction(async (t) => { try { ${BOTH} } catch (e) { ${LOG} throw e; } });`,
    `await db.transaction(async (t) => { try { ${BOTH} } catch (e) { ${LOG} await t.rollback(); } });`,
    `await db.transaction(async (t) => { try { ${BOTH} } catch (e) { rethrow(e); } });`,
    `await db.transaction(async (t) => { ${BOTH} try { await mail.send(a); await mail.send(b); } catch (e) { ${LOG} } });`,
  ].map(inFunction),
  harmful,
);

const UNDONE = `const t = await db.begin(); try { ${BOTH} await t.commit(); } «catch (e)» { ${LOG} await t.rollback(); }`;
cases(
  rule,
  "a rollback that is logged",
  [`export async function up(db) { ${UNDONE} }`, inFunction(UNDONE.replace(/[«»]/g, ""))],
  harmful,
);

cases(
  rule,
  "answers",
  [
    `try { await db.update(id); return { ok: true }; } «catch (e)» { ${LOG} return { ok: true }; }`,
    `try { await db.update(id); } «catch (e)» { ${LOG} } res.json({ success: true });`,
    "await db.update(id).catch(«console.error»); return { ok: true };",
    "return db.connect().catch(«() =>» db.destroy());",
    "try { return await db.connect(); } «catch» { db.destroy(); }",
    "return db.connect().catch((e) => db.destroy(e));",
    `try { await db.update(id); return { ok: true }; } catch (e) { ${LOG} return { ok: false }; }`,
    `await db.update(id); try { await mail.send(id); } catch (e) { ${LOG} } return { ok: true };`,
    "try { await db.update(id); return { ok: true }; } catch (e) { if (!e.isDuplicate) throw e; return { ok: true }; }",
  ].map(inFunction),
  harmful,
);

const inExecutor = (body) => `return new Promise((resolve, reject) => { const child = start(); ${body} });`;
cases(
  rule,
  "promises",
  [
    inExecutor('child.on("error", reject); «resolve()»;'),
    inExecutor("child.save((err) => { if (err) reject(err); }); «resolve(true)»;"),
    inExecutor('child.on("error", reject); if (child.pid) resolve();'),
    inExecutor('child.on("error", reject); child.on("exit", resolve); if (id) resolve();'),
    "const stop = new Promise((resolve) => wait(resolve)); await «Promise.any»([fetch(id), stop]);",
    "const stop = new Promise((resolve) => wait(resolve)); await Promise.race([fetch(id), stop]);",
    "await Promise.any([fetch(id), fetch(db)]);",
  ].map(inFunction),
  harmful,
);

it("leaves a handler to a rule that reports it, whatever their order", () => {
  const code = inFunction('try { await publish(); } catch { console.error("It failed"); } process.exit(0);');
  const { recommended } = plugin.configs;
  const rulesOn = (rules) => lint(code, { ...recommended, rules }).map(({ ruleId }) => ruleId.split("/")[1]);
  const own = { [`exception-hygiene/${rule}`]: "warn" };
  expect(rulesOn(own)).toEqual([rule]);
  expect(rulesOn(recommended.rules)).toEqual(["no-swallowed-error"]);
  expect(rulesOn({ ...own, ...recommended.rules })).toEqual(["no-swallowed-error"]);
});
