import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { version } from "../../package.json";
import { BIN, CLEAN, EMPTY_CATCH, makeFolder, run } from "./support.ts";

it.each([[[]], [["check"]]])("has a version, and help with examples, after %j", (command) => {
  const root = makeFolder();
  expect(run(root, ...command, "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(run(root, ...command, "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
});

it("shows the help, and fails, without a command", () => {
  expect(run(makeFolder())).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage:") });
});

it.each([
  [["chek"], "unknown command 'chek' (Did you mean check?)"],
  [["check", "--fixx"], "unknown option '--fixx' (Did you mean --fix?)"],
  [["check", "scr"], "no such file or folder: scr"],
  [["check", "a\nb"], "no such file or folder: a\\x0ab"],
  [["check", "--preset", "all"], "recommended, strict, checked"],
  [["check", "--format", "xml"], "stylish, json, sarif, github"],
  [["check", "--format"], "argument missing"],
  [["check", "--max-warnings", "1.5"], "whole number"],
])("answers %j with one line and exit 2", (args, message) => {
  const { status, stdout, stderr } = run(makeFolder({ "a.js": CLEAN }), ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toContain(message);
});

function startLoudRun() {
  const cwd = makeFolder({ "a.js": EMPTY_CATCH.repeat(1500) });
  const child = spawn(process.execPath, [BIN, "check", "--format", "json"], { cwd });
  return { child, closed: once(child, "close") };
}

it("gives a slow reader all of a large output", async () => {
  const { child, closed } = startLoudRun();
  await once(child.stdout, "readable");
  await setTimeout(300);
  expect(JSON.parse(await text(child.stdout))[0].messages).toHaveLength(1500);
  expect(await closed).toEqual([1, null]);
});

it("ends quietly, with the true exit code, when the reader leaves", async () => {
  const { child, closed } = startLoudRun();
  child.stdout.destroy();
  expect(await text(child.stderr)).toBe("");
  expect(await closed).toEqual([1, null]);
});
