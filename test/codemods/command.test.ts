import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { patchOf } from "../../src/cli/codemod/diff.ts";
import { makeFolder, run, writeFiles } from "../cli/support.ts";

const BEFORE = "xs.map((x) => {\n  try {\n    return f(x);\n  } catch {\n    return 0;\n  }\n});\n";
const AFTER = 'import { withFallback } from "rt";\n\nxs.map(withFallback((x) => f(x), 0));\n';
const SKIPPED = "run(() => {\n  try { f(); } catch {} finally { g(); }\n});\n";
const ENCODINGS = {
  latin1: (text) => Buffer.from(`// pi\u00e8ces\n${text}`, "latin1"),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF// 日本語\n${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF// 日本語\n${text}`, "utf16le").swap16(),
  "UTF-8 with a BOM and CRLF": (text) => Buffer.from(`\uFEFF// 😀\n${text}`.replaceAll("\n", "\r\n")),
};

const wrap = (cwd, ...args) => run(cwd, "codemod", "wrap-callbacks", "--runtime", "rt", ...args);
const read = (root, file) => fs.readFileSync(path.join(root, file), "utf8");
const git = (cwd, args, input) =>
  execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@example.com", ...args], { cwd, input, stdio: "pipe" });

function makeRepository(files) {
  const root = makeFolder(files);
  for (const args of [["init"], ["add", "."], ["commit", "-m", "start"]]) git(root, args);
  return root;
}

describe("codemod", () => {
  it("writes in place, and groups the skips by reason", () => {
    const root = makeFolder({ "a.mjs": BEFORE, "b.mjs": SKIPPED + SKIPPED });
    const { status, stdout } = wrap(root);
    expect(status).toBe(0);
    expect(read(root, "a.mjs")).toBe(AFTER);
    expect(stdout).toMatch(/Skipped 2, finally: .*\n {2}b\.mjs:2:3\n {2}b\.mjs:5:3\n/);
    expect(stdout).toContain("Rewrote 1 site in 1 file, and skipped 2.");
  });

  it("mentions --shorter, and with it counts the other sites in one line", () => {
    const root = makeFolder({ "a.mjs": BEFORE, "b.mjs": "run(() => { try { f(); } catch { g(); } });\n".repeat(2) });
    expect(wrap(root, "--check").stdout).toContain("With --shorter");
    expect(wrap(root, "--shorter").stdout).toMatch(/^Rewrote a\.mjs\n\nSkipped 2, not-shorter: .*\n\nRewrote 1 site/);
    expect(run(root, "codemod", "expect-throw", "--shorter").status).toBe(2);
  });

  it("refuses --no-runtime for wrap-callbacks", () => {
    const { status, stderr } = run(makeFolder({ "a.mjs": BEFORE }), "codemod", "wrap-callbacks", "--no-runtime");
    expect([status, stderr]).toEqual([2, expect.stringContaining("--no-runtime is not for wrap-callbacks")]);
  });

  it("prints JSON, and goes on past a file that it cannot parse", () => {
    const root = makeFolder({ "a.mjs": `${BEFORE}let 1`, "b.mjs": BEFORE + SKIPPED, "c.mjs": "f();" });
    const { status, stdout, stderr } = wrap(root, "--format", "json");
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: a\.mjs: Cannot parse/);
    expect(JSON.parse(stdout)).toEqual({
      files: [
        { path: "a.mjs", error: expect.stringContaining("(8:"), sites: [] },
        {
          path: "b.mjs",
          sites: [
            { line: 2, column: 3, status: "rewritten" },
            { line: 9, column: 3, status: "skipped", reason: expect.stringMatching(/^finally: /) },
          ],
        },
      ],
      summary: { changed: 1, rewritten: 1, skipped: 1, errors: 1 },
    });
  });

  it("exits 1 under --check only while there are changes to make", () => {
    const root = makeFolder({ "a.mjs": BEFORE });
    expect(wrap(root, "--check").status).toBe(1);
    expect(read(root, "a.mjs")).toBe(BEFORE);
    wrap(root);
    expect(wrap(root, "--check").status).toBe(0);
  });

  it("keeps to whole bodies under --whole-body", () => {
    const root = makeFolder({ "a.mjs": `${BEFORE}run(() => { a(); try { f(); } catch {} });` });
    expect(wrap(root, "--whole-body").stdout).toMatch(/Skipped 1, not-whole-body.*Rewrote 1 site/s);
  });

  it("says once what production needs", () => {
    const root = makeFolder({ "a.mjs": BEFORE, "b.mjs": BEFORE });
    expect(run(root, "codemod", "wrap-callbacks").stderr.match(/production/g)).toHaveLength(1);
    expect(read(root, "a.mjs")).toContain('"eslint-plugin-exception-hygiene/runtime"');
  });

  it("takes a relative --runtime from the working directory", () => {
    const root = makeFolder({ "a.mjs": BEFORE, "deep/b.mjs": BEFORE });
    run(root, "codemod", "wrap-callbacks", "--runtime", "./lib/errors.js");
    expect(read(root, "a.mjs")).toContain('"./lib/errors.js"');
    expect(read(root, "deep/b.mjs")).toContain('"../lib/errors.js"');
  });

  it.each([["wrap-calbacks"], ["wrap-callbacks", "nowhere"], ["wrap-callbacks", "--dyr"], []])(
    "answers a mistake with one line: %s %s",
    (...args) => {
      const { status, stderr } = run(makeFolder({ "a.mjs": BEFORE }), "codemod", ...args);
      expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^error: [^\n]+\n$/) });
    },
  );

  it.each(Object.entries(ENCODINGS))("keeps %s", (_name, saved) => {
    const root = makeFolder({ "a.mjs": saved(BEFORE) });
    wrap(root);
    expect(fs.readFileSync(path.join(root, "a.mjs"))).toEqual(saved(AFTER));
  });

  it("keeps a file's mode, and writes through a symlink", () => {
    const root = makeFolder({ "real/a.mjs": BEFORE });
    fs.chmodSync(path.join(root, "real/a.mjs"), 0o751);
    fs.symlinkSync("real/a.mjs", path.join(root, "link.mjs"));
    wrap(root, "link.mjs");
    expect(read(root, "real/a.mjs")).toBe(AFTER);
    expect(fs.lstatSync(path.join(root, "link.mjs")).isSymbolicLink()).toBe(true);
    expect(fs.statSync(path.join(root, "real/a.mjs")).mode & 0o777).toBe(0o751);
  });

  it("gives the same results from several threads", () => {
    const padding = `/* ${"x".repeat(600_000)} */\n`;
    const names = Array.from({ length: 45 }, (_, index) => `${index}.mjs`);
    const root = makeFolder(Object.fromEntries(names.map((name) => [name, BEFORE + padding])));
    expect(wrap(root).stdout).toContain("45 sites in 45 files");
    expect(names.filter((name) => read(root, name) !== AFTER + padding)).toEqual([]);
  });
});

