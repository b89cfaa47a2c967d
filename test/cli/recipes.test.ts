// The commands in docs/ci.md, run as they are written.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { BIN, check, makeFolder, WARNING, writeFiles } from "./support.ts";

const PAGE = fs.readFileSync(path.join(import.meta.dirname, "../../docs/ci.md"), "utf8");
const OLD = 'throw "old";\n';
const ADDED = 'throw "added";\n';

function shell(cwd, script, variables = {}) {
  const env = { ...process.env, NODE: process.execPath, BIN, ...variables };
  return spawnSync("sh", ["-ec", script], { cwd, env, encoding: "utf8" });
}

/** Runs the commands under a heading, in a repository where an old finding is committed and `change` is staged. */
function runRecipe(heading, change, variables) {
  const root = makeFolder({ "old.js": OLD });
  shell(
    root,
    "git init -q; git add .; git -c user.name=a -c user.email=a@example.com commit -qm start; git update-ref refs/remotes/origin/main HEAD",
  );
  writeFiles(root, change);
  const section = PAGE.split(`\n## ${heading}\n`)[1].split("\n## ")[0];
  const commands = Array.from(
    section.matchAll(/npx (?:--no -- )?exception-hygiene (.+)/g),
    ([, rest]) => `"$NODE" "$BIN" ${rest}`,
  );
  expect(commands).not.toEqual([]);
  return { root, ...shell(root, ["git add .", ...commands].join("\n"), variables) };
}

it.each([
  ["A pull request", { GITHUB_BASE_REF: "main" }],
  ["A commit hook", {}],
  ["GitLab", { CI_MERGE_REQUEST_DIFF_BASE_SHA: "origin/main" }],
])("%s fails only for a finding that is added", (heading, variables) => {
  expect(runRecipe(heading, { "notes.txt": "" }, variables).status).toBe(0);
  const { status, stdout } = runRecipe(heading, { "added.js": ADDED }, variables);
  expect(status).toBe(1);
  expect(stdout).toContain("added.js");
  expect(stdout).not.toContain("old.js");
});

it.each([
  ["GitLab", "gl-code-quality-report.json"],
  ["Code scanning", "results.sarif"],
])("%s reports old findings and passes, unless a file cannot be checked", (heading, report) => {
  const { root, status } = runRecipe(heading, {});
  expect(status).toBe(0);
  expect(fs.readFileSync(path.join(root, report), "utf8")).toContain("old.js");
  expect(runRecipe(heading, { "broken.js": "(" }).status).not.toBe(0);
});

it("after init, a pull request fails for what recommended only warns of", () => {
  const { root, status } = runRecipe("Adopting the rules in an old codebase", {});
  expect(status).toBe(0);
  writeFiles(root, { "added.js": WARNING });
  expect(check(root, "--since", "origin/main")).toMatchObject({
    status: 1,
    findings: ["added.js:1 no-unhandled-rejection"],
  });
});
