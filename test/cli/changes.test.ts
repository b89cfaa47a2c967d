import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { compareMessages } from "../../src/cli/check/changes/added-messages.ts";
import { BIN, check, CLEAN, EMPTY_CATCH, git, makeFolder, makeRepository, run, writeFiles } from "./support.ts";

const OTHER = EMPTY_CATCH.replace("save", "send");
const FIXABLE = 'try {\n  save();\n} catch (error) {\n  throw new Error("Not saved");\n}\n';

describe("--since", () => {
  it("reports what the branch and the working tree added, through a rename", () => {
    const root = makeRepository({ "src/a.js": EMPTY_CATCH, "src/b.js": EMPTY_CATCH + CLEAN, "c.js": EMPTY_CATCH });
    git(root, "switch", "-c", "work");
    git(root, "mv", "src/b.js", "src/b é.js");
    writeFiles(root, { "src/a.js": OTHER + EMPTY_CATCH });
    git(root, "commit", "-am", "Work");
    git(root, "switch", "main");
    writeFiles(root, { "c.js": CLEAN });
    git(root, "commit", "-am", "Mend on main");
    git(root, "switch", "work");
    writeFiles(root, { "new.js": EMPTY_CATCH });
    expect(check(root, "--since", "main").findings).toEqual(["new.js:1 no-empty-catch", "src/a.js:1 no-empty-catch"]);
    expect(check(path.join(root, "src"), "--since", "main").findings).toEqual(["a.js:1 no-empty-catch"]);
    expect(check(root, "--since", "main", "c.js", "*.ts")).toMatchObject({ status: 0, results: [], stderr: "" });
  });

  it("knows code that moved to another file, and tells it from a copy", () => {
    const third = EMPTY_CATCH.replace("save", "update");
    const root = makeRepository({ "a.js": EMPTY_CATCH + OTHER, "old/b.js": third });
    fs.rmSync(path.join(root, "old"), { recursive: true });
    writeFiles(root, { "a.js": EMPTY_CATCH, "src/c.js": OTHER + EMPTY_CATCH, "src/d.js": third + third });
    expect(check(root, "--since", "main").findings).toEqual(["src/c.js:2 no-empty-catch", "src/d.js:2 no-empty-catch"]);
  });

  it("reports a new finding beside a suppressed one, and a copy of a suppressed one", () => {
    const counts = { "exception-hygiene/no-empty-catch": { count: 1 } };
    const root = makeRepository({
      "a.js": EMPTY_CATCH,
      "b.js": EMPTY_CATCH,
      "eslint-suppressions.json": { "a.js": counts, "b.js": counts },
    });
    writeFiles(root, { "a.js": EMPTY_CATCH + OTHER, "b.js": EMPTY_CATCH + CLEAN, "c.js": EMPTY_CATCH });
    expect(check(root, "--since", "main").findings).toEqual(["a.js:2 no-empty-catch", "c.js:1 no-empty-catch"]);
  });

  it("leaves out untracked links, as it does tracked ones", () => {
    const root = makeRepository({ "a.js": EMPTY_CATCH });
    for (const target of ["a.js", "nowhere"]) fs.symlinkSync(target, path.join(root, `to-${target}.js`));
    expect(check(root, "--since", "main")).toMatchObject({ status: 0, results: [] });
  });

  it("says what the history lacks", () => {
    const root = makeRepository({ "a.js": CLEAN });
    git(root, "switch", "--orphan", "work");
    expect(run(root, "check", "--since", "main").stderr).toContain("no commit yet");
    git(root, "commit", "--allow-empty", "-m", "Apart");
    expect(run(root, "check", "--since", "main")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("shallow"),
    });
  });

  it("takes a ref as text, and says what is wrong with it", () => {
    const root = makeRepository({ "a.js": EMPTY_CATCH });
    for (const ref of ["--output=made", "$(touch made)"]) {
      expect(run(root, "check", `--since=${ref}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(ref) });
    }
    expect(fs.readdirSync(root)).toEqual([".git", "a.js"]);
    expect(run(makeFolder(), "check", "--since", "main").stderr).toBe("error: --since needs a git repository\n");
  });
});

describe("--staged", () => {
  it("reads the index, and not the disk", () => {
    const root = makeRepository({ "a.js": EMPTY_CATCH, "b.js": CLEAN });
    writeFiles(root, { "a.js": EMPTY_CATCH + OTHER, "gone.js": OTHER });
    git(root, "add", ".");
    writeFiles(root, { "a.js": CLEAN, "b.js": EMPTY_CATCH });
    fs.rmSync(path.join(root, "gone.js"));
    expect(check(root, "--staged").findings).toEqual(["a.js:2 no-empty-catch", "gone.js:1 no-empty-catch"]);
  });

  it.each(["--assume-unchanged", "--skip-worktree"])("reads the index for a file marked %s", (mark) => {
    const root = makeRepository({ "a.js": CLEAN });
    writeFiles(root, { "a.js": EMPTY_CATCH });
    git(root, "add", ".");
    git(root, "update-index", mark, "a.js");
    writeFiles(root, { "a.js": CLEAN });
    expect(check(root, "--staged").findings).toEqual(["a.js:1 no-empty-catch"]);
  });

  it("reports in a merge only what neither side had", () => {
    const middle = "more();\n".repeat(5);
    const root = makeRepository({ "a.js": middle });
    git(root, "branch", "work");
    writeFiles(root, { "a.js": EMPTY_CATCH + middle, "b.js": EMPTY_CATCH });
    git(root, "add", ".");
    git(root, "commit", "-m", "Theirs");
    git(root, "switch", "work");
    writeFiles(root, { "a.js": middle + OTHER });
    git(root, "commit", "-am", "Ours");
    git(root, "merge", "--no-commit", "main");
    writeFiles(root, { "a.js": `${EMPTY_CATCH}${middle}${OTHER}throw "text";` });
    git(root, "add", ".");
    expect(check(root, "--staged").findings).toEqual(["a.js:8 no-untyped-throw"]);
    expect(check(root, "--since", "main").findings).toEqual(["a.js:7 no-empty-catch", "a.js:8 no-untyped-throw"]);
  });

  it("sees what `commit -a` is about to commit", () => {
    const root = makeRepository({ "a.js": CLEAN });
    const hook = `#!/bin/sh\nexec "${process.execPath}" "${BIN}" check --staged\n`;
    fs.writeFileSync(path.join(root, ".git/hooks/pre-commit"), hook, { mode: 0o755 });
    writeFiles(root, { "a.js": EMPTY_CATCH });
    expect(() => git(root, "commit", "-am", "Lose an error")).toThrow("no-empty-catch");
  });

  it("never fixes over changes that are not staged, in a first commit either", () => {
    const root = makeFolder({ "a.js": FIXABLE, "b.js": FIXABLE.replaceAll("\n", "\r\n") });
    git(root, "init");
    // The index then has other line ends than the disk.
    git(root, "config", "core.autocrlf", "true");
    git(root, "add", ".");
    writeFiles(root, { "a.js": FIXABLE + CLEAN });
    expect(check(root, "--staged", "--fix")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a\.js.*not staged/),
    });
    expect(fs.readFileSync(path.join(root, "a.js"), "utf8")).toBe(FIXABLE + CLEAN);
    expect(fs.readFileSync(path.join(root, "b.js"), "utf8")).toContain("cause");
  });
});

