import fs from "node:fs";
import path from "node:path";
import * as prettier from "prettier";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { withProgressLines } from "../../src/cli/codemod/progress-lines.ts";
import { showProgress } from "../../src/cli/output.ts";
import { makeFolder, run } from "../cli/support.ts";

const BEFORE = `export const sizes = names.map((name) => {
  try {
    return measure(name);
  } catch (error) {
    return estimate(name, error);
  }
});
`;
const NARROW = { printWidth: 50 };

const wrap = (cwd, ...args) => run(cwd, "codemod", "wrap-callbacks", "--runtime", "rt", ...args);
const read = (root, file) => fs.readFileSync(path.join(root, file), "utf8");
const isFormatted = (text) => prettier.check(text, { ...NARROW, parser: "babel" });

function withPrettier(files) {
  const root = makeFolder(files);
  fs.mkdirSync(path.join(root, "node_modules"));
  fs.symlinkSync(
    path.join(import.meta.dirname, "../../node_modules/prettier"),
    path.join(root, "node_modules/prettier"),
  );
  return root;
}

describe("the project's formatter", () => {
  it("lays out the files that it accepted before, and no others", async () => {
    const root = withPrettier({
      ".prettierrc": NARROW,
      ".prettierignore": "ignored.mjs",
      "deep/package.json": {},
      "deep/tidy.mjs": BEFORE,
      "ignored.mjs": BEFORE,
      "untidy.mjs": `${BEFORE}let  a\n`,
    });
    const { stdout } = wrap(root, "--dry");
    expect(wrap(root)).toMatchObject({ status: 0, stderr: "" });
    const tidy = read(root, "deep/tidy.mjs");
    expect(await isFormatted(tidy)).toBe(true);
    expect(stdout).toContain(`+${tidy.split("\n")[3]}\n`);
    expect(await isFormatted(read(root, "ignored.mjs"))).toBe(false);
    expect(read(root, "untidy.mjs")).toBe(`${read(root, "ignored.mjs")}let  a\n`);
  });

  it.each([
    ["under --no-formatter", { ".prettierrc": "{ broken" }, ["--no-formatter"]],
    ["where it is only installed for another package", { "package.json": {} }, []],
  ])("does not run %s", (_name, files, flags) => {
    const [root, without] = [withPrettier({ ...files, "a.mjs": BEFORE }), makeFolder({ "a.mjs": BEFORE })];
    expect(wrap(root, ...flags).stderr).toBe("");
    wrap(without);
    expect(read(root, "a.mjs")).toBe(read(without, "a.mjs"));
  });

  const oxfmt = (script) => ({
    "node_modules/oxfmt/package.json": { bin: { oxfmt: "cli.cjs" } },
    "node_modules/oxfmt/cli.cjs": `const text = require("fs").readFileSync(0, "utf8"); ${script}`,
  });

  it("runs again where it would not accept what it wrote", () => {
    const script = 'process.stdout.write(text.includes("try") || text.endsWith("////") ? text : `${text}//`);';
    const root = makeFolder({ ...oxfmt(script), ".oxfmtrc.json": {}, "a.mjs": BEFORE });
    wrap(root);
    expect(read(root, "a.mjs")).toMatch(/\);\n\/{4}$/);
  });

  it.each([
    ["it is not installed", {}],
    ["Bad config", oxfmt('console.error("\\n  x Bad config"); process.exit(2);')],
    ["it gave no code", oxfmt('process.stdout.write(text.includes("try") ? text : "");')],
    ["Cannot parse", oxfmt('process.stdout.write(text.includes("try") ? text : text.slice(0, -5));')],
  ])("keeps the rewrite and says so where it fails: %s", (cause, files) => {
    const root = makeFolder({ ...files, "package.json": { devDependencies: { oxfmt: "*" } }, "a.mjs": BEFORE });
    const { status, stderr } = wrap(root);
    expect(status).toBe(0);
    expect(stderr).toContain(`note: oxfmt did not format a.mjs, so the rewrite is kept as it is: ${cause}`);
    expect(read(root, "a.mjs")).toMatch(/withCatch\(.*\);\n$/s);
  });
});

it("a long run without a terminal prints a line now and then", async () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => void (vi.useRealTimers(), write.mockRestore()));
  await withProgressLines(async () => {
    showProgress("Reading 2 files");
    await vi.advanceTimersByTimeAsync(31_000);
  });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(write.mock.calls).toEqual([["Reading 2 files (15 s)\n"], ["Reading 2 files (30 s)\n"]]);
});
