import { cases, leftToStrict } from "../../../harness.ts";

const rule = "no-unhandled-rejection";
const harmful = { report: "harmful" };
const prefix = `import fs from "node:fs/promises"; async function isOpen() { return await door.check(); }\n`;
const inFunction = (steps) => `export async function run(req, res) { ${steps} }`;

cases(
  rule,
  "a promise that is taken for its value",
  [
    "if («isOpen()») enter();",
    "if (!«isOpen()») return;",
    "return «isOpen()» ? 1 : 0;",
    "«isOpen()» && enter();",
    "const { width } = «isOpen()»;",
    "return «fs.readFile(name)».length;",
    "const state = «isOpen()»; return state.width;",
    "const open = «isOpen()»; if (!open) return;",
    "const open = «isOpen()»; return open ? 1 : 0;",
    "res.json(«isOpen()»);",
    "return JSON.stringify(«isOpen()»);",
  ].map(inFunction),
  { prefix, options: harmful },
);

cases(
  rule,
  "a promise that is used as one",
  [
    "if (await isOpen()) enter();",
    "return cached || isOpen();",
    "const state = isOpen(); if (state) return state;",
    "const state = isOpen(); return state.then(show);",
    "const state = isOpen(); show(state.id); return state;",
    "const state = isOpen(); if (state) await state;",
    "const state = asks ? isOpen() : null; if (state) wait();",
    "return isOpen().timeout(5);",
    "return keep(isOpen());",
    "if (door.isOpen()) enter();",
  ].map(inFunction),
  { prefix, options: { report: "all" } },
);

cases(
  rule,
  "a promise that is held across another await",
  [
    "const text = «fs.readFile(name)»; await prepare(); return await text;",
    "const text = fs.readFile(name); return await Promise.all([text, prepare()]);",
    "const text = fs.readFile(name); text.catch(report); await prepare(); return await text;",
    "await prepare(); const text = fs.readFile(name); count(); return await text;",
  ]
    .map(inFunction)
    .concat(
      "export async function inTransaction(work) { const result = «work()»; await db.commit(); return result; }",
      "export async function timed(work) { const result = work(); await note(); return result; }",
    ),
  { prefix, options: harmful },
);

leftToStrict(
  rule,
  "a held promise whose failure is not shown",
  [inFunction("const state = «isOpen()»; await prepare(); return await state;")],
  { prefix },
);
