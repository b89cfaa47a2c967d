import { expect, it } from "vitest";
import noHangingPromise from "../../rules/no-hanging-promise.ts";
import plugin from "../../src/index.ts";
import { cases, lint, ruleTester, RUNTIME, suggestions, TYPED, TYPESCRIPT } from "./harness.ts";

const rule = "no-hanging-promise";
const HARMFUL = { options: { report: "harmful" } };
const inExecutor = (body) => `const wait = () => new Promise((resolve, reject) => { ${body} });`;
const inAsyncExecutor = (body) => `const wait = () => new Promise(async (resolve, reject) => { ${body} });`;
const withoutReject = (body) => `const wait = () => new Promise((resolve) => { ${body} });`;

cases(
  rule,
  "a throw in a later callback",
  [
    "door.open((err) => { if (err) «throw err;» resolve(); });",
    "door.open(function (key) { if (!key) «throw new Error('locked');» resolve(key); });",
    "setTimeout(() => { if (late) «throw new Error('late');» resolve(); });",
    "line.on('reply', (reply) => { if (!reply) «throw new Error('empty');» resolve(reply); });",
    "image.onerror = () => { if (fatal) «throw new Error('broken');» resolve(null); };",
    "function opened(key) { if (!key) «throw new Error('locked');» resolve(key); } door.open(opened);",
    "door.open((key) => { try { resolve(use(key)); } catch (e) { note(e); «throw e;» } });",
    "door.open((key) => { key.parts.forEach((part) => use(part)); if (worn) «throw new Error('worn');» resolve(); });",
    "door.open((err) => { if (err) return reject(err); resolve(); });",
    "door.open((key) => { try { if (!key) throw new Error('locked'); resolve(key); } catch (e) { reject(e); } });",
  ].map(inExecutor),
  HARMFUL,
);

cases(
  rule,
  "a throw that does reject, or comes too late to matter",
  [
    "if (!door) throw new Error('no door'); resolve();",
    "keys.forEach((key) => { if (!key) throw new Error('lost'); resolve(key); });",
    "(() => { if (!door) throw new Error('no door'); resolve(); })();",
    "function check() { if (!door) throw new Error('no door'); resolve(); } check();",
    "each(keys, (key) => { if (!key) throw new Error('lost'); }); resolve();",
    "door.open().then((key) => { if (!key) throw new Error('locked'); resolve(key); }).catch(reject);",
    "door.open((key) => { resolve(key); throw new Error('after'); });",
    "door.open((err) => { if (err) { reject(err); throw err; } resolve(); });",
    "queue.add(() => { if (full) throw new Error('full'); resolve(); }).catch(reject);",
  ].map(inExecutor),
);

cases(
  rule,
  "an async executor",
  [
    "resolve(«await door.open()»);",
    "const key = «await findKey()»; await door.open(key); resolve();",
    "await findKey(); if (worn) «throw new Error('worn');» resolve();",
    "for await (const key of «keys()») use(key); resolve();",
    "try { resolve(await door.open()); } catch (e) { note(e); «throw e;» }",
    "try { resolve(await door.open()); } catch (e) { reject(e); }",
    "resolve(await door.open().catch(reject));",
    "await sleep(5); resolve();",
    "await new Promise((done) => setTimeout(done, 5)); resolve();",
    "await Promise.allSettled(jobs).then(use); resolve();",
    "resolve(); await door.close();",
  ].map(inAsyncExecutor),
  HARMFUL,
);

cases(
  rule,
  "an async callback",
  [
    "retry.attempt(async () => { resolve(«await door.open()»); });",
    "setTimeout(async () => { «await door.open()»; resolve(); });",
    "doors.forEach(async (door) => { «await door.open()»; if (--left === 0) resolve(); });",
    "(async () => { «await door.open()»; resolve(); })();",
    "const poll = async () => { if («await door.isOpen()») resolve(); else setTimeout(poll); }; poll();",
    "(async () => { await door.open(); resolve(); })().catch(reject);",
    "const poll = async () => { await door.open(); resolve(); }; poll().catch(reject);",
    "limit(async () => { resolve(await door.open()); }).catch(reject);",
    "setTimeout(async () => { try { resolve(await door.open()); } catch (e) { reject(e); } });",
  ].map(inExecutor),
  HARMFUL,
);

cases(
  rule,
  "data that is parsed in a later callback",
  [
    "reply.on('end', () => resolve(«JSON.parse(body)»));",
    "reply.on('end', () => { try { resolve(JSON.parse(body)); } catch (e) { reject(e); } });",
    "resolve(JSON.parse(body));",
    "reply.on('end', () => resolve(Date.parse(body)));",
  ].map(inExecutor),
  HARMFUL,
);

