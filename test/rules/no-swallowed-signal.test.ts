import { cases, RUNTIME } from "./harness.ts";

const rule = "no-swallowed-signal";
const inTest = (body) => `it('works', async (done) => { ${body} });`;

cases(
  rule,
  "assertions",
  [
    "try { expect(a).toBe(1); expect(b).toBe(2); } «catch (e)» { console.log(e); }",
    "try { expect(a).toBe(1); } «catch» {}",
    "try { expect(a).toBe(1); } «catch» { /* It is flaky. */ }",
    "try { expect(a).to.be.true; } «catch» { close(); }",
    "try { assert.equal(a, 1); } «catch (e)» { console.error(e.message); }",
    "try { a().should.equal(1); } «catch» {}",
    "try { await expect(a()).resolves.toBe(1); } «catch» {}",
    "try { items.forEach((item) => expect(item).toBe(1)); } «catch» {}",
    "try { run(); assert.fail('no throw'); } «catch (e)» { assert.ok(e); }",
    "try { run(); expect(true).toBe(false); } «catch (e)» { expect(e).toBeInstanceOf(Error); }",
    "await load().then((a) => { expect(a).toBe(1); }).catch(«(e) =>» console.log(e));",
    "try { run(); expect.fail(); } catch (e) { expect(e).toBeInstanceOf(RangeError); }",
    "try { run(); assert.fail(); } catch (e) { assert.equal(e.code, 'EPERM'); }",
    "try { expect(a).toBe(1); } catch (e) { console.log(a); throw e; }",
    "try { expect(a).toBe(1); done(); } catch (e) { done(e); }",
    "try { expect(a).toBe(1); } catch (e) { failures.push(e); }",
    "try { expect(a).toBe(1); } catch { expect(a).toBe(2); }",
    "try { expect(a).toBe(1); } finally { close(); }",
    "try { later(() => expect(a).toBe(1)); } catch (e) { console.log(e); }",
    "for (;;) try { expect(a).toBe(1); break; } catch { await sleep(); }",
    "load().then((a) => expect(a).toBe(1)).catch(done);",
    "load().then((a) => expect(a).toBe(1), (e) => console.log(e));",
  ].map(inTest),
);

cases(rule, "assertions by import, and outside tests", [
  `import { equal } from 'node:assert/strict'; ${inTest("try { equal(a, 1); } «catch» {}")}`,
  "function check() { try { assert(a); } catch (e) { console.log(e); } }",
  "function parse() { try { expect('('); } catch (e) { console.log(e); } }",
]);

const inAction = (body) => `async function action() { ${body} }`;

cases(
  rule,
  "Next.js",
  [
    "try { redirect('/'); } «catch (e)» { console.error(e); }",
    "try { redirect('/'); } «catch (e)» { if (e instanceof DbError) throw e; console.error(e); }",
    "try { try { redirect('/'); } catch (e) { undo(); throw e; } } «catch (e)» { console.error(e); }",
    "try { if (!page) missing(); } «catch (e)» { return { error: e.message }; }",
    "try { redirect('/'); } «catch (e)» { throw new Error('failed', { cause: e }); }",
    "try { redirect('/'); } «catch» { throw new Error('failed'); }",
    "await save().then(() => redirect('/')).catch(«console.error»);",
    "try { redirect('/'); } catch (e) { unstable_rethrow(e); console.error(e); }",
    "try { redirect('/'); } catch (e) { if (isRedirectError(e)) throw e; console.error(e); }",
    "try { save(); } catch (e) { console.error(e); redirect('/'); }",
    "try { response.redirect('/'); } catch (e) { console.error(e); }",
  ].map(inAction),
  { prefix: "import { redirect, notFound as missing } from 'next/navigation';\n" },
);

cases(
  rule,
  "SvelteKit",
  [
    "try { error(404); } «catch (e)» { console.error(e); }",
    "try { throw redirect(303, '/'); } «catch» { return fail(400); }",
  ].map(inAction),
  { prefix: "import { error, redirect } from '@sveltejs/kit';\n" },
);

cases(rule, "other modules", [
  `import { redirect } from './router'; ${inAction("try { redirect('/'); } catch (e) { console.error(e); }")}`,
]);

cases(
  rule,
  "routers whose values are thrown",
  [
    "try { throw redirect('/'); } «catch (e)» { console.error(e); }",
    "try { return redirect('/'); } catch (e) { console.error(e); }",
  ].map(inAction),
  { prefix: "import { redirect } from 'react-router';\n" },
);

cases(rule, "signals", ["try { ctx.throw(404); } «catch» {}"], { options: { signals: ["ctx.throw"] } });

cases(
  rule,
  "the runtime",
  [
    "attempt(() => { expect(a).toBe(1); }, «() =>» {});",
    "items.map(withFallback((item) => expect(item).toBe(1), «null»));",
    "attempt(() => { expect(a).toBe(1); }, only(Missing, () => {}));",
  ].map(inTest),
  { prefix: RUNTIME },
);

cases(
  rule,
  "what a test does with a failure",
  [
    "try { run(); throw new Error('no throw'); } «catch (e)» { expect(e).toBeInstanceOf(Error); }",
    "try { run(); throw new Error('no throw'); } catch (e) { expect(e).toBeInstanceOf(RangeError); }",
    "try { throw new Error('a'); } catch (e) { expect(e).toBeInstanceOf(Error); }",
    "const all = []; try { expect(a).toBe(1); } catch (e) { all.push(e.message); } expect(all).toEqual([]);",
    "try { assert.ok(a); } catch (e) { t.error(e); }",
  ].map(inTest),
);

cases(
  rule,
  "rethrows of other errors",
  [
    "try { redirect('/'); } «catch (e)» { if (e.code === 'P2002') throw e; console.error(e); }",
    "try { redirect('/'); } «catch (e)» { if (e instanceof DbError && e.fatal) throw e; console.error(e); }",
    "try { redirect('/'); } catch (e) { if (e.code === 'P2002' || isRedirect(e)) throw e; console.error(e); }",
    "try { redirect('/'); } catch (e) { if (e.code !== 'P2002') throw e; console.error(e); }",
    "try { redirect('/'); } catch (e) { if (e.message === 'NEXT_REDIRECT') throw e; console.error(e); }",
  ].map(inAction),
  { prefix: "import { redirect } from 'next/navigation';\n" },
);
