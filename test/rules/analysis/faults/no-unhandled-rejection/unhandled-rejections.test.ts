import { expect, it } from "vitest";
import { cases, lint } from "../../../harness.ts";

const rule = "no-unhandled-rejection";
const harmful = { options: { report: "harmful" } };
const prefix = "async function brew() { await kettle.boil(); }\n";

cases(
  rule,
  "a write that the file awaits elsewhere",
  [
    "async function a(x) { await store.save(x); } async function b(x) { «store.save(x)»; }",
    "import { sendMail } from './mail'; async function a(x) { await sendMail(x); } async function b(x) { «sendMail(x)»; }",
    "async function a(x) { await store.save(x); } async function b(x) { draft.save(x); }",
    "async function a(store) { await store.save(); } async function b(store) { store.save(); }",
    "async function a(x) { await store.save(x); } async function b(x) { store.save(x, () => finish()); }",
    "async function a(x) { await view.refresh(x); } async function b(x) { view.refresh(x); }",
  ],
  harmful,
);

cases("no-ineffective-try", "a write that the file awaits elsewhere", [
  "async function a(x) { await store.save(x); } async function b(x) { try { return «store.save(x)»; } catch (e) { report(e); } }",
]);

cases(
  rule,
  "Node's own promises, in any function",
  [
    "import { writeFile } from 'node:fs/promises'; function keep(text) { «writeFile(file, text)»; }",
    "import { writeFile } from 'node:fs/promises'; function keep(text) { return writeFile(file, text); }",
  ],
  harmful,
);

cases(
  rule,
  "a promise that is kept for others",
  [
    "function track(task) { pending.add(task); task.«finally»(() => pending.delete(task)); }",
    "function track(task) { pending.add(task); task.then(forget, forget); }",
  ],
  harmful,
);

cases(
  rule,
  "methods with computed names",
  [
    "class Pot { async [kFill]() { await tap.run(); } async use() { this[kRinse](); this[names.pop()](); } }",
    "class Pot { async [kFill]() { await tap.run(); } watch() { tap.on('drip', () => { «this[kFill]()»; }); } }",
    "class Pot { async [kFill]() { await tap.run(); } watch() { tap.on('drip', () => { this[kRinse](); }); } }",
  ],
  { ...harmful, prefix: "const kFill = Symbol(); const kRinse = Symbol();\n" },
);

cases(
  rule,
  "listeners",
  [
    "door.on('open', «brew»); door.on('ring', brew);",
    "door.on('open', brew); void sweep();",
    "door.on('open', async () => { «await fetch(url)»; }); void sweep();",
  ],
  { ...harmful, prefix },
);

it("leaves a fixture's assertions to strict", () => {
  const code = "it('pours', () => { expect(pour()).rejects.toThrow(); });";
  expect(lint(code, undefined, "js", "test/pour.test.js")).toHaveLength(1);
  expect(lint(code, undefined, "js", "test/fixtures/pour.test.js")).toEqual([]);
});

cases(
  rule,
  "an async callback that takes an error",
  [
    "load(file, async (error, text) => { if (error) return report(error); «await store.save(text)»; });",
    "const save = () => traced(async (error) => { await store.save(error); });",
  ],
  harmful,
);

cases(
  rule,
  "an async assertion that is expected to throw at once",
  [
    "it('checks', () => { try { expect(1).resolves.toBe(1); expect.unreachable(); } catch (e) { expect(e.name).toBe('TypeError'); } });",
  ],
  harmful,
);
