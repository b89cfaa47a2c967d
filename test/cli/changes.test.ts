import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { addedMessages } from "../../src/cli/check/changes/added-messages.ts";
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
  expect(addedMessages(resultOf(before), resultOf(after)).map(({ line }) => line)).toEqual(lines);
});