cases(
  rule,
  "an inner chain",
  [
    "door.open().«then»(resolve);",
    "door.open().then(use).«then»(() => resolve());",
    "return door.open().«then»(resolve);",
    "door.open().then(resolve).«finally»(tidy);",
    "setTimeout(() => door.open().«then»(resolve));",
    "door.open().then(resolve, reject);",
    "door.open().then(resolve).catch(reject);",
    "door.open().catch(reject).then(resolve);",
    "door.open().then(() => door.enter().then(resolve)).catch(reject);",
    "const entered = door.open().then(resolve); entered.catch(reject);",
    "sleep(5).then(resolve);",
    "// This thenable never rejects.\ndoor.open().then(resolve);",
    "Promise.resolve().then(resolve);",
    "ready.then(resolve);",
  ].map(inExecutor),
  HARMFUL,
);

cases(rule, "a concise executor, and other names", [
  "const wait = () => new Promise((done) => door.open().«then»(done));",
  "const wait = () => new Promise((ok, no) => door.open((err) => { if (err) «throw err;» ok(); }));",
  "const wait = () => new Promise((...settlers) => door.open(...settlers));",
  "const wait = () => new Promise(start);",
  "const wait = () => new Promise(() => {});",
  "const wait = () => new Task((resolve) => { door.open((err) => { if (err) throw err; resolve(); }); });",
]);

cases(
  rule,
  "a handler that settles nothing",
  [
    inExecutor("door.open().then(resolve).catch(«(error) =>» reject);"),
    ...[
      "door.open().then(resolve).catch(«(error) =>» console.error(error));",
      "door.open().then(resolve, «(error) =>» { this.logger.warn(error); });",
      "try { resolve(door.open()); } «catch (error)» { console.error(error); }",
      "door.open(«(err, key) =>» { if (err) return console.error(err); resolve(key); });",
      "door.open(«(err, key) =>» { if (err) { log.error(err); } else { resolve(key); } });",
      "door.open((err, key) => { if (err) console.error(err); resolve(key); });",
      "door.open().then(resolve).catch((error) => { console.error(error); resolve(null); });",
      "door.open().then(resolve).catch((error) => { console.error(error); process.exit(1); });",
      "door.open().then(resolve).catch((error) => retryLater(error));",
      "setTimeout(resolve, 500); door.open().then(resolve).catch((error) => console.error(error));",
    ].map(withoutReject),
  ],
  HARMFUL,
);

cases(
  rule,
  "waiting for success alone",
  [
    "«image.onload» = resolve;",
    "«image.addEventListener»('load', () => resolve(image));",
    "«request.onsuccess» = () => resolve(request.result);",
    "const script = document.createElement('script'); «script.onload» = resolve;",
    "image.onload = resolve; image.onerror = () => resolve(null);",
    "image.addEventListener('load', resolve); image.addEventListener('error', resolve);",
    "image.addEventListener('load', resolve); image.addEventListener(failureEvent, resolve);",
    "image.onload = resolve; setTimeout(resolve, 500);",
    "window.addEventListener('load', resolve);",
    "addEventListener('load', resolve);",
    "this.iframe.onload = resolve;",
    "const preview = document.createElement('iframe'); preview.onload = resolve;",
    "button.onclick = resolve;",
  ].map(withoutReject),
  HARMFUL,
);

cases(
  rule,
  "an event that a failure does not fire",
  [
    "http.get(url, (reply) => { «reply.resume().on»('end', resolve); }).on('error', reject);",
    "http.get(url, (reply) => { if (reply.statusCode === 200) «reply.pipe»(out).on('finish', resolve); }).on('error', reject);",
    "http.get(url, (reply) => { reply.resume().on('end', resolve).on('error', reject); }).on('error', reject);",
    "http.get(url, (reply) => { reply.resume().on('end', resolve); }).on('error', reject); setTimeout(reject, 500);",
    "http.get(url, (reply) => { reply.resume().on('end', finish); resolve(); }).on('error', reject);",
    "const child = spawn(tool); «child.on»('error', console.error); child.on('exit', resolve);",
    "const child = spawn(tool); «child.on»('error', (error) => console.error(error)); child.on('exit', (code) => (code ? reject(failed) : resolve()));",
    "const child = spawn(tool); child.on('error', console.error); child.on('close', resolve);",
    "const child = spawn(tool); child.on('error', reject); child.on('exit', resolve);",
  ].map(inExecutor),
  { ...HARMFUL, prefix: "import http from 'node:http'; import { spawn } from 'node:child_process';\n" },
);

