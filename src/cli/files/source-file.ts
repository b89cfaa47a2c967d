import fs from "node:fs";
import { changeBetweenSignals } from "../signals.ts";
import { decode, encode, type Decoded } from "./encoding.ts";
import { writeWhole } from "./write-whole.ts";

export function readSourceFile(file: string): Decoded {
  return decode(fs.readFileSync(file));
}

/** Gives a file a new text, in its own encoding, unless it is no longer as it was read. */
export function replaceSourceFile(file: string, original: Decoded, text: string): Promise<void> {
  return changeBetweenSignals(file, () => {
    if (readSourceFile(file).text !== original.text) throw new Error("it changed during the run; run again");
    writeWhole(file, encode({ ...original, text }));
  });
}
