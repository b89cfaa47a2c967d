import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, inject, it } from "vitest";
import { EMPTY_CATCH } from "../cli/support.ts";
import { Project } from "./project.ts";
import { ESLINT_CONFIG, parseAll, PRINT, PRINTED } from "./samples.ts";

const REPOSITORY = path.join(import.meta.dirname, "../..");

/** A repository of the working tree as it is now, so that changes are tested before they are committed. */
function snapshotRepository() {
  const snapshot = fs.mkdtempSync(path.join(inject("scratch"), "repository-"));
  const git = (...args) =>
    execFileSync("git", ["--git-dir", path.join(snapshot, ".git"), ...args], { cwd: REPOSITORY });
  execFileSync("git", ["init", "--quiet", snapshot]);
  git("--work-tree", REPOSITORY, "add", "--all");
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  git(...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--no-verify", "--message", "Snapshot");
  return snapshot;
}

it("installs from a git URL, with everything built", { timeout: 600_000 }, async () => {
  const project = new Project({
    "eslint.config.js": ESLINT_CONFIG,
    "lost.js": EMPTY_CATCH,
    "main.js": parseAll() + PRINT,
  });
  await project.install("-D", `git+${pathToFileURL(snapshotRepository())}`);

  expect(await project.eslint("lost.js")).toEqual(["lost.js:1 no-empty-catch"]);
  expect(await project.check()).toEqual(["lost.js:1 no-empty-catch"]);
  expect((await project.wrapCallbacks()).summary).toMatchObject({ rewritten: 1, errors: 0 });
  expect(await project.succeed("node", "main.js")).toBe(PRINTED);
});
