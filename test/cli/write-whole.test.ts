import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { writeWhole } from "../../src/cli/files/write-whole.ts";
import { makeFolder } from "./support.ts";

const NEW = Buffer.from("the new text");
const realWrite = fs.writeSync;

afterEach(() => vi.restoreAllMocks());

/** Writes over a file on a disk that takes 5 bytes at a time, with a fault in the file-system call numbered `failing`. */
function writeWithFault(failing, fault) {
  const root = makeFolder({ "a.js": "old" });
  const calls = [];
  let depth = 0;
  const watch = (owner, name, real = owner[name]) =>
    vi.spyOn(owner, name).mockImplementation((...args) => {
      try {
        const isFaulty = depth++ === 0 && calls.push(name) - 1 === failing;
        return isFaulty ? fault(name) : real(...args);
      } finally {
        depth--;
      }
    });
  watch(fs.realpathSync, "native");
  watch(fs, "writeSync", (fd, bytes, offset) => realWrite(fd, bytes, offset, Math.min(5, bytes.length - offset)));
  for (const name of Object.keys(fs)) if (/(?<!^write|^realpath)Sync$/.test(name) && fs[name]) watch(fs, name);
  let error;
  try {
    writeWhole(path.join(root, "a.js"), NEW);
  } catch (thrown) {
    error = thrown;
  }
  vi.restoreAllMocks();
  return { calls, error, names: fs.readdirSync(root), text: fs.readFileSync(path.join(root, "a.js"), "utf8") };
}

const failWith = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

it("finishes short writes, and syncs before it renames", () => {
  const { calls, ...outcome } = writeWithFault();
  expect(outcome).toEqual({ error: undefined, names: ["a.js"], text: String(NEW) });
  expect(calls.filter((name) => name === "writeSync")).toHaveLength(3);
  expect(calls.slice(-3)).toEqual(["fsyncSync", "closeSync", "renameSync"]);
});

it("leaves the old file and no other, whichever call fails", () => {
  for (const [index, name] of writeWithFault().calls.entries()) {
    const outcome = writeWithFault(index, failWith("ENOSPC"));
    expect(outcome, name).toMatchObject({ error: { code: "ENOSPC" }, names: ["a.js"], text: "old" });
  }
});

it("gives up on a disk that takes nothing", () => {
  const outcome = writeWithFault(writeWithFault().calls.lastIndexOf("writeSync"), () => 0);
  expect(outcome).toMatchObject({ error: expect.any(Error), names: ["a.js"], text: "old" });
});

it("writes a file whose owner it may not set", () => {
  const outcome = writeWithFault(writeWithFault().calls.indexOf("fchownSync"), failWith("EPERM"));
  expect(outcome).toMatchObject({ error: undefined, text: String(NEW) });
});

it("keeps the mode and a symlink, and takes the longest name", () => {
  const name = `${"a".repeat(252)}.js`;
  const root = makeFolder({ [name]: "old" });
  const [real, link] = [path.join(root, name), path.join(root, "link.js")];
  fs.chmodSync(real, 0o777);
  fs.symlinkSync(name, link);
  writeWhole(link, NEW);
  expect(fs.readFileSync(real)).toEqual(NEW);
  expect(fs.statSync(real).mode & 0o777).toBe(0o777);
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
});

it("refuses a read-only file", () => {
  const file = path.join(makeFolder({ "a.js": "old" }), "a.js");
  fs.chmodSync(file, 0o444);
  expect(() => writeWhole(file, NEW)).toThrow("read-only");
  expect(fs.readFileSync(file, "utf8")).toBe("old");
});
