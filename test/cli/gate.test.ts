// --since and --staged, where git or a suppressions file could hide a new finding or fail a good change.
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import {
  check,
  CLEAN,
  commitAll,
  EMPTY_CATCH,
  git,
  makeFolder,
  makeRepository,
  readText,
  run,
  writeFiles,
} from "./support.ts";

const MODES = [["--since=HEAD"], ["--staged"]];
const THROW = 'throw "text";\n';

it.each(MODES)("%s reports a new finding that a stale count would cover", (mode) => {
  const root = makeRepository({ "a.js": EMPTY_CATCH.repeat(2) });
  run(root, "init");
  writeFiles(root, { "a.js": EMPTY_CATCH });
  commitAll(root);
  writeFiles(root, { "a.js": `${EMPTY_CATCH}${CLEAN}try { send(); } catch {}\n` });
  git(root, "add", ".");
  const { status, findings, results } = check(root, mode);
  expect({ status, findings }).toEqual({ status: 1, findings: ["a.js:3 no-empty-catch"] });
  expect(results[0].suppressedMessages).toMatchObject([{ line: 1 }]);
});

it.each(MODES)("%s passes a finding that the change itself records", (mode) => {
  const root = makeRepository({ "a.js": EMPTY_CATCH });
  run(root, "init");
  commitAll(root);
  writeFiles(root, { "a.js": EMPTY_CATCH.repeat(2) });
  run(root, "check", "--suppress-all");
  git(root, "add", ".");
  expect(check(root, mode)).toMatchObject({ status: 0, findings: [] });
});

it("reads from git what a sparse checkout leaves out, and keeps its suppressions", () => {
  const root = makeRepository({ "in/a.js": CLEAN, "out/a.js": EMPTY_CATCH });
  run(root, "check", "--suppress-all");
  commitAll(root);
  git(root, "checkout", "-b", "work");
  writeFiles(root, { "out/a.js": EMPTY_CATCH + THROW });
  commitAll(root);
  git(root, "sparse-checkout", "set", "--cone", "in");
  expect(check(root, "--since", "main")).toMatchObject({ status: 1, findings: ["out/a.js:2 no-untyped-throw"] });
  run(root, "check", "--prune-suppressions");
  expect(readText(root, "eslint-suppressions.json")).toContain("out/a.js");
});

it("takes for old what any side of an octopus merge had", () => {
  const root = makeRepository({ "a.js": CLEAN });
  for (const name of ["one", "two", "three"]) {
    git(root, "checkout", "-b", name, "main");
    writeFiles(root, { [`${name}.js`]: `throw "${name}";` });
    commitAll(root);
  }
  git(root, "merge", "--no-commit", "one", "two");
  expect(check(root, "--staged")).toMatchObject({ status: 0, findings: [] });
  writeFiles(root, { "a.js": EMPTY_CATCH });
  git(root, "add", ".");
  expect(check(root, "--staged").findings).toEqual(["a.js:1 no-empty-catch"]);
});

it.each(MODES)("%s compares a named file in a submodule with the commit that was recorded", (mode) => {
  const root = makeRepository({ "a.js": CLEAN });
  git(root, "-c", "protocol.file.allow=always", "submodule", "add", makeRepository({ "b.js": EMPTY_CATCH }), "lib");
  commitAll(root);
  expect(check(root, mode, "lib/b.js").findings).toEqual([]);
  writeFiles(root, { "lib/b.js": EMPTY_CATCH + THROW });
  commitAll(path.join(root, "lib"));
  git(root, "add", ".");
  for (const name of ["lib/b.js", "lib"])
    expect(check(root, mode, name).findings).toEqual(["lib/b.js:2 no-untyped-throw"]);
  expect(check(root, mode)).toMatchObject({ findings: [], stderr: expect.stringContaining("name a submodule") });
});

it("--suppress-all warns of an ESLint that may not load the plugin", () => {
  const root = makeFolder({ "a.js": EMPTY_CATCH, "eslint.config.js": "export default [];" });
  expect(check(root, "--suppress-all").stderr).toContain("exits 2");
  fs.appendFileSync(path.join(root, "eslint.config.js"), '\nimport "eslint-plugin-exception-hygiene";');
  expect(check(root, "--suppress-all").stderr).toBe("");
});
