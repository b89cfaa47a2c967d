import { cases, RUNTIME } from "./harness.ts";

const rule = "require-throw-assertion";
const inTest = (body) => `it('fails', async () => { ${body} });`;
const CHECK = "{ expect(e.code).toBe(1); }";

cases(
  rule,
  "tests that pass when nothing throws",
  [
    `try { run(); } «catch (e)» ${CHECK}`,
    `try { prepare(); await failingCall(); } «catch (e)» ${CHECK}`,
    `try { expect(a).toBe(1); run(); } «catch (e)» ${CHECK}`,
    "try { run(); } «catch (e)» { assert.equal(e.code, 1); }",
    "try { run(); } «catch» { expect(spy).toHaveBeenCalled(); }",
    "try { run(); } «catch ({ code })» { code.should.equal(1); }",
    `await run().catch(«(e) =>» ${CHECK});`,
    `await run().then(() => {}, «(e) =>» ${CHECK});`,
    `for (const item of items) try { run(item); } «catch (e)» ${CHECK}`,
  ].map(inTest),
);

cases(
  rule,
  "tests that fail then",
  [
    `try { run(); expect.fail(); } catch (e) ${CHECK}`,
    `try { run(); fail('no throw'); } catch (e) ${CHECK}`,
    `try { run(); throw new Error('no throw'); } catch (e) ${CHECK}`,
    `try { run(); expect(true).toBe(false); } catch (e) ${CHECK}`,
    `expect.assertions(1); try { run(); } catch (e) ${CHECK}`,
    "let threw = false; try { run(); } catch (e) { threw = true; expect(e.code).toBe(1); } expect(threw).toBe(true);",
    "try { run(); } catch (e) { expect(e.code).toBe(1); return; } assert.fail();",
    `await run().then(() => assert.fail(), (e) => ${CHECK});`,
    `await run().then(() => { throw new Error('no throw'); }).catch((e) => ${CHECK});`,
    "try { run(); } catch (e) { assert.ifError(e); }",
    "try { run(); } catch { expect(true).toBe(false); }",
    "try { run(); } catch (e) { expect(e).toBeUndefined(); }",
    "try { run(); } catch (e) { console.log(e); }",
  ].map(inTest),
);

cases(rule, "what a test is", [
  `test.each([1])('fails', () => { try { run(); } «catch (e)» ${CHECK} });`,
  `it.only('fails', function () { try { run(); } «catch (e)» ${CHECK} });`,
  "test('fails', (t) => { try { run(); } «catch (e)» { t.is(e.code, 1); } });",
  "test('fails', (t) => { t.plan(1); try { run(); } catch (e) { t.is(e.code, 1); } });",
  "it('fails', (done) => { run().catch((e) => { expect(e.code).toBe(1); done(); }); });",
  "it('fails', (done) => { run().then(() => done(), «(e) =>» { expect(e.code).toBe(1); done(); }); });",
  `beforeEach(() => expect.hasAssertions()); ${inTest(`try { run(); } catch (e) ${CHECK}`)}`,
  `${inTest("expect.assertions(1);")} ${inTest(`try { run(); } «catch (e)» ${CHECK}`)}`,
  `function helper() { try { run(); } catch (e) ${CHECK} }`,
]);

cases(
  rule,
  "the runtime",
  [`attempt(() => { run(); }, «(e) =>» ${CHECK});`, `attempt(() => { run(); expect.fail(); }, (e) => ${CHECK});`].map(
    inTest,
  ),
  { prefix: RUNTIME },
);

cases(
  rule,
  "other ways in which a test fails",
  [
    "try { run(); expect(true).toBe(false); close(); } catch (e) { expect(e.code).toBe(1); }",
    "try { for (const x of xs) { run(x); assert.fail(); } } catch (e) { expect(e.code).toBe(1); }",
    "try { throw new Missing('a'); } catch (e) { expect(e).toBeInstanceOf(Missing); }",
    "try { await run().then(() => { throw new Error('a'); }); } catch (e) { expect(e.code).toBe(1); }",
    "await run().then(assert.fail, (e) => { expect(e.code).toBe(1); });",
    "await run().then(fail).finally(close).catch((e) => { expect(e.code).toBe(1); });",
    "const stop = () => { throw new Error('a'); }; await run().then(stop, (e) => { expect(e.code).toBe(1); });",
    "expect(run).toThrow(); try { run(); } catch (e) { expect(e.code).toBe(1); }",
    "const seen = []; try { run(); } catch (e) { seen.push(e); expect(e.code).toBe(1); } expect(seen).toHaveLength(1);",
    "const spy = vi.fn(); try { run(); } catch (e) { spy(); expect(e.code).toBe(1); } expect(spy).toHaveBeenCalled();",
    "try { run(); } catch (e) { expect(log).toHaveBeenCalled(); throw e; }",
    "try { expect(a).toBe(1); } catch { await reload(); expect(a).toBe(1); }",
    "expect(other).toThrow(); try { run(); } «catch (e)» { expect(e.code).toBe(1); }",
    "expect(run).not.toThrow(); try { run(1); } «catch (e)» { expect(e.code).toBe(1); }",
    "try { run(() => { throw new Missing('a'); }); } «catch (e)» { expect(e.code).toBe(1); }",
    "await run().then(show).catch(«(e) =>» { expect(e.code).toBe(1); });",
    "const seen = []; try { run(); } «catch (e)» { seen.push(e); expect(e.code).toBe(1); }",
  ].map(inTest),
);
