import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Linter } from "eslint";
import { expect, it, onTestFinished } from "vitest";
import rule from "../../rules/require-error-listener.ts";
import plugin from "../../src/index.ts";
import { cases, createProgram, lint, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";

const name = "require-error-listener";
const prefix = `import { fork, spawn } from "node:child_process";
import fs, { createReadStream, createWriteStream } from "node:fs";
import http from "node:http";
import net from "node:net";
import zlib from "node:zlib";
`;
const harmful = { options: { report: "harmful" }, prefix };
const all = { options: { report: "all" }, prefix };
const inFunction = (body) => `export async function run(file, res) { ${body} }`;

cases(
  name,
  "what emits",
  [
    "«spawn»(file);",
    "const child = «spawn»(file); child.on('close', finish);",
    "«createWriteStream»(file).end('text');",
    "const input = «fs.createReadStream»(file); input.on('data', take);",
    "«http.get»(file, take);",
    "const request = «http.request»(file, take); request.end();",
    "const socket = «net.connect»(80); socket.setTimeout(5).write('x');",
    "const child = «spawn»(file); child.stdout.on('error', report);",
    "const child = «spawn»(file); child.on('err', report);",
    "let child; if (file) child = «spawn»(file); child?.kill();",
    "fs.readFileSync(file); zlib.createGzip().end();",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "however it is imported",
  [
    "import { spawn as start } from 'child_process'; export const run = (file) => { «start»(file); };",
    "import * as cp from 'node:child_process'; export const run = (file) => { «cp.spawn»(file); };",
    "const { spawn: start } = require('child_process'); exports.run = (file) => { «start»(file); };",
    "exports.run = (file) => { «require('child_process').spawn»(file); };",
    "const launch = require('cross-spawn'); exports.run = (file) => { «launch»(file); };",
    "export async function run(file) { const { spawn } = await import('node:child_process'); «spawn»(file); }",
    "import pg from 'pg'; const { Pool } = pg; const pool = new «Pool»(); export const ask = (text) => pool.query(text);",
    "import { createClient } from 'redis'; const cache = «createClient»(); await cache.connect();",
    "import Socket from 'ws'; const feed = new «Socket»(url); feed.on('message', take);",

    "import { spawn } from './monsters.js'; export const run = (kind) => { spawn(kind); };",
    "import 'node:child_process'; export const run = (spawn) => { spawn('a'); };",
    "import { Client } from 'discord.js'; import 'pg'; const bot = new Client(); bot.login();",
    "const feed = new WebSocket(url); feed.send('a');",
  ],
  { options: harmful.options },
);

cases(
  name,
  "ways to watch",
  [
    "spawn(file).on('error', report);",
    "spawn(file).on('exit', finish).once('error', report).unref();",
    "const child = spawn(file); const alias = child; alias.addListener(`error`, report);",
    "const child = spawn(file); for (const event of events) child.on(event, report);",
    "const child = spawn(file); later(() => child.on('error', report));",
    "const child = spawn(file); await once(child, 'exit');",
    "for await (const chunk of createReadStream(file)) take(chunk);",
    "await createReadStream(file).toArray();",
    "await pipeline(createReadStream(file), zlib.createGunzip(), createWriteStream(res));",
    "const watch = (emitter) => emitter.on('error', report); watch(spawn(file));",
    "const child = spawn(file); listen(child.on.bind(child));",
  ].map(inFunction),
  all,
);

cases(
  name,
  "where it goes",
  [
    "return spawn(file);",
    "return { child: spawn(file) };",
    "supervise(spawn(file));",
    "supervise({ children: [spawn(file)] });",
    "res.body = createReadStream(file);",
    "children.add(spawn(file));",
    "const byName = {}; byName[file] = spawn(file); return byName;",
    "const byName = {}; byName[file] = spawn(file); byName[file].on('error', report);",
    "const byName = {}; byName[file] = «spawn»(file); byName[file].kill();",
    "const stop = (child) => { child.kill(); }; stop(«spawn»(file));",
    "const child = «spawn»(file); children.add(child); child.on('exit', () => children.delete(child));",
    "const child = «spawn»(file); res.onSpawn?.(child);",
    "const child = «spawn»(file); if (res.onSpawn) res.onSpawn(child);",
    "const child = spawn(file); if (res.quiet) supervise(child);",
  ]
    .map(inFunction)
    .concat(
      "export const child = spawn(file);",
      "export class Job { #child; start(file) { this.#child = «spawn»(file); } stop() { this.#child.kill(); } }",
      "export class Job { start(file) { this.child = «spawn»(file); this.child.on('exit', finish); } }",
      "export class Job { start(file) { this.child = spawn(file); } }",
      "export class Job { start(file) { this.child = spawn(file); this.child.on('exit', finish); } watch() { this.child.on('error', report); } }",
      "export function run(file) { const child = spawn(file); all.push(child); child.on('exit', finish); for (const each of all) each.on('error', report); }",
    ),
  all,
);

cases(
  name,
  "pipes, of which each has one report",
  [
    "«createReadStream»(file).pipe(res);",
    "res.on('error', report).pipe(«createWriteStream»(file));",
    "«createReadStream»(file).pipe(createWriteStream(res));",
    "«createReadStream»(file).pipe(createWriteStream(res)).on('error', report);",
    "createReadStream(file).on('error', report).pipe(«zlib.createGunzip»()).pipe(res);",
    "return «createReadStream»(file).pipe(zlib.createGunzip());",
    "return res.pipe(zlib.createGunzip());",
    "res.pipe(createWriteStream(file)).on('error', report);",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "the sockets of a server",
  [
    "net.createServer((«socket») => socket.end('bye')).listen(80);",
    "const server = net.createServer(); server.on('connection', («socket») => { socket.on('data', take); });",
    "net.createServer((socket) => socket.on('error', report)).listen(80);",
    "const server = quiet ? net.createServer() : net.createServer({}); server.on('connection', («socket») => { socket.end(); });",
    "net.createServer((socket) => serve(socket)).listen(80);",
    "net.createServer((socket) => { socket.write('a'); }).on('connection', (socket) => socket.on('error', report));",
    "http.createServer().on('connection', (socket) => { socket.setNoDelay(); });",
    "import { WebSocketServer } from 'ws'; const hub = new WebSocketServer({ server }); hub.on('error', report); hub.on('connection', («peer») => { peers.add(peer); peer.on('message', take); });",
    "import { WebSocketServer } from 'ws'; new WebSocketServer({ noServer: true }).on('connection', (peer) => { peer.onerror = report; });",
  ],
  harmful,
);

cases(
  name,
  "proxies",
  [
    "const proxy = «httpProxy.createProxyServer»(); export const serve = (req, res) => { proxy.web(req, res); };",
    "const proxy = httpProxy.createProxyServer(); export const serve = (req, res) => { proxy.web(req, res, {}, (problem) => report(problem)); };",
  ],
  { ...harmful, prefix: "import httpProxy from 'http-proxy';\n" },
);

cases(
  name,
  "clients that are kept or exported",
  [
    "export class Store { #pool = new «Pool»(); ask(text) { return this.#pool.query(text); } }",
    "export class Store { constructor() { this.pool = new «Pool»(); } ask(text) { return this.pool.query(text); } }",
    "function Store() { this.pool = new «Pool»(); } Store.prototype.ask = function (text) { return this.pool.query(text); };",
    "export class Store { pool = new Pool(); start() { const { pool } = this; pool.on('error', report); } }",
    "export class Store { pool = new Pool(); get all() { return this.pool; } ask(text) { return this.pool.query(text); } }",
    "export const pool = new «Pool»();",
    "export const pool = new Pool(); pool.on('error', report);",
    "const pool = new Pool(); await pool.query(text); await pool.end();",
    "const open = () => createClient(); export async function start() { const cache = «open»(); await cache.connect(); }",
    "const open = () => createClient().on('error', report); export async function start() { await open().connect(); }",
    "const open = () => createClient(); export async function start() { await open().on('error', report).connect(); }",
    "const cache = createClient().on('error', report); const feed = «cache.duplicate»(); await feed.connect();",
    "class Cache { constructor(client) { client.on('error', report); } } export const start = () => new Cache(createClient());",
  ],
  { ...harmful, prefix: "import { Pool } from 'pg'; import { createClient } from 'redis';\n" },
);

cases(
  name,
  "a child's input, and its folder",
  [
    "const child = spawn(file).on('error', report); «child.stdin».end(res);",
    "const child = spawn(file).on('error', report); res.pipe(«child.stdin»);",
    "const { «stdin» } = spawn(file).on('error', report); stdin.write(res);",
    "const child = spawn(file).on('error', report); child.stdin.on('error', report); child.stdin.end(res);",
    "const child = spawn(file).on('error', report); child.stdin.end();",
    "const child = spawn(file).on('error', report); await pipeline(res, child.stdin);",
    "«spawn»(file, { shell: true, cwd: res });",
    "spawn(file, { shell: true, cwd: process.cwd() });",
  ]
    .map(inFunction)
    .concat("export function restart(file) { spawn(file).unref(); process.exit(); }"),
  harmful,
);

cases(
  name,
  "upgraded sockets",
  [
    "«socket.write»(greeting); socket.on('data', take);",
    "if (known(request)) hub.handleUpgrade(request, socket, head, take); else «socket.end»(refusal);",
    "const refuse = (peer) => { «peer.end»(refusal); }; if (!known(request)) { refuse(socket); return; } serve(socket);",
    "socket.on('error', report); if (!known(request)) socket.end(refusal);",
    "socket.write(greeting); socket.on('error', report);",
    "if (!known(request)) { socket.write(refusal); socket.destroy(); return; } serve(socket);",
  ].map((body) => `export function attach(server) { server.on('upgrade', (request, socket, head) => { ${body} }); }`),
  harmful,
);

cases(
  name,
  "a `ws` server on an HTTP server",
  [
    "new «WebSocketServer»({ server: res });",
    "const server = http.createServer(); server.on('error', report); new «WebSocketServer»({ server });",
    "const server = http.createServer(); new WebSocketServer({ server });",
    "const hub = new WebSocketServer({ noServer: true }); hub.handleUpgrade(file, res, head, («peer») => { peer.send('a'); });",
  ].map(inFunction),
  { ...harmful, prefix: `${prefix}import { WebSocketServer } from 'ws';\n` },
);

cases(
  name,
  "a listener that comes late",
  [
    "const child = spawn(file); await note(file); «child.on»('error', report);",
    "const socket = net.connect(file); socket.on('connect', () => { «socket.on»('error', report); });",
    "class Line { drop() { this.emit('error', lost); } } const line = new Line(); line.once('open', () => «line.on»('error', report));",
    "const child = spawn(file); child.on('error', report); await note(file); child.on('error', finish);",
    "const child = spawn(file); if (res) { await note(file); return; } child.on('error', report);",
    "const unzip = zlib.createGunzip(); await note(file); unzip.on('error', report);",
  ].map(inFunction),
  harmful,
);

cases(
  name,
  "a response that is cut short",
  [
    "http.get(file, (reply) => { «reply.resume().on»('end', res); }).on('error', report);",
    "send(file, (reply) => { if (reply.statusCode === 200) «reply.once»('end', res); });",
    "const read = (reply) => { «reply.on»('end', res); }; http.get(file, (reply) => read(reply)).on('error', report);",
    "const read = (reply) => { reply.on('end', res); }; http.get(file, (reply) => read(reply.on('error', report))).on('error', report);",
    "http.get(file, (reply) => { reply.on('end', res).on('close', finish); }).on('error', report);",
    "serve((request, reply) => { reply.statusCode = 200; request.on('end', res); });",
  ].map(inFunction),
  harmful,
);

/** The messages for `main.js`, in a package with some other files. */
function inProject(code, files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "emitters-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const [file, text] of Object.entries({ "package.json": "{}", "main.js": code, ...files }))
    fs.writeFileSync(path.join(folder, file), text);
  const messages = new Linter({ cwd: folder }).verify(code, plugin.configs.recommended, path.join(folder, "main.js"));
  return messages.map(({ message }) => message);
}

it("follows an emitter out of and into the functions of other files", () => {
  const files = {
    "files.js": `${prefix}export const open = (file) => createReadStream(file);
      export const openWatched = (file) => open(file).on("error", report);
      export function watch(stream) { stream.on("error", report); }
      export function count(stream) { stream.on("data", tally); }`,
  };
  const count = (body) => inProject(`import * as files from "./files.js"; ${inFunction(body)}`, files).length;
  expect(count("files.open(file).pipe(res);")).toBe(1);
  expect(count("files.openWatched(file).pipe(res);")).toBe(0);
  expect(count("const input = files.open(file); files.count(input); input.pipe(res);")).toBe(1);
  expect(count("const input = files.open(file); files.watch(input); input.pipe(res);")).toBe(0);
});

it("leaves an exported client to an importer that listens", () => {
  const code = "import { Pool } from 'pg'; export const pool = new Pool();";
  const importer = (use) => ({ "server.js": `import { pool } from "./main.js"; ${use}` });
  expect(inProject(code, importer("pool.query(text);"))).toHaveLength(1);
  expect(inProject(code, importer("pool.on('error', report);"))).toEqual([]);
});

it("says that Node exits only where it does", () => {
  const code = prefix + inFunction("spawn(file);");
  expect(inProject(code, {})).toEqual([expect.stringContaining("if it cannot start, Node exits")]);
  expect(inProject(code, { "start.js": "process.on('uncaughtException', (error) => console.error(error));" })).toEqual([
    expect.stringContaining("the error is uncaught"),
  ]);
});

const ONLY_IN_ALL = [
  "«spawn»(tool);",
  "function build() { «spawn»(tool); } build();",
  "export function main() { «spawn»(tool); }",
  "export function serve() { «http.createServer»(answer).listen(80); }",
  "it('starts', () => { «spawn»(tool); });",
  ...[
    "«fork»(file);",
    "«spawn»(process.execPath, [file]);",
    "«spawn»(file, { shell: true });",
    "«createReadStream»(path.join(__dirname, 'page.html')).pipe(res);",
    "if (fs.existsSync(file)) «createReadStream»(file).pipe(res);",
  ].map(inFunction),
];
cases(name, "a crash that is unlikely or wanted, in all", ONLY_IN_ALL, all);
cases(
  name,
  "a crash that is unlikely or wanted, in harmful",
  ONLY_IN_ALL.map((code) => code.replace(/[«»]/g, "")),
  harmful,
);

cases(name, "a server that is never bound", ["const server = http.createServer(answer); server.close();"], all);
cases(name, "an abort", [inFunction("«spawn»(process.execPath, [file], { signal: res });")], harmful);
cases(name, "the runtime", ["attempt(() => { «spawn»(tool); }, report);"], { ...all, prefix: prefix + RUNTIME });
cases(name, "casts", [inFunction("const child = «spawn»(file) as Child; child!.kill();")], {
  ...harmful,
  ...TYPESCRIPT,
});
cases(
  name,
  "a function of the same name, with types",
  ["declare function spawn(kind: string): void; export function run() { spawn('orc'); }"],
  TYPED,
);

it("knows an emitter's maker by its type, when it is handed in", () => {
  const at = (file) => path.resolve(file).replaceAll(path.sep, "/");
  const code = `export function run(tools: { spawn: typeof import("node:child_process").spawn }, file: string) {
    tools.spawn(file);
  }`;
  const declared = 'declare module "node:child_process" { function spawn(command: string): { kill(): void }; }';
  const program = createProgram(
    new Map([
      [at("run.ts"), code],
      [at("node.d.ts"), declared],
    ]),
  );
  const typed = { ...plugin.configs.recommended, languageOptions: { parserOptions: { programs: [program] } } };
  expect(lint(code, typed, "ts", at("run.ts")).map(({ messageId }) => messageId)).toEqual(["unwatched"]);
  expect(lint(code, plugin.configs.recommended, "ts")).toEqual([]);
});

it("leaves scripts and tests to `all`, by their paths", () => {
  const code = prefix + inFunction("spawn(file);");
  const count = (preset, file) => lint(code, plugin.configs[preset], "js", file).length;
  expect(["src/a.js", "scripts/a.js", "a.test.js"].map((file) => count("recommended", file))).toEqual([1, 0, 0]);
  expect(count("strict", "scripts/a.js")).toBe(1);
});

ruleTester.run(name, rule, {
  valid: [],
  invalid: suggestions(
    "unwatched",
    "listen",
    [
      [
        "function open() {\nconst child = spawn(tool); // runs\nchild.unref(); }",
        'function open() {\nconst child = spawn(tool); // runs\nchild.on("error", console.error);\nchild.unref(); }',
      ],
      [
        "new Promise((yes, no) => {\r\n\tconst child = spawn(tool)\r\n\tchild.on('exit', yes)\r\n})",
        "new Promise((yes, no) => {\r\n\tconst child = spawn(tool)\r\n\tchild.on(\"error\", no)\r\n\tchild.on('exit', yes)\r\n})",
      ],
      ["const child = spawn(tool)\n;[1].map(String)", null],
      ["spawn(tool);", null],
    ].map((pair) => pair.map((code) => code && `import { spawn } from "node:child_process"; ${code}`)),
  ),
});

cases(
  "require-error-listener",
  "a promise that waits for the same emitter gets no second report",
  [
    "const rows = «createReadStream»(file); rows.on('end', resolve);",
    "«createReadStream»(file).on('data', show).on('end', resolve);",
    "body.pipe(«createWriteStream»(file)).on('finish', resolve);",
    "const out = «createWriteStream»(file); body.pipe(out); out.on('finish', resolve);",
    "const rows = «createReadStream»(from); const out = createWriteStream(file); rows.pipe(out); out.on('finish', resolve);",
  ].map((body) => `export const run = (file, body) => new Promise((resolve) => { ${body} });`),
  { options: { report: "harmful" }, prefix: "import { createReadStream, createWriteStream } from 'node:fs';\n" },
);
