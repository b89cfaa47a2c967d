import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { makeFolder, run } from "../cli/support.ts";

const ROOT = path.join(import.meta.dirname, "../..");

function jscodeshift(cwd, name, ...args) {
  const runner = path.join(ROOT, "node_modules/jscodeshift/bin/jscodeshift.js");
  const transform = path.join(ROOT, `dist/codemods/${name}.cjs`);
  return spawnSync(process.execPath, [runner, "-t", transform, ".", ...args], { cwd, encoding: "utf8" });
}

it.each(["wrap-callbacks", "expect-throw"])("stock jscodeshift writes the same bytes for %s", (name) => {
  const folder = path.join(import.meta.dirname, "fixtures", name);
  const files = Object.fromEntries(
    fs
      .readdirSync(folder)
      .filter((file) => file.includes(".input."))
      .flatMap((file) => {
        const text = fs.readFileSync(path.join(folder, file), "utf8");
        return [
          [file, text],
          [`windows-${file}`, `\uFEFF${text.replaceAll("\n", "\r\n")}`],
        ];
      }),
  );
  const [stock, ours] = [makeFolder(files), makeFolder(files)];
  jscodeshift(stock, name);
  run(ours, "codemod", name, "--no-typecheck");
  for (const [file, before] of Object.entries(files)) {
    const after = fs.readFileSync(path.join(stock, file), "utf8");
    expect(after).not.toBe(before);
    expect(after).toBe(fs.readFileSync(path.join(ours, file), "utf8"));
  }
});

it("stock jscodeshift writes the same bytes with --shorter, in a file saved on Windows", () => {
  const text = fs.readFileSync(path.join(ROOT, "examples/sockets.js"), "utf8");
  const files = { "a.js": `\uFEFF${text.replaceAll("\n", "\r\n")}` };
  const [stock, ours] = [makeFolder(files), makeFolder(files)];
  jscodeshift(stock, "wrap-callbacks", "--shorter=true");
  run(ours, "codemod", "wrap-callbacks", "--shorter", "--no-typecheck");
  const after = fs.readFileSync(path.join(stock, "a.js"), "utf8");
  expect(after).toMatch(/^\uFEFF.*function logAndReply/s);
  expect(after).not.toMatch(/(?<!\r)\n/);
  expect(after).toBe(fs.readFileSync(path.join(ours, "a.js"), "utf8"));
});

it("stock jscodeshift takes --no-runtime", () => {
  const input = path.join(import.meta.dirname, "fixtures/expect-throw/node-test.input.cjs");
  const root = makeFolder({ "a.cjs": fs.readFileSync(input, "utf8") });
  jscodeshift(root, "expect-throw", "--no-runtime=true");
  expect(fs.readFileSync(path.join(root, "a.cjs"), "utf8")).toContain("}, { code: 'EBADF' })\n");
});

it("takes the options, reports skips, and does not touch another encoding", () => {
  const site = "run(() => { try { f(); } catch {} });";
  const latin1 = Buffer.from(`// pi\u00e8ces\n${site}`, "latin1");
  const root = makeFolder({ "a.mjs": `${site}\nrun(() => { a(); try { f(); } catch {} });`, "b.mjs": latin1 });
  const { stdout } = jscodeshift(root, "wrap-callbacks", "--runtime=rt", "--whole-body=true");
  expect(stdout).toMatch(/a\.mjs 2:18 skipped, not-whole-body/);
  expect(stdout).toMatch(/b\.mjs.*Latin-1/);
  expect(fs.readFileSync(path.join(root, "a.mjs"), "utf8")).toContain('from "rt"');
  expect(fs.readFileSync(path.join(root, "b.mjs"))).toEqual(latin1);
});
