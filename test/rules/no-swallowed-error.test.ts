import noSwallowedError from "../../rules/no-swallowed-error.ts";
import { cases, ruleTester, RUNTIME, suggestions, TYPESCRIPT } from "./harness.ts";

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
    "if (e.status >= 500) throw e;",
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

cases(rule, "other handlers", [
  "let first; load().catch((e) => { if (!first) first = e; });",
  "load().catch((e) => { if (callback) { const once = callback; callback = null; once(e); } });",
  "try { load(); } «catch» { reset(); }",
  "try { load(); } catch ({ message }) { report(message); }",
  "load().catch(«() =>» null);",
  "load().catch(«() =>» ({}));",
  "load().catch(«(e) =>» void e);",
  "load().catch((e) => e);",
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
  "read(file, (err, text) => (text !== undefined ? resolve(text) : reject(err)));",
  "errors.map((error, index) => index);",
  "assert.throws(run, (error) => true);",
  "setError((error) => null);",
  "app.use((err, request, response, next) => response.end());",
]);

const probes = [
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

ruleTester.run(rule, noSwallowedError, {
  valid: [],
  invalid: suggestions("unused", "rethrow", [
    ["try { a(); } catch (e) { reset(); }", "try { a(); } catch (e) { reset(); throw e; }"],
    ["try { a() } catch { reset() }", "try { a() } catch (error) { reset(); throw error; }"],
    ["try { a(); } catch { show(error); }", "try { a(); } catch (cause) { show(error); throw cause; }"],
    [
      "try { a(); } catch (e) {\r\n\treset(); // TODO\r\n}",
      "try { a(); } catch (e) {\r\n\treset(); // TODO\r\n\tthrow e;\r\n}",
    ],
    ["a().catch(() => { reset(); });", "a().catch((error) => { reset(); throw error; });"],
    ["a().catch(() => { return 1; });", null],
    ["a.on('error', () => { reset(); });", null],
    ["function f() { reset(); } a().catch(f);", null],
  ]),
});
