import { cases, RUNTIME } from "../../../harness.ts";

const rule = "no-swallowed-error";

cases(rule, "promises whose rejections are seen elsewhere", [
  "await Promise.allSettled(jobs.map((job) => run(job).catch(report)));",
  "await Promise.allSettled([a().then(show, report), b().catch(report).finally(close)]);",
  "await Promise.allSettled(jobs.map(async (job) => { try { await run(job); } catch (e) { report(e); } }));",
  "async function safe(job) { try { await run(job); } catch (e) { report(e); } } await Promise.allSettled(jobs.map(safe));",
  "const all = []; for (const job of jobs) all.push(run(job).catch(report)); await Promise.allSettled(all);",
  "const a = run(), b = run(); await Promise.allSettled([a, b]); show(await a, await b);",
  "const all = jobs.map(run); try { await Promise.all(all); } finally { await Promise.allSettled(all); }",
  "await «Promise.allSettled»([a().catch(report), b()]);",
  "const a = run(), b = run(); await «Promise.allSettled»([a, b]); show(await a);",
  "await «Promise.allSettled»(jobs.map(async (job) => { await open(job); try { await run(job); } catch (e) { report(e); } }));",
  "await «Promise.allSettled»(jobs.map((job) => run(job).catch((e) => { throw new Error('a', { cause: e }); })));",
]);

cases(
  rule,
  "the runtime",
  [
    "await Promise.allSettled(jobs.map(withCatchAsync(run, report)));",
    "await Promise.allSettled(jobs.map((job) => attemptAsync(() => run(job), report)));",
    "await Promise.allSettled(jobs.map(async (job) => { await attemptAsync(async () => { await run(job); }, report); }));",
  ],
  { prefix: RUNTIME },
);

cases(
  rule,
  "counting the fulfilled results",
  [
    "if (passed.length < all.length) throw new Error('Some failed');",
    "const count = passed.length; report(jobs.length - count);",
  ].map(
    (rest) =>
      `const all = await Promise.allSettled(jobs); const passed = all.filter((r) => r.status === 'fulfilled'); ${rest}`,
  ),
);

cases(rule, "using only the fulfilled results", [
  "const passed = (await «Promise.allSettled»(jobs)).filter((r) => r.status === 'fulfilled'); if (passed.length > 0) show(passed);",
]);
