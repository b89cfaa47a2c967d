import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { BIN, EMPTY_CATCH, makeFolder } from "./support.ts";

const FIXABLE = 'try {\n  save();\n} catch (error) {\n  throw new Error("Not saved");\n}\n';
const SITE = "export default run(() => {\n  try {\n    return read();\n  } catch {\n    return 0;\n  }\n});\n";
const WRITERS = [
  [["check", "--fix"], FIXABLE],
  [["codemod", "wrap-callbacks"], SITE],
];

describe.runIf(process.platform !== "win32")("on POSIX", () => {
  /** Runs the command where no file may grow past a few kilobytes. */
  const runOnSmallDisk = (cwd, args, redirect = "") =>
    spawnSync("sh", ["-c", `ulimit -f 8; exec "$@" ${redirect}`, "sh", process.execPath, BIN, ...args], {
      cwd,
      encoding: "utf8",
    });

  it.each(WRITERS)("%j keeps a file that the disk has no room for", (args, code) => {
    const big = code + "more();\n".repeat(2000);
    const root = makeFolder({ "big.js": big, "small.js": code });
    const { status, stdout, stderr } = runOnSmallDisk(root, args);
    expect(status).toBe(2);
    expect(stdout + stderr).toMatch(/big\.js[^]*file too large/);
    expect(fs.readdirSync(root)).toEqual(["big.js", "small.js"]);
    expect(fs.readFileSync(path.join(root, "big.js"), "utf8")).toBe(big);
    expect(fs.readFileSync(path.join(root, "small.js"), "utf8")).not.toBe(code);
  });

  it("a report that is cut short exits 2", () => {
    const root = makeFolder({ "a.js": EMPTY_CATCH.repeat(100) });
    const outcome = runOnSmallDisk(root, ["check", "--format", "json"], "> report");
    expect(outcome).toMatchObject({ status: 2, stderr: "error: cannot write the output: file too large\n" });
  });

  it.each([
    ["SIGINT", 130, ...WRITERS[0]],
    ["SIGTERM", 143, ...WRITERS[1]],
  ])("%s stops between two files", async (signal, status, args, code) => {
    const names = ["a.js", "b.js", "c.js", "d.js"];
    const root = makeFolder({
      ...Object.fromEntries(names.map((name) => [name, code])),
      // Sends the signal in the middle of the second write.
      "node_modules/signal.cjs": `const fs = require("fs"), { fsyncSync } = fs; let calls = 0;
        fs.fsyncSync = (fd) => { if (++calls === 2) process.kill(process.pid, "${signal}"); fsyncSync(fd); };`,
    });
    const child = spawn(process.execPath, ["-r", "./node_modules/signal.cjs", BIN, ...args], { cwd: root });
    const [stderr, exit] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect(exit).toEqual([status, null]);
    const changed = names.filter((name) => fs.readFileSync(path.join(root, name), "utf8") !== code);
    expect(changed).toEqual(["a.js", "b.js"]);
    expect(stderr).toContain("after changing 2 files");
    expect(fs.readdirSync(root)).toEqual([...names, "node_modules"]);
  });
});

it.each([[["check", "--preset", "checked"]], [["codemod", "wrap-callbacks"]]])("%j exits 2 out of memory", (args) => {
  const root = makeFolder({ "tsconfig.json": {}, "a.ts": SITE, "b.ts": "void [{}];\n".repeat(200_000) });
  const options = { cwd: root, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, ["--max-old-space-size=100", BIN, ...args, "a.ts"], options);
  expect(stderr).toMatch(/^error: out of memory while working on tsconfig\.json/);
  expect(status).toBe(2);
});

it("a crash outside any promise exits 2", () => {
  const root = makeFolder({
    "a.js": EMPTY_CATCH,
    "node_modules/crash.cjs": 'process.once("beforeExit", () => { throw new Error("late"); });',
  });
  const args = ["-r", "./node_modules/crash.cjs", BIN, "check"];
  expect(spawnSync(process.execPath, args, { cwd: root }).status).toBe(2);
});
