import { expect, test } from "vitest";
import { messagesIn } from "../../../plain-project.ts";

const EXITS = "Node exits";
const LOGGED = "the failure is only logged";
const UNSEEN = "only the console shows it";
const UNKNOWN = "the failure goes unhandled";

const DROPS = "export async function run() { fetch(url); }";
const IN_NODE = `import "node:fs"; ${DROPS}`;
const listening = (event, body = "console.error(error);") => `process.on("${event}", (error) => { ${body} });`;
const nested = (manifest, outer) => ({ "plugin/main.js": IN_NODE, "plugin/package.json": manifest, ...outer });
const withScript = (name, mode) => ({
  "main.js": IN_NODE,
  "package.json": { scripts: { [name]: `node --unhandled-rejections=${mode} main.js` } },
});
const ELECTRON = { "package.json": { devDependencies: { electron: "30" } } };

const outcomeIn = (files) => /, so (.*?)\. Await/.exec(messagesIn(files, { preset: "strict" })[0].message)[1];

test.each([
  ["Node", { "main.js": IN_NODE }, EXITS],
  ["a package with a listener", { "main.js": IN_NODE, "boot.js": listening("unhandledRejection") }, LOGGED],
  ["one that hears only of throws", { "main.js": IN_NODE, "boot.js": listening("uncaughtException") }, LOGGED],
  ["one that only monitors them", { "main.js": IN_NODE, "boot.js": listening("uncaughtExceptionMonitor") }, EXITS],
  [
    "one whose listener exits",
    { "main.js": IN_NODE, "boot.js": listening("unhandledRejection", "process.exit(1);") },
    EXITS,
  ],
  ...[
    'process.on("SIGINT", stop).on("unhandledRejection", report);',
    'const EVENT = "unhandledRejection"; process.on(EVENT, report);',
    'for (const event of ["SIGINT", "unhandledRejection"]) process.on(event, report);',
    'const EVENTS = ["unhandledRejection"]; EVENTS.forEach((event) => process.on(event, report));',
  ].map((boot) => [`one with ${boot}`, { "main.js": IN_NODE, "boot.js": boot }, LOGGED]),
  [
    "one that listens for a list of other events",
    {
      "main.js": IN_NODE,
      "boot.js": 'log("unhandledRejection"); for (const event of ["SIGINT"]) process.on(event, stop);',
    },
    EXITS,
  ],
  ["one that starts Node to only warn", withScript("start", "warn"), UNKNOWN],
  ["one that starts it to be strict", withScript("start", "strict"), EXITS],
  ["one whose tests only warn", withScript("test", "warn"), EXITS],
  ["one whose tests listen", { "main.js": IN_NODE, "test/setup.js": listening("unhandledRejection") }, EXITS],
  ["Next.js", { "main.js": IN_NODE, "package.json": { dependencies: { next: "15" } } }, LOGGED],
  ["a package with Sentry", { "main.js": IN_NODE, "package.json": { dependencies: { "@sentry/node": "9" } } }, UNKNOWN],
  ["a package inside one with a listener", nested({}, { "boot.js": listening("unhandledRejection") }), UNKNOWN],
  ["a command inside one", nested({ bin: "main.js" }, { "boot.js": listening("unhandledRejection") }), EXITS],
  ["a package inside one with none", nested({}, {}), EXITS],
  ["a package inside an Electron app", nested({}, ELECTRON), UNKNOWN],
  [
    "an Electron app with a listener that exits",
    { "main.js": IN_NODE, "boot.js": listening("unhandledRejection", "process.exit(1);"), ...ELECTRON },
    UNKNOWN,
  ],
  [
    "an editor extension that writes a page",
    { "main.js": `import "vscode"; document.title = "Shop"; ${DROPS}` },
    LOGGED,
  ],
  ["a page", { "main.js": `document.title = "Shop"; ${DROPS}` }, UNSEEN],
  ["code that could run anywhere", { "main.js": DROPS }, UNKNOWN],
])("a message says what becomes of a rejection in %s", (_, files, outcome) => {
  expect(outcomeIn(files)).toBe(outcome);
});
