import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Linter } from "eslint";
import { expect, it, onTestFinished } from "vitest";
import plugin from "../../src/index.ts";

/** The ids of the messages for a test file, in a project that has `files` beside it. */
function findingsIn(code, files = {}) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "runners-"));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries({ "package.json": "{}", ...files, "a.spec.js": code }))
    fs.writeFileSync(path.join(cwd, name), text);
  const messages = new Linter({ cwd }).verify(code, [plugin.configs.recommended], path.join(cwd, "a.spec.js"));
  return messages.map(({ messageId, message }) => messageId ?? message);
}

const runBy = (runner) => ({ "package.json": JSON.stringify({ devDependencies: { [runner]: "*" } }) });
const inTest = (body) => `it("pours", async () => { ${body} });`;
const ABSORBED = "try { expect(pour()).toBe(1); } catch (error) { console.log(error); }";
const CAUGHT = "try { pour(); } catch (error) { expect(error.code).toBe(1); }";

it.each([
  ["jest", "expect(pour()).rejects.toThrow();", ["assertion"]],
  ["vitest", "expect(pour()).rejects.toThrow();", ["lateAssertion"]],
  ["jasmine", "expectAsync(pour()).toBeRejected();", ["assertion"]],
  ["mocha", "expect(pour()).to.be.rejected;", ["assertion"]],
  ["mocha", "pour().should.eventually.equal(1);", ["assertion"]],
  ["mocha", "assert.isRejected(pour());", ["assertion"]],
  ["jest", "Promise.all(cups.map((cup) => expect(cup).resolves.toBe(1)));", ["assertion"]],
  ["jest", "await Promise.all([expect(cup).resolves.toBe(1)]);", []],
  ["jest", "const cup = pour(); cup.then((level) => expect(level).toBe(1)); await cup;", ["assertion"]],
  ["cypress", "cy.get('li').then((items) => { expect(items).to.have.length(3); });", []],
  ["jest", ABSORBED, ["assertion"]],
  ["jasmine", ABSORBED, []],
  ["jest", `expect.hasAssertions(); ${CAUGHT}`, []],
  ["jest", `expect.hasAssertions(); expect(cup).toBe(1); ${CAUGHT}`, ["unchecked"]],
  ["mocha", "await wrap((done) => pour().catch((error) => { expect(error.code).toBe(1); finish(done); }));", []],
])("under %s: %s", (runner, body, ids) => {
  expect(findingsIn(inTest(body), runBy(runner))).toEqual(ids);
});

it.each([
  ["expect(page.getByRole('alert')).toBeHidden();", ["assertion"]],
  ["const alert = page.getByRole('alert'); alert.click();", ["action"]],
  ["page.click('a'); await page.waitForEvent('download');", []],
  ["await page.click('a'); names.clear();", []],
])("under Playwright, through a file of fixtures: %s", (body, ids) => {
  const fixtures = `import { test as base } from "@playwright/test";
    export const test = base.extend({});
    export { expect } from "@playwright/test";`;
  const code = `import { expect, test } from "./fixtures.js"; test("pours", async ({ page }) => { ${body} });`;
  expect(findingsIn(code, { "fixtures.js": fixtures })).toEqual(ids);
});