it("--no-error-on-unmatched-pattern passes with nothing to check, and still checks the rest", () => {
  const root = makeFolder({ "a.js": EMPTY_CATCH, "a.md": "" });
  const flag = "--no-error-on-unmatched-pattern";
  expect(check(root, flag, "gone.js", "*.ts", "a.md")).toMatchObject({ status: 0, results: [] });
  expect(check(root, flag, "gone.js", "a.js").status).toBe(1);
});

/** Each word is a line, and one with "!" has a finding. */
function resultOf(words) {
  const lines = words.split(" ");
  const messages = lines.flatMap((line, index) => (line.includes("!") ? { ruleId: "a", line: index + 1 } : []));
  return { source: lines.join("\n"), messages };
}

it.each([
  ["a copy is added above", "a x! b", "c x! a x! b", [2]],
  ["a copy is added below", "a x! b", "a x! b c x!", [5]],
  ["its line is edited", "a x! b", "a y! b", []],
  ["it is indented", "a x! b", "c \ta \tx! \tb", []],
  ["it moves", "a x! b c d e", "b c d e a x!", []],
  ["one is mended, and another added", "a x! b c", "a x b y! c", [4]],
  ["an edit elsewhere causes it", "a x", "b x!", [2]],
])("tells which finding is new when %s", (_, before, after, lines) => {
  expect(compareMessages(resultOf(before), resultOf(after)).added.map(({ line }) => line)).toEqual(lines);
});
