import fs from "node:fs";
import writeFileAtomic from "write-file-atomic";
import { decode, encode, type Decoded } from "./encoding.ts";

export function readSourceFile(file: string): Decoded {
  return decode(fs.readFileSync(file));
}

/** Replaces an existing file wholly or not at all. Keeps its mode and owner, and writes through a symlink. */
export function writeSourceFile(file: string, content: Decoded): void {
  // The rename behind an atomic write needs only a writable folder, and root may write anything.
  if ((fs.statSync(file).mode & 0o222) === 0) throw new Error("the file is read-only");
  fs.accessSync(file, fs.constants.W_OK);
  const bytes = encode(content);
  writeFileAtomic.sync(file, bytes);
}
