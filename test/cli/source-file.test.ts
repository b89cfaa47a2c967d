import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../src/cli/files/encoding.ts";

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
