import { cases, RUNTIME } from "./harness.ts";

const rule = "no-unsafe-finally";
const inFinally = (body) => `function run() { outer: for (;;) try { load(); } finally { ${body} } }`;

cases(
  rule,
  "jumps",
  [
    "«return 1;»",
    "if (done) «break;»",
    "«continue;»",
    "for (;;) «break outer;»",
    "switch (mode) { case 1: «continue;» }",
    "«throw new Error('not closed');»",
    "try { close(); } catch (e) { report(e); «throw e;» }",
    "try { close(); } finally { «return;» }",
    "for (;;) break;",
    "inner: { break inner; }",
    "switch (mode) { case 1: break; }",
    "items.forEach(() => { return; });",
    "later(() => { throw new Error('a'); });",
    "try { throw new Error('a'); } catch (e) { report(e); }",
  ].map(inFinally),
);

cases(rule, "whether an error can be pending", [
  "let failed; try { load(); } catch (e) { failed = true; throw e; } finally { if (!failed && !close()) throw new Error('a'); }",
  "function run() { try { load(); } catch (e) { report(e); } finally { «return;» } }",
  "function run() { try { load(); } catch (e) { failure = e; } finally { return; } }",
]);

cases(rule, "promises", [
  "load().finally(() => { «throw new Error('a');» });",
  "load().finally(() => «Promise.reject(new Error('a'))»);",
  "load().finally(() => { return close(); });",
  "load().catch((e) => { console.error(e); return Promise.resolve(); }).finally(() => Promise.reject(first));",
  "load().catch((e) => recover(e)).finally(() => «Promise.reject(first)»);",
]);

cases(
  rule,
  "a framework's signals",
  [
    "try { await drop(); } finally { «redirect('/')»; }",
    "try { await drop(); } catch (e) { return { problem: String(e) }; } finally { «redirect('/')»; }",
    "try { await drop(); } catch (e) { console.error(e); } finally { redirect('/'); }",
    "let to; try { to = await drop(); } finally { if (to) redirect(to); }",
  ].map((body) => `export async function run() { ${body} }`),
  { prefix: 'import { redirect } from "next/navigation";\n' },
);

cases(
  rule,
  "the runtime",
  [
    "attempt(() => { throw new Error('a'); }, report);",
    "attempt(close, (e) => { report(e); «throw e;» });",
    "attempt(() => { return close(); }, report);",
  ].map(inFinally),
  { prefix: RUNTIME },
);

cases(
  rule,
  "flags",
  [
    "let ok = false; try { load(); ok = true; } finally { if (ok) return 1; }",
    "let ok = false; try { load(); ok = true; } finally { const e = close(); if (ok && e) throw e; }",
    "let failed = true; try { load(); failed = false; } finally { if (failed) undo(); else return 1; }",
    "let result; try { result = load(); } finally { if (result) return result; }",
    "let kept; try { load(); } catch (e) { kept = e; throw e; } finally { if (kept) throw kept; }",
    "let kept; try { load(); } catch (e) { kept = e; throw e; } finally { if (kept === undefined) return 1; }",
    "let failed; try { load(); } catch (e) { report(e); failed = true; } finally { if (failed) return; }",
    "let failed; try { load(); } catch (e) { failed = true; throw e; } finally { if (failed) «return;» }",
    "let ok = false; try { load(); ok = true; } finally { if (!ok) «return;» }",
    "let ok = false; try { load(); ok = true; } finally { if (ok || quiet) «return;» }",
    "let begun = false; try { begun = true; load(); } finally { if (begun) «return;» }",
  ].map((body) => `function run() { ${body} }`),
);
