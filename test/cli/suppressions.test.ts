import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { BIN, check, CLEAN, EMPTY_CATCH, makeFolder, run, writeFiles } from "./support.ts";

const NAME = "eslint-suppressions.json";
const EMPTY = "exception-hygiene/no-empty-catch";
const read = (root) => fs.readFileSync(path.join(root, NAME), "utf8");

it("writes the file that ESLint writes, and then fails only on one more", () => {
  const files = { "src/b.js": `${EMPTY_CATCH.repeat(2)}throw "text";`, "src/a.js": EMPTY_CATCH, "src/c.js": CLEAN };
  const plugin = pathToFileURL(path.join(BIN, "../../index.mjs"));
  const theirs = makeFolder({
    ...files,
    "eslint.config.mjs": `import p from "${plugin}"; export default [p.configs.recommended];`,
  });
  const eslint = path.join(BIN, "../../../node_modules/eslint/bin/eslint.js");
  spawnSync(process.execPath, [eslint, "src", "--suppress-all"], { cwd: theirs });

  const root = makeFolder(files);
  const { status, results } = check(root, "--suppress-all");
  expect(status).toBe(0);
  expect(results[0].suppressedMessages).toMatchObject([{ ruleId: EMPTY, suppressions: [{ kind: "file" }] }]);
  expect(read(root)).toBe(read(theirs));
  writeFiles(root, { "src/a.js": EMPTY_CATCH.repeat(2) });
  expect(check(path.join(root, "src")).findings).toEqual(["a.js:1 no-empty-catch", "a.js:2 no-empty-catch"]);

  for (const folder of [root, theirs]) writeFiles(folder, { "src/a.js": CLEAN, "src/b.js": CLEAN });
  spawnSync(process.execPath, [eslint, "src", "--prune-suppressions"], { cwd: theirs });
  check(root, "--prune-suppressions");
  expect(read(root)).toBe(read(theirs));
});

it("prunes only what this run can judge", () => {
  const others = { "no-var": { count: 1 }, "exception-hygiene/declare-throws": { count: 1 } };
  const three = { [EMPTY]: { count: 3 } };
  const root = makeFolder({
    [NAME]: {
      "a.js": { ...three, ...others },
      "b.js": three,
      "broken.js": three,
      "gone.js": three,
      "unnamed.js": three,
    },
    "a.js": EMPTY_CATCH,
    "b.js": CLEAN,
    "broken.js": "(",
    "unnamed.js": CLEAN,
  });
  expect(check(root, "a.js")).toMatchObject({ status: 0, stderr: expect.stringContaining("--prune-suppressions") });
  check(root, "a.js", "b.js", "broken.js", "--prune-suppressions");
  const expected = { "a.js": { [EMPTY]: { count: 1 }, ...others }, "broken.js": three, "unnamed.js": three };
  expect(JSON.parse(read(root))).toEqual(expected);
});

it.each(["<<<<<<< HEAD", '{ "a.js": { "no-var": 1 } }'])("names a damaged file, and keeps it: %s", (text) => {
  const root = makeFolder({ [NAME]: text, "a.js": EMPTY_CATCH });
  expect(run(root, "check", "--suppress-all")).toMatchObject({ status: 2, stderr: expect.stringContaining(NAME) });
  expect(read(root)).toBe(text);
});
