import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { createFixer } from "../../src/cli/check/fixes.ts";
import { check, EMPTY_CATCH, makeFolder } from "./support.ts";

const BEFORE = '// café\r\ntry {\r\n\tsave();\r\n} catch (error) {\r\n\tthrow new Error("né");\r\n}\r\n';
const AFTER = BEFORE.replace('"né"', '"né", { cause: error }');

const ENCODERS = {
  "bom.js": (text) => Buffer.from(`\uFEFF${text}`),
  "latin1.js": (text) => Buffer.from(text, "latin1"),
  "utf16be.js": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "utf16le.js": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "utf8.js": (text) => Buffer.from(text),
};

const bytesOf = (root, name) => fs.readFileSync(path.join(root, name));

it("changes nothing without --fix, and with it only the fix's bytes, in any encoding", () => {
  const encoders = Object.entries(ENCODERS);
  const root = makeFolder(Object.fromEntries(encoders.map(([name, encode]) => [name, encode(BEFORE)])));
  expect(check(root).findings).toEqual(encoders.map(([name]) => `${name}:5 preserve-cause`));
  for (const [name, encode] of encoders) expect(bytesOf(root, name)).toEqual(encode(BEFORE));
  expect(check(root, "--fix")).toMatchObject({ status: 0, findings: [] });
  for (const [name, encode] of encoders) expect(bytesOf(root, name)).toEqual(encode(AFTER));
});

it("does not take the last byte of a Shift JIS character for a space", () => {
  const line = "save(); // \x82\xa0\n";
  const root = makeFolder({ "a.js": Buffer.from(`try {\n${line}} catch (error) { throw error; }\n`, "latin1") });
  check(root, "--fix");
  expect(bytesOf(root, "a.js").toString("latin1")).toBe(line);
});

it("settles nested fixes, and reports what is left at its new place", () => {
  const useless = (body) => `try {\n${body}\n} catch (error) {\nthrow error;\n}`;
  const root = makeFolder({ "a.js": `${useless(useless("save();"))}\n${EMPTY_CATCH}` });
  const { status, findings, results } = check(root, "--fix");
  const text = bytesOf(root, "a.js").toString();
  expect(text).not.toContain("throw");
  expect(findings).toEqual([`a.js:${text.trimEnd().split("\n").length} no-empty-catch`]);
  expect(results[0].output).toBe(text);
  expect(status).toBe(1);
});

it("reports a read-only file with its findings, and fixes the others", () => {
  const root = makeFolder({ "a.js": BEFORE, "b.js": BEFORE });
  fs.chmodSync(path.join(root, "a.js"), 0o444);
  expect(check(root, "--fix")).toMatchObject({
    status: 2,
    findings: ["a.js:1 fatal", "a.js:5 preserve-cause"],
    stderr: expect.stringMatching(/a\.js.*read-only/),
  });
  expect([bytesOf(root, "a.js"), bytesOf(root, "b.js")].map(String)).toEqual([BEFORE, AFTER]);
});

it("fixes a file whose findings are in the cache", () => {
  const root = makeFolder({ "a.js": BEFORE });
  check(root, "--cache");
  expect(check(root, "--cache", "--fix").findings).toEqual([]);
  expect(bytesOf(root, "a.js").toString()).toBe(AFTER);
  fs.writeFileSync(path.join(root, "a.js"), BEFORE);
  expect(check(root, "--cache").findings).toEqual(["a.js:5 preserve-cause"]);
});

it("leaves a fix that touches an earlier one for the next pass", () => {
  const fix = (start, end, text) => ({ fix: { range: [start, end], text } });
  const applyFixes = createFixer({ takesSuggestions: false, takesWarnings: true });
  expect(applyFixes("abcdef", [fix(5, 6, "F"), fix(0, 2, "AB"), {}, fix(1, 3, "x"), fix(2, 2, "y")])).toBe("ABcdeF");
});
