import { createHash } from "node:crypto";
import fs from "node:fs";
import {
  HEAD_BYTES,
  machineMadeKind,
  type MachineMade,
} from "../../../../rules/analysis/model/environment/machine-made.ts";
import { MAX_BYTES } from "../../../../rules/analysis/model/trees/limits.ts";
import { decode, type Decoded } from "../../files/encoding.ts";

/** A file to check. */
export interface Input {
  readonly path: string;
  /** The user named it, so it is checked even if a program wrote it. */
  readonly isNamed: boolean;
  /** Its content in git, where that is to be checked in place of what is on disk. */
  readonly bytes?: Uint8Array;
  /** Where it was before a rename, which is where its imports start from. */
  readonly oldPath?: string;
  /** It is checked only since it imports a changed file, and so is not fixed. */
  readonly isImporter?: boolean;
}

/** The file's bytes, or only their start where there are too many. */
export function bytesOf({ path, bytes }: Input): { bytes: Buffer; size: number } {
  if (bytes) return { bytes: Buffer.from(bytes), size: bytes.length };
  const descriptor = fs.openSync(path, "r");
  try {
    const { size } = fs.fstatSync(descriptor);
    if (size <= MAX_BYTES) return { bytes: fs.readFileSync(descriptor), size };
    const head = Buffer.alloc(HEAD_BYTES);
    fs.readSync(descriptor, head);
    return { bytes: head, size };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The file's content, or why it is left out. Throws where it cannot be read or is too large. */
export function contentOf(input: Input, { bytes, size }: ReturnType<typeof bytesOf>): Decoded | MachineMade {
  const content = decode(bytes);
  const kind = input.isNamed ? undefined : machineMadeKind(input.path, content.text);
  if (kind && kind !== "compiled") return kind;
  if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
  return content;
}

/** Stands for all that `contentOf` goes by. */
export function digestOf({ isNamed }: Input, bytes: Buffer): string {
  return createHash("sha256").update(`${isNamed}\0`).update(bytes).digest("hex");
}