const BORROWED = "const drain = (stream) => new Promise((resolve) => «stream.on»('end', resolve));";
cases(rule, "a stream that is handed in, in all", [BORROWED]);
cases(rule, "a stream that is handed in, in harmful", [BORROWED.replace(/[«»]/g, "")], HARMFUL);

cases(rule, "a listener for errors that is added outside the executor", [
  "function wait(image) { image.onerror = showBroken; return new Promise((resolve) => { image.onload = resolve; }); }",
]);

const MOSTLY_GUARDED = "await findKey(); try { resolve(await door.open()); } catch (e) { reject(e); }";
cases(rule, "a stray await, in all", [inAsyncExecutor(MOSTLY_GUARDED.replace("await findKey()", "«$&»"))]);
cases(rule, "a stray await, in harmful", [inAsyncExecutor(MOSTLY_GUARDED)], HARMFUL);

cases(
  rule,
  "the runtime",
  [
    "setTimeout(withCatchAsync(async () => { resolve(await door.open()); }, reject));",
    "door.open(withCatch((err) => { if (err) throw err; resolve(); }, reject));",
    "setTimeout(async () => { await attemptAsync(async () => resolve(await door.open()), reject); });",
  ].map(inExecutor),
  { prefix: RUNTIME },
);

cases(rule, "casts", [inExecutor("(door.open() as Promise<void>).«then»(resolve);")], TYPESCRIPT);

cases(
  rule,
  "with types",
  [
    `function check(key) { if (!key) throw new RangeError('no key'); } ${inExecutor("setTimeout(«() =>» { check(key); resolve(1); });")}`,
    `function check(key) { return !key; } ${inExecutor("setTimeout(() => { check(key); resolve(1); });")}`,
    `declare const door: { open(): number }; ${inAsyncExecutor("resolve(await door.open());")}`,
  ],
  TYPED,
);

it("leaves tests to the runner's timeout in recommended, and not in strict", () => {
  const code = withoutReject("door.open().then(resolve);");
  const rulesOf = (preset) => lint(code, plugin.configs[preset], "js", "door.test.js").map(({ ruleId }) => ruleId);
  expect(rulesOf("recommended")).toEqual([]);
  expect(rulesOf("strict")).toEqual(["exception-hygiene/no-hanging-promise"]);
});

const both = (pair) => pair.map(inExecutor);

ruleTester.run(rule, noHangingPromise, {
  valid: [],
  invalid: [
    ...suggestions("thrown", "reject", [
      both([
        "open((err) => { if (err) throw err; resolve(); });",
        "open((err) => { if (err) return reject(err); resolve(); });",
      ]),
      both(["open((a) => { if (a) throw(a)\nresolve() })", "open((a) => { if (a) return reject((a))\nresolve() })"]),
      [
        "new Promise(done => open((err) => { if (err) throw err; done(); }));",
        "new Promise((done, reject) => open((err) => { if (err) return reject(err); done(); }));",
      ],
      [
        "new Promise((ok, no) => open((err) => { if (err) throw err; ok(); }));",
        "new Promise((ok, no) => open((err) => { if (err) return no(err); ok(); }));",
      ],
      [inExecutor("open((err, reject) => { if (err) throw err; resolve(); });"), null],
      [inExecutor("open((err) => { if (err) throw /* why */ err; resolve(); });"), null],
    ]),
    ...suggestions("chain", "catch", [
      both(["open().then(resolve);", "open().then(resolve).catch(reject);"]),
      ["new Promise((done) => open().then(done));", "new Promise((done, reject) => open().then(done).catch(reject));"],
      ["function run(reject) { return new Promise((done) => open().then(done)); }", null],
    ]),
    ...suggestions("awaited", "", [[inAsyncExecutor("resolve(await open());"), null]]),
    ...suggestions("call", "", [[inExecutor("read((text) => resolve(JSON.parse(text)));"), null]]),
    ...suggestions("handler", "", [[inExecutor("open().then(resolve, (error) => reject);"), null]]),
    ...suggestions("event", "", [[withoutReject("image.onload = resolve;"), null]]),
  ],
});

cases(
  rule,
  "the end of a stream, and the start of a connection",
  [
    withoutReject("«body.on»('end', resolve);"),
    withoutReject("«link.once»('connect', () => resolve(link));"),
    withoutReject("«link.onopen» = resolve;"),
    withoutReject("body.on('end', resolve).on('error', resolve);"),
    withoutReject("body.on('end', resolve); body.on('close', resolve);"),
    withoutReject("res.once('finish', resolve);"),
    inExecutor("body.on('end', resolve); body.on('error', reject);"),
  ],
  HARMFUL,
);

cases(rule, "a global listener for errors", [
  withoutReject("image.onload = resolve; addEventListener('error', finish, true);"),
]);
