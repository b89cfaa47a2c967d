import { cases, leftToStrict } from "../../../harness.ts";

const rule = "no-hanging-promise";
const harmful = { report: "harmful" };
const inExecutor = (steps) => `export const run = () => new Promise((resolve, reject) => { ${steps} });`;

cases(
  rule,
  "a helper that is given `reject` too",
  [
    "guard(reject, (row) => { if (!row) throw new Error('No row'); resolve(row); });",
    "guard(report, (row) => { if (!row) «throw new Error('No row');» resolve(row); });",
    "rows.each(reject, (row) => { if (!row) «throw new Error('No row');» resolve(row); });",
  ].map(inExecutor),
  { prefix: "function guard(fail, step) { steps.push({ fail, step }); }\n" },
);

const PARSES = "(text) => { resolve(«JSON.parse(text)»); }";

leftToStrict(
  rule,
  "parsing what the program itself wrote",
  [
    `import { spawn } from "node:child_process"; ${inExecutor(`const child = spawn("ls"); child.on("error", reject); child.stdout.on("data", ${PARSES});`)}`,
    inExecutor(`window.addEventListener("message", ${PARSES});`),
  ],
  { languages: ["js"] },
);

cases(
  rule,
  "parsing what another machine sent",
  [
    `import "node:net"; ${inExecutor(`socket.on("error", reject); socket.on("message", ${PARSES});`)}`,
    inExecutor(`window.feed.on("error", reject); window.feed.on("data", ${PARSES});`),
  ],
  { options: harmful, languages: ["js"] },
);

const FAR = `async function a() { await b(); } async function b() { await c(); } async function c() { await d(); }
async function d() { if (full) throw new Error("Full"); }\n`;

cases(
  rule,
  "a failure that starts far away",
  [
    "export const run = () => new Promise(async (resolve) => { «await a()»; resolve(); });",
    inExecutor("setTimeout(async () => { await a(); resolve(); }, 5);"),
  ],
  { prefix: FAR, options: harmful },
);

const CHAIN = inExecutor("dialog.open().«then»(resolve);");

leftToStrict(rule, "a page's chain with no source in sight", [`document.title = "Shop"; ${CHAIN}`]);

cases(
  rule,
  "a chain in Node, from a package or from a request",
  [
    `import dialog from "dialogs"; document.title = "Shop"; ${CHAIN}`,
    `import "node:fs"; ${CHAIN}`,
    `document.title = "Shop"; ${inExecutor("fetch(url).«then»(resolve);")}`,
  ],
  { options: harmful },
);
