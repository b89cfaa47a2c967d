import { cases } from "../../../harness.ts";

cases("no-swallowed-signal", "a runner that records a failure, whatever catches it", [
  "QUnit.test('a', (assert) => { try { assert.equal(sum(), 2); } catch (e) { console.log(e); } });",
  "import { test } from 'qunit'; test('a', (assert) => { try { assert.ok(run()); } catch (e) { console.log(e); } });",
  "import test from 'tape'; test('a', (t) => { try { t.assert(run()); } catch (e) { console.log(e); } });",
  "it('a', () => { spyOn(a, 'b').and.returnValue(1); try { expect(run()).toBe(1); } catch (e) { console.log(e); } });",
  "import { expect } from 'chai'; it('a', () => { jasmine.clock(); try { expect(run()).to.equal(1); } «catch (e)» { console.log(e); } });",
  "import test from 'ava'; import assert from 'assert'; test('a', () => { try { assert.ok(run()); } «catch (e)» { console.log(e); } });",
  "import test from 'node:test'; test('a', (t) => { try { t.assert.ok(run()); } «catch (e)» { console.log(e); } });",
  "it('a', async () => { try { await expect.poll(run).toBe(1); } «catch (e)» { console.log(e); } });",
  "it('a', () => { try { expect.soft(run()).toBe(1); } catch (e) { console.log(e); } });",
]);

cases("no-swallowed-signal", "a plan counts the assertion that stands for a failure", [
  "test('a', (t) => { const assert = tspl(t, { plan: 1 }); try { run(); assert.fail(); } catch (e) { assert.ok(e); } });",
  "test('a', { plan: 1 }, (t) => { try { run(); t.assert.fail(); } catch (e) { t.assert.ok(e); } });",
  "it('a', () => { expect.assertions(1); try { run(); expect(true).toBe(false); } catch (e) { expect(e).toBeDefined(); } });",
  "test('a', (t) => { t.plan(1); try { t.assert.equal(run(), 1); } «catch (e)» { console.log(e); } });",
  "test('a', (t) => { t.plan(1); try { run(); assert.fail(); } «catch (e)» { t.assert.ok(e); } });",
  "it('a', () => { expect.hasAssertions(); try { run(); expect(true).toBe(false); } «catch (e)» { expect(e).toBeDefined(); } });",
]);

cases("require-throw-assertion", "a test that fails without the handler's assertions", [
  "import test from 'ava'; test('a', (t) => { try { run(); } catch (e) { t.is(e.code, 1); } });",
  "import test from 'ava'; test('a', (t) => { t.true(ready); try { run(); } «catch (e)» { t.is(e.code, 1); } });",
  "import test from 'tape'; test('a', (t) => { try { run(); } «catch (e)» { t.equal(e.code, 1); } t.end(); });",
  "QUnit.test('a', (assert) => { try { run(); } catch (e) { assert.equal(e.code, 1); } });",
  "test('a', (t) => { t = tspl(t, { plan: 1 }); try { run(); } catch (e) { t.strictEqual(e.code, 1); } });",
  "test('a', (t) => { t = tspl(t); try { run(); } «catch (e)» { t.strictEqual(e.code, 1); } });",
  "test('a', { plan: 1 }, (t) => { try { run(); } catch (e) { t.assert.equal(e.code, 1); } });",
  "it('a', () => { try { run(); } «catch (e)» { expect(e.code).withContext('b').toBe(1); } });",
  "it('a', () => { try { expect(open(box)).not.toBe(secret); } catch (e) { expect(e.code).toBe(1); } });",
  "it('a', () => { try { expect(1).toBeEven(); } «catch (e)» { expect(e.code).toBe(1); } });",
]);
