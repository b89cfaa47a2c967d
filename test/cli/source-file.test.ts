import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../src/cli/files/encoding.ts";
import { readSourceFile, writeSourceFile } from "../../src/cli/files/source-file.ts";
import { makeFolder } from "./support.ts";

describe("encodings", () => {
  it.each([
    ["utf-8", "é\r\n", Buffer.from("é\r\n")],
    ["utf-8", "\uFEFFé", Buffer.from("\uFEFFé")],
    ["utf-8", "", Buffer.alloc(0)],
    ["utf-16le", "\uFEFFa😀", Buffer.from("\uFEFFa😀", "utf16le")],
    ["utf-16be", "\uFEFFa😀", Buffer.from("\uFEFFa😀", "utf16le").swap16()],
    ["utf-16le", "aé", Buffer.from("aé", "utf16le")],
    ["utf-16be", "aé", Buffer.from("aé", "utf16le").swap16()],
    ["latin1", "café", Buffer.from("café", "latin1")],
  ])("reads %s %j", (encoding, text, bytes) => {
    expect(decode(bytes)).toEqual({ text, encoding });
  });

  it("gives back any bytes exactly", () => {
    const start = fc.constantFrom([0x61], [0xef, 0xbb, 0xbf], [0xff, 0xfe, 0x61], [0xfe, 0xff], [0, 0x61], [0x61, 0]);
    const property = fc.property(start, fc.uint8Array({ maxLength: 40 }), (head, tail) => {
      const bytes = Buffer.from([...head, ...tail]);
      expect(encode(decode(Buffer.from(bytes)))).toEqual(bytes);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it("names an encoding that it cannot read, and a character that it cannot write", () => {
    expect(() => decode(Buffer.from("fffe000061000000", "hex"))).toThrow("UTF-32");
    expect(() => encode({ text: "→", encoding: "latin1" })).toThrow('cannot hold "→"');
  });
});

describe("writing", () => {
  const content = { text: "new", encoding: "utf-8" };

  it("keeps the mode and a symlink, and leaves no other file", () => {
    const root = makeFolder({ "real.js": "old" });
    const [real, link] = [path.join(root, "real.js"), path.join(root, "link.js")];
    fs.chmodSync(real, 0o775);
    fs.symlinkSync("real.js", link);
    writeSourceFile(link, content);
    expect(readSourceFile(real)).toEqual(content);
    expect(fs.statSync(real).mode & 0o777).toBe(0o775);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(fs.readdirSync(root)).toEqual(["link.js", "real.js"]);
  });

  it("refuses a read-only file", () => {
    const file = path.join(makeFolder({ "a.js": "old" }), "a.js");
    fs.chmodSync(file, 0o444);
    expect(() => writeSourceFile(file, content)).toThrow("read-only");
    expect(fs.readFileSync(file, "utf8")).toBe("old");
  });
});
