import { describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";
import noSwallowedError from "../../rules/no-swallowed-error.ts";
import { cases, lint, ruleTester, RUNTIME, suggestions, TYPESCRIPT } from "./harness.ts";

const rule = "no-swallowed-error";
const inCatch = (head) => (body) => `async function run() { for (;;) try { await load(); } ${head} { ${body} } }`;

cases(
  rule,
  "paths that drop the error",
  [
    "return [];",
    "return undefined;",
    "console.error('failed');",
    "void e;",
    "e;",
    "const copy = e;",
    "const { message } = e; retry();",
    "const wrapped = new Error('failed', { cause: e });",
    "const error = toError(e); continue;",
    "e = null;",
    "if (e instanceof Fatal) throw e;",
    "if (e instanceof Error) report(e);",
    "if (e.code === 'EPERM') throw e;",
    "if (e.code === 'ENOENT') return null;",
    "if (e) return null;",
    "if (e instanceof Error) throw e; return null;",
    "if (e instanceof Error) return null; return 1;",
    "if (verbose) report(e);",
    "if (user.firstName) report(e);",
    "if (betaEnabled) report(e);",
    "createError(e);",
    "if (loud) report(e); else if (e instanceof Error) return e.message;",
    "e.toString();",
    "if (e.response?.status >= 500) throw e;",
    "if (e.message.indexOf('fatal') >= 0) throw e;",
    "const isFatal = e.code === 'A' || e.code === 'B'; if (isFatal) throw e;",
    "const isFatal = e.fatal || isFatal; if (offline) throw e;",
    "if (!(e instanceof Error)) return; show(e.message);",
    "if (typeof e === 'string') show(e); else show('failed');",
    "if (e instanceof Error && verbose) show(e.message); else show('failed');",
    "verbose && report(e);",
    "if (extended) report(e);",
    "if (offline) return; throw e;",
    "if (offline) break; throw e;",
    "if (offline || e.code === 'ENOENT') return; throw e;",
    "switch (e.code) { case 'EPERM': throw e; }",
    "switch (mode) { case 'lax': break; default: throw e; }",
    "out: { if (offline) break out; throw e; }",
    "items.forEach((e) => report(e));",
    "if (fatal) {\n// The caller has to know.\nthrow e; }",
    "// TODO report\nreturn null;",
  ].map(inCatch("«catch (e)»")),
);

cases(
  rule,
  "paths that deal with it",
  [
    "throw e;",
    "report(e);",
    "logger?.error(`failed: ${e.message}`);",
    "return { ok: false, e };",
    "failures.push(String(e));",
    "lastError = e;",
    "this.state.error = e.message;",
    "const { message } = e; report(message);",
    "const error = toError(e); report(error);",
    "let error; error = e; throw error;",
    "const id = report(e);",
    "queueMicrotask(() => { throw e; });",
    "for (const listener of listeners) listener(e);",
    "try { report(e); } catch { /* The log is down too. */ }",
    "throw new Error('failed');",
    "return Promise.reject(new Error('failed'));",
    "assert.fail('unreachable');",
    "if (e.code !== 'ENOENT') throw e;",
    "if (e?.code === 'ENOENT' || e?.code === 'ENOTDIR') return null; throw e;",
    "if (!(e instanceof Missing)) throw e;",
    "if (!isAbortError(e)) report(e);",
    "if (e instanceof Error && e.name === 'AbortError') return; throw e;",
    "if (['A', 'B'].includes(e.code)) return; throw e;",
    "if (e.message.indexOf('gone') === -1) throw e;",
    "if (e.status < 500) return; throw e;",
    "if (e.message.indexOf('gone') < 0) throw e;",
    "if (e.code in IGNORED) return; throw e;",
    "const isGone = e.code === 'A' || e.code === 'B'; if (!isGone) throw e;",
    "await e.retry();",
    "e.errors?.forEach(log);",
    "e.dump?.();",
    "Logger.LogError('load', e);",
    "NotifyError(e.message);",
    "test.isNull(e);",
    "e.message.should.match(/gone/);",
    "if (!(e instanceof Error)) { show('failed'); return; } show(e.message);",
    "e instanceof Error ? show(e.message) : show('failed');",
    "if (isError(e) && e.message) show(e.message); else show('failed');",
    "if (e && typeof e === 'object' && 'message' in e) show(e.message); else show('failed');",
    "if (id === latest.current) show(e);",
    "if (!response.headersSent) next(e);",
    "if (this.traceEnabled) this.trace(e.message);",
    "if (log.isDebugEnabled()) log.debug(e);",
    "const { code } = e; if (code === 'ENOENT') return; throw e;",
    "const isMissing = e.code === 'ENOENT'; if (!isMissing) throw e;",
    "switch (e.code) { case 'A': case 'B': break; default: throw e; }",
    "switch (true) { case e instanceof Missing: return; default: throw e; }",
    "e instanceof Missing ? skip() : report(e);",
    "if (onError) onError(e);",
    "if (e instanceof Error) show(e.message); else show('failed');",
    "if (e instanceof Error) return e.message; return 'failed';",
    "if (--left === 0) throw e;",
    "if (typeof onError === 'function') onError(e);",
    "if (this.logger) this.logger.warn(e);",
    "if (signal.aborted) return; throw e;",
    "if (!firstError) firstError = e;",
    "if (attempt === 3) throw e; await sleep();",
    "if (++i > 3) throw e;",
    "// The page works without it.\nreturn null;",
  ].map(inCatch("catch (e)")),
);

cases(
  rule,
  "casts",
  ["report((e as Error).message);", "const error = <Error>e; throw error;"].map(inCatch("catch (e)")),
  TYPESCRIPT,
);

cases(rule, "state that says whether the error still matters", [
  "let live = true; load().catch((e) => { if (live) show(e); }); onLeave(() => { live = false; });",
  "let called = false; socket.on('error', (e) => { if (called) return; called = true; finish(e); });",
  "for (let k = 0; k < 3; k++) try { load(); } catch (e) { if (k === 2) throw e; }",
  "for (const wait of waits) try { load(); } catch (e) { if (wait === waits.at(-1)) throw e; }",
  "function run(more) { try { load(); } catch (e) { if (more > 0) return run(more - 1); throw e; } }",
  "function run(size) { try { load(); } «catch (e)» { if (size > 0) return; throw e; } }",
  "for (const name of names) try { load(); } «catch (e)» { if (name === 'main') throw e; }",
  "const loud = false; load().catch(«(e) =>» { if (loud) show(e); });",
]);

cases(rule, "other handlers", [
  "let first; load().catch((e) => { if (!first) first = e; });",
  "load().catch((e) => { if (callback) { const once = callback; callback = null; once(e); } });",
  "try { load(); } «catch» { reset(); }",
  "try { load(); } catch ({ message }) { report(message); }",
  "load().catch(«() =>» null);",
  "load().catch(«() =>» ({}));",
  "load().catch(«(e) =>» void e);",
  "const outcome = load().catch((e) => e);",
  "load().catch((...all) => report(...all));",
  "load().catch(function () { report.apply(null, arguments); });",
  "load().catch(console.error);",
  "load().catch(Missing, () => null);",
  "load().then(show, «() =>» reset());",
  "const fallBack = () => []; a().catch(«fallBack»); b().catch(fallBack);",
  "socket.on('error', «() =>» reconnect());",
  "image.addEventListener('error', () => showPlaceholder());",
  "import { z } from 'zod'; z.number().catch(() => 0);",
  "field.catch(0);",
  "field.catch((ctx) => 0);",
]);

cases(rule, "error-first callbacks", [
  "read(file, «(err, text) =>» show(text));",
  "read(file, «(err, text) =>» { if (err) return; show(text); });",
  "read(file, «(err, text) =>» { if (!err) show(text); });",
  "read(file, «(err, text) =>» {\n// Show it.\nshow(text); });",
  "function onRead(error, text) { show(text); } read(file, «onRead»);",
  "import { readFile } from 'fs'; readFile(file, «(_, text) =>» show(text));",
  "read(file, (err, text) => { if (err) return done(err); show(text); });",
  "read(file, (err, text) => { if (err != null) throw err; show(text); });",
  "read(file, (err, text) => { if (!err) return show(text); report(err); });",
  "read(file, (err, text) => (err ? reject(err) : resolve(text)));",
  "read(file, (err, text) => { if (err && err.code !== 'ENOENT') throw err; show(text); });",
  "read(file, (err, text) => { if (err) return; // It is made later.\nshow(text); });",
  "read(file, (err) => done(err));",
  "read(file, (err) => process.exit(err ? 1 : 0));",
  "read(file, «(err, text) =>» { if (!err && text) show(text); });",
  "read(file, (err, text) => (text !== undefined ? resolve(text) : reject(err)));",
  "errors.map((error, index) => index);",
  "assert.throws(run, (error) => true);",
  "setError((error) => null);",
  "app.use((err, request, response, next) => response.end());",
]);

const probes = [
  "try { page = new URL(text).searchParams.get('page'); } «catch» { page = null; }",
  "try { label = String(value); } «catch» { label = '?'; }",
  "try { shown = format(text); } «catch» { shown = text; }",
  "fs.readdir(folder, «(err, names) =>» { if (err || !names) return next(); show(names); });",
  "try { user = await verify(token); } «catch» { response.sendStatus(401); }",
  "try { await warm(); } «catch» { log('No cache, skipping'); }",
  "function add() { out.once('error', «() =>» drop(out)); out.once('close', () => drop(out)); }",
  "try { value = JSON.parse(text); } «catch» { value = null; }",
  "try { host = new URL(text.trim()).host; } «catch» { host = ''; }",
  "try { size = fs.statSync(path.join(a, b)).size; } «catch» { size = 0; }",
  "import { statSync as look } from 'fs'; try { info = look(file); } «catch» { info = null; }",
  "try { color = require('chalk'); } «catch» { color = plain; }",
  "try { color = await import('chalk'); } «catch» { color = plain; }",
  "try { href = new URL(fill(text), base).href; } «catch» { href = ''; }",
  "try { list = parseSrcset(text); } «catch» { list = []; }",
  "try { origin = top.location.origin; } «catch» { origin = ''; }",
  "fs.stat(file).catch(«() =>» null);",
  "fs.stat(file, «(err, info) =>» show(err ? null : info));",
];
cases(
  rule,
  "probes",
  probes.map((code) => code.replace(/[«»]/g, "")),
);
cases(rule, "allowProbes: false", probes, { options: { allowProbes: false } });

cases(rule, "more than a probe", [
  "try { value = processPayment(JSON.parse(text)); } «catch» { value = null; }",
  "try { value = api.post(url, JSON.stringify(body)); } «catch» { value = null; }",
  "try { value = api.get(new URL(text)); } «catch» { value = null; }",
  "try { value = db.users.create({ id: parseInt(text) }); } «catch» { value = null; }",
  "try { value = require('./app').start(); } «catch» { value = null; }",
  "try { value = charge(order); } «catch» { value = order; }",
  "try { await warm(); } «catch» { if (cold) log('skipping'); }",
  "function add() { out.once('error', «() =>» drop(out)); out.once('close', () => finish()); }",
  "try { value = JSON.parse(await getText()); } «catch» { value = null; }",
  "try { save(JSON.parse(text)); } «catch» { reset(); }",
  "try { value = JSON.parse(fs.readFileSync(file)); } «catch» { value = null; }",
  "try { value = await parseFile(file); } «catch» { value = null; }",
  "try { value = await pending; } «catch» { value = null; }",
  "try { value = getUser(); } «catch» { value = null; }",
  "getText().then((text) => JSON.parse(text)).catch(«() =>» null);",
]);

cases(rule, "the probes option", ["try { value = this.yaml.load(text); } catch { value = null; }"], {
  options: { probes: ["yaml.load"] },
});

cases(rule, "predicates", [
  "function works() { try { connect(); return true; } catch { return false; } }",
  "function works() { try { connect(); } catch { return false; } return true; }",
  "try { connect(); } catch { failed = true; }",
  "connect().then(() => true, () => false);",
  "function user() { try { return loadUser(); } «catch» { return false; } }",
]);

cases(rule, "allowReason: false", ["try { load(); } «catch» { /* It is optional. */ reset(); }"], {
  options: { allowReason: false },
});

cases(rule, "Promise.allSettled", [
  "await «Promise.allSettled»(jobs.map(run));",
  "void «Promise.allSettled»(jobs);",
  "«Promise.allSettled»(jobs).then(() => finish());",
  "const all = await «Promise.allSettled»(jobs); show(all.filter((r) => r.status === 'fulfilled').map((r) => r.value));",
  "for (const r of await «Promise.allSettled»(jobs)) if (r.status === 'fulfilled') show(r.value);",
  "const [a, b] = await «Promise.allSettled»(jobs); show(a.status === 'fulfilled' ? a.value : b.value);",
  "for (const r of await Promise.allSettled(jobs)) if (r.status === 'rejected') report(r.reason);",
  "(await Promise.allSettled(jobs)).forEach(({ reason }) => report(reason));",
  "const all = await Promise.allSettled(jobs); summarise(all);",
  "export const all = await Promise.allSettled(jobs);",
  "const run = () => Promise.allSettled(jobs);",
  "await Promise.allSettled([...this.pending]);",
  "await Promise.allSettled(jobs); // Each job logs for itself.",
]);

cases(
  rule,
  "the runtime",
  [
    "withFallback(load, «null»);",
    "withFallback(load, «undefined»);",
    "withFallbackAsync(async () => await load(), «[]»);",
    "withCatch(load, «(error, id) =>» skip(id));",
    "const value = attempt(() => load(), «() =>» undefined);",
    "withFallback(JSON.parse, null);",
    "withFallback((text) => JSON.parse(text), null);",
    "withFallback((id) => { connect(id); return true; }, false);",
    "withFallback(load, null /* The page works without it. */);",
    "withCatch(load, (error, id) => report(id, error));",
    "withCatch(load, only(Missing, () => null));",
    "withRethrow(load, () => new Error('failed'));",
  ],
  { prefix: RUNTIME },
);

cases(rule, "a use that reaches nobody", [
  "const user = load().catch(«(e) =>» { Promise.reject(e); });",
  "const user = load().catch(async (e) => { await Promise.reject(e); });",
  "load().catch(«(e) =>» e);",
  "out.on('error', «(e) =>» { return e; });",
  "rows.forEach((row) => { try { insert(row); } «catch (e)» { return e; } });",
  "rows.map((row) => { try { insert(row); } catch (e) { return e; } });",
  "rows.forEach((row) => { try { insert(row); } catch (e) { return report(e); } });",
  "import { rename } from 'node:fs'; rename(a, b, «(err) =>» { if (err) return err; done(); });",
  "const outcome = step(a, (err) => { if (err) return err; return finish(); });",
  "import { unstable_rethrow as pass } from 'next/navigation'; try { run(); } «catch (e)» { pass(e); }",
  "import { unstable_rethrow } from 'next/navigation'; try { run(); } catch (e) { unstable_rethrow(e); report(e); }",
]);

cases(
  rule,
  "a Result that nothing reads",
  [
    "«resultOf»(() => save());",
    "await «resultOfAsync»(() => save());",
    "const trySave = withResult(save); «trySave»(row);",
    "const outcome = resultOf(() => save());",
    "void resultOf(() => save());",
    "resultOf(() => save()); // The next run saves it again.",
  ],
  { prefix: "import { resultOf, resultOfAsync, withResult } from 'exception-hygiene-runtime';\n" },
);

cases(rule, "an error that is kept elsewhere", [
  "video.on('error', () => { report(video.error); });",
  "video.on('error', «() =>» { video.error = true; });",
  "video.on('error', «() =>» { report(other.error); });",
  "const firstError = job.failure; run().catch(«(e) =>» { if (!firstError) throw e; });",
  "const firstError = job.failure; await run().catch((e) => { if (!firstError) throw e; }); if (firstError) throw firstError;",
]);

describe("the message says which path drops the error", () => {
  it.each([
    ["if (e.status === 409) show(e);", "When `e.status === 409` is false, "],
    ["if (a) show(e); else if (b && c) show(e);", "When `b && c` is false, "],
    ["if (offline) return; show(e);", "When `offline` is true, "],
    ["verbose && show(e);", "When `verbose` is false, "],
    [
      "if (theFirstLongCondition && theSecondLongCondition) show(e);",
      "When `theFirstLongCondition && theSec…` is false, ",
    ],
    ["switch (mode) {\ncase 1: return;\ndefault: show(e); }", "On the path that ends on line 2, "],
  ])("%s", (handler, opening) => {
    const [{ message }] = lint(`function f() { try { run(); } catch (e) { ${handler} } }`, plugin.configs.strict);
    expect(message.slice(0, opening.length)).toBe(opening);
  });
});

ruleTester.run(rule, noSwallowedError, {
  valid: [],
  invalid: [
    ...suggestions("unused", "addToLog", [
      ["try { a(); } catch (e) { log.error('No'); }", "try { a(); } catch (e) { log.error('No', e); }"],
      [
        "try { a() } catch { console.warn('No'); process.exit(1) }",
        "try { a() } catch (error) { console.warn('No', error); process.exit(1) }",
      ],
      ["a().catch(() => log.warn({ id }, 'No'));", "a().catch((error) => log.warn({ id, err: error }, 'No'));"],
      ["a().catch(() => log.warn('No', { id }));", "a().catch((error) => log.warn('No', { id, error }));"],
    ]),
    ...suggestions("unused", "log", [
      ["try { a(); } catch (e) { reset(); }", "try { a(); } catch (e) { console.error(e); reset(); }"],
      ["try { a(); } catch { show(error); }", "try { a(); } catch (cause) { console.error(cause); show(error); }"],
      [
        "try { a() } catch {\r\n\treset()\r\n}",
        "try { a() } catch (error) {\r\n\tconsole.error(error)\r\n\treset()\r\n}",
      ],
      ["try { a() } catch (e) {\n  [b] = c\n}", "try { a() } catch (e) {\n  console.error(e);\n  [b] = c\n}"],
      ["store.clear((err) => { done(); });", "store.clear((err) => { if (err) console.error(err); done(); });"],
      ["function f() { reset(); } a().catch(f);", null],
      ["const console = {}; try { a(); } catch { reset(); }", null],
      ["it('fails', () => { try { a(); } catch { reset(); } });", null],
    ]),
    ...suggestions("somePath", "rethrow", [
      [
        "try { a(); } catch (e) { if (e.code === 1) show(e); }",
        "try { a(); } catch (e) { if (e.code === 1) show(e); else throw e; }",
      ],
      [
        "try { a() } catch (e) {\n  if (e.code === 1) show(e)\n}",
        "try { a() } catch (e) {\n  if (e.code === 1) show(e)\n  else throw e\n}",
      ],
      [
        "try { a(); } catch (e) {\n  if (e.code === 1) {\n    show(e);\n  }\n}",
        "try { a(); } catch (e) {\n  if (e.code === 1) {\n    show(e);\n  } else {\n    throw e;\n  }\n}",
      ],
      ["try { a(); } catch (e) { if (e.code === 1) throw e; }", null],
      ["a().catch((e) => { if (e.code === 1) show(e); });", null],
      ["a.on('error', (e) => { if (e.code === 1) show(e); });", null],
    ]),
    ...suggestions("unreturnedRejection", "return", [
      ["f(a().catch((e) => { Promise.reject(e); }));", "f(a().catch((e) => { return Promise.reject(e); }));"],
    ]),
  ],
});