describe("in a git repository", () => {
  it("leaves modified and untracked files alone until --force", () => {
    const root = makeRepository({ "src/clean.mjs": BEFORE, "src/é d.mjs": "" });
    writeFiles(root, { "src/é d.mjs": BEFORE, "src/new/a.mjs": BEFORE });
    const { status, stderr } = wrap(path.join(root, "src"));
    expect(status).toBe(2);
    expect(stderr).toMatch(/new\/a\.mjs: it has uncommitted changes.*é d\.mjs: it has uncommitted/s);
    expect(["clean", "é d", "new/a"].map((name) => read(root, `src/${name}.mjs`))).toEqual([AFTER, BEFORE, BEFORE]);
    expect(wrap(root, "--force").status).toBe(0);
    expect(read(root, "src/é d.mjs")).toBe(AFTER);
  });

  it("leaves alone what git could not bring back, whatever its status says", () => {
    const hidden = ["skipped.mjs", "assumed.mjs"];
    const root = makeRepository({ ".gitignore": "ignored.mjs", "same.mjs": BEFORE, [hidden[0]]: "", [hidden[1]]: "" });
    git(root, ["update-index", "--skip-worktree", "skipped.mjs", "same.mjs"]);
    git(root, ["update-index", "--assume-unchanged", "assumed.mjs"]);
    const kept = [...hidden, "ignored.mjs", "excluded.mjs"];
    writeFiles(root, {
      ".git/info/exclude": "excluded.mjs",
      ...Object.fromEntries(kept.map((name) => [name, BEFORE])),
    });
    const { status, stderr } = wrap(root, "same.mjs", ...kept);
    expect(status).toBe(2);
    expect(stderr).toMatch(/assumed.* hides.*excluded.* ignores it.*ignored.* ignores it.*skipped.* hides/s);
    expect(kept.map((name) => read(root, name))).toEqual(kept.map(() => BEFORE));
    expect(read(root, "same.mjs")).toBe(AFTER);
  });

  it.each([
    ["the same repository", makeRepository, ".."],
    ["no repository", makeFolder, ".."],
    ["another repository", makeFolder, "../other"],
  ])("prints a patch that applies for a folder beside this one, in %s", (_name, make, base) => {
    const root = make({ "here/a.txt": "", "other/src/a.mjs": BEFORE });
    const cwd = path.join(root, "here");
    if (base === "../other") git(path.join(cwd, base), ["init"]);
    const { stdout, stderr } = wrap(cwd, "--dry", "../other");
    expect(stderr).toContain(`apply it in ${base}\n`);
    git(path.join(cwd, base), ["apply"], stdout);
    expect(read(root, "other/src/a.mjs")).toBe(AFTER);
  });

  it("spells out control characters in a patch for a terminal", () => {
    const file = path.join(makeFolder({ "a.mjs": "" }), "a.mjs");
    const change = { path: file, original: { text: "\t// \x1b[2J\r\n", encoding: "utf-8" }, output: "" };
    expect(patchOf([change], true)).toContain("-\t// \\x1b[2J\n");
  });

  it("prints under --dry a patch that makes the same bytes", () => {
    const files = {
      ...Object.fromEntries(Object.entries(ENCODINGS).map(([name, saved]) => [`src/${name}.mjs`, saved(BEFORE)])),
      'src/日本 "a".mjs': BEFORE.trimEnd(),
      "src/many.mjs": BEFORE.repeat(600).trimEnd(),
    };
    const [patched, written] = [makeRepository(files), makeRepository(files)];
    const cwd = path.join(patched, "src");
    const command = [path.join(import.meta.dirname, "../../dist/cli/main.mjs"), "codemod", "wrap-callbacks", "--dry"];
    const { stdout } = spawnSync(process.execPath, [...command, "--runtime", "rt"], { cwd });
    expect(git(patched, ["status", "--porcelain"])).toHaveLength(0);
    git(cwd, ["apply"], stdout);
    expect(wrap(written).stdout).toContain("in 6 files");
    for (const name of Object.keys(files)) {
      expect(fs.readFileSync(path.join(patched, name)), name).toEqual(fs.readFileSync(path.join(written, name)));
    }
  });
});
