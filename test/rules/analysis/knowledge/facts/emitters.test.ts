// The tables of emitters and statuses, against Node itself. Every address here is this test's own, on loopback.
import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import { builtinModules, createRequire } from "node:module";
import net from "node:net";
import path from "node:path";
import { Readable } from "node:stream";
import { afterAll, beforeAll, expect, it } from "vitest";
import {
  CHAINING_METHODS,
  CUT_SHORT_EVENTS,
  EMITTERS,
  FAILURE_RECEIVERS,
  UPGRADE_EVENTS,
} from "../../../../../rules/analysis/knowledge/facts/platform/emitters.ts";
import {
  CHILD_OUTPUT,
  CHILD_STATUS,
  MESSAGE_STATUS,
  RESPONSE_BODY,
  RESPONSE_STATUS,
  STATUS_APIS,
} from "../../../../../rules/analysis/knowledge/facts/platform/statuses.ts";

const require = createRequire(import.meta.url);
const host = "127.0.0.1";
const missing = path.join(import.meta.dirname, "missing", "file");

const ignore = () => undefined;
const hangsUp = net.createServer((socket) => socket.on("error", ignore).once("data", () => socket.resetAndDestroy()));
const notFound = http.createServer((request, response) => response.writeHead(404).end("nothing here"));
const servers = [hangsUp, notFound];
beforeAll(() => Promise.all(servers.map((server) => once(server.listen(0, host), "listening"))));
afterAll(() => servers.forEach((server) => server.close()));

const nodeExportsOf = (table) =>
  table.flatMap(({ modules, names }) =>
    modules
      .filter((module) => builtinModules.includes(module))
      .flatMap((module) => names.map((name) => [module, name])),
  );

/** Makes an emitter, in a way that has to fail. */
function failing(module, name) {
  const make = require(`node:${module}`)[name];
  const { port } = hangsUp.address();
  if (name === "connect().request") return http2.connect(`http://${host}:${port}`).on("error", ignore).request();
  if (module === "child_process") return name === "fork" ? make(missing, { execPath: missing }) : make(missing);
  if (module === "worker_threads") return new make("throw new Error('failed')", { eval: true });
  if (module === "fs") return make(missing);
  if (module === "zlib") return make().end(Buffer.alloc(64, 255));
  if (module === "dgram") {
    const first = make("udp4").bind(0, host).unref();
    const second = make("udp4").unref();
    first.on("listening", () => second.bind(first.address().port, host));
    return second;
  }
  if (/Server$/.test(name)) return make().listen(port, host);
  if (module === "http2") return make(`http://${host}:${port}`);
  const made = make({ host, port });
  if (module === "net") made.write("hello");
  else if (name === "request") made.end();
  return made;
}

it.each(nodeExportsOf(EMITTERS.filter(({ isWatched }) => !isWatched)))(
  "%s.%s emits `error`, and comes with no listener for it",
  async (module, name) => {
    const emitter = failing(module, name);
    // A TLS socket has a listener of its own, which passes the error on to this same event.
    if (module !== "tls") expect(emitter.listenerCount("error")).toBe(0);
    const [error] = await once(emitter, "error");
    expect(error).toBeInstanceOf(Error);
  },
);

it("`execFile` listens to its child, but not to the child's `stdin`", async () => {
  const child = execFile(process.execPath, ["-e", ""]);
  expect([child.listenerCount("error"), child.stdin.listenerCount("error")]).toEqual([1, 0]);
  const [error] = await once(child.stdin.end(Buffer.alloc(2 ** 22)), "error");
  expect(error.syscall).toBe("write");
});

it.each([...UPGRADE_EVENTS])("the socket of `%s` has no listener", async (event) => {
  const options = event === "connect" ? { method: "CONNECT" } : { headers: { connection: "upgrade", upgrade: "echo" } };
  http
    .request({ host, port: notFound.address().port, ...options })
    .on("error", ignore)
    .end();
  const [, socket] = await once(notFound, event);
  expect(socket.listenerCount("error")).toBe(0);
  socket.destroy();
});

it("a response that is cut short fires no `end`, and no `error` on its request", async () => {
  const server = http.createServer((request, response) => response.write("half", () => response.destroy()));
  await once(server.listen(0, host), "listening");
  const fired = [];
  const request = http.get({ host, port: server.address().port }).on("error", () => fired.push("request"));
  const [response] = await once(request, "response");
  for (const event of ["end", ...CUT_SHORT_EVENTS]) response.on(event, () => fired.push(event));
  await new Promise((resolve) => response.resume().on("close", resolve));
  server.close();
  expect(new Set(fired)).toEqual(CUT_SHORT_EVENTS);
});

it("a chaining method returns its emitter", () => {
  const argumentsOf = { setEncoding: ["utf8"], setTimeout: [0], setMaxListeners: [1], listen: [0, host], end: [] };
  for (const name of CHAINING_METHODS) {
    const emitter = name === "listen" ? net.createServer() : new net.Socket().on("error", ignore);
    const given = name === "connect" ? [notFound.address().port, host] : (argumentsOf[name] ?? ["close", () => {}]);
    expect(emitter[name](...given), name).toBe(emitter);
    if (name === "listen") emitter.on("listening", () => emitter.close());
    else emitter.destroy();
  }
});

it("the methods that receive a failure are a stream's", () => {
  expect([...FAILURE_RECEIVERS].filter((name) => !(name in Readable.prototype))).toEqual(["onerror"]);
});

it.each(nodeExportsOf(STATUS_APIS))("%s.%s exists", (module, name) => {
  expect(require(`node:${module}`)[name]).toBeTypeOf("function");
});

it("a 404 is only a status", async () => {
  const url = `http://${host}:${notFound.address().port}`;
  const response = await fetch(url, { headers: { connection: "close" } });
  expect([response.ok, await response.text()]).toEqual([false, "nothing here"]);
  // node-fetch has `buffer`, and Node 20 may lack `bytes`.
  const absent = [...RESPONSE_STATUS, ...RESPONSE_BODY].filter((name) => !(name in response) && name !== "bytes");
  expect(absent).toEqual(["buffer"]);

  const [message] = await once(http.get(url, { agent: false }), "response");
  expect(message.resume().statusCode).toBe(404);
  expect([...MESSAGE_STATUS].filter((name) => !(name in message))).toEqual([]);
});

it("a failed command is only a status", async () => {
  const result = spawnSync(missing);
  expect(result.error.code).toBe("ENOENT");
  const child = spawn(process.execPath, ["-e", "process.exit(3)"]);
  expect(await once(child, "close")).toEqual([3, null]);
  expect([...CHILD_STATUS, ...CHILD_OUTPUT].filter((name) => !(name in result) && !(name in child))).toEqual([]);
});
