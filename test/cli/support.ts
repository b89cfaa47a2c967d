import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const BIN = path.join(import.meta.dirname, "../../dist/cli/main.mjs");

export const EMPTY_CATCH = "try { save(); } catch {}\n";
/** A finding that `recommended` gives as a warning. */
export const WARNING =
  "export function track(read, pending) { const request = read(); request.finally(() => pending.clear()); return request; }\n";
export const CLEAN = "export const answer = 42;\n";
export const LOAD = 'export function load(): void {\n  throw new RangeError("too big");\n}\n';

/** Lets the error of `LOAD` escape a timer, on line 2. */
export function timer(specifier) {
  return `import { load } from "${specifier}";\nsetTimeout(() => load(), 1);\n`;
}

/** Writes files under `root`. An object is written as JSON. */
export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
}

/** A folder with these files, which is removed after the test. */
export function makeFolder(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "exception-hygiene-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** Runs the built command. */
export function run(cwd, ...args) {
  const env = { ...process.env, FORCE_COLOR: "0" };
  return spawnSync(process.execPath, [BIN, ...args], { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** Each message of ESLint's JSON as "file:line rule", with "fatal" for the rule of a failure. */
export function summarize(results, root) {
  return results.flatMap(({ filePath, messages }) =>
    messages.map(({ line, ruleId }) => {
      const rule = ruleId?.replace("exception-hygiene/", "") ?? "fatal";
      return `${path.relative(root, filePath)}:${line} ${rule}`;
    }),
  );
}

/** Runs `check` with JSON output. */
export function check(cwd, ...args) {
  const { status, stdout, stderr } = run(cwd, "check", "--format", "json", ...args);
  if (stdout === "") throw new Error(`check printed no results: ${stderr}`);
  const results = JSON.parse(stdout);
  return { status, stderr, results, findings: summarize(results, cwd) };
}

/** Runs git as a user who has a name. */
export function git(cwd, ...args) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  return execFileSync("git", [...identity, ...args], { cwd, encoding: "utf8", stdio: "pipe" });
}

/** A repository whose branch `main` has these files in one commit. */
export function makeRepository(files) {
  const root = makeFolder(files);
  git(root, "init", "-b", "main");
  git(root, "add", "--force", ".");
  git(root, "commit", "-m", "Start");
  return root;
}

export function commitAll(root) {
  git(root, "add", "--all");
  git(root, "commit", "-m", "Change");
}

export function readText(root, name) {
  return fs.readFileSync(path.join(root, name), "utf8");
}
