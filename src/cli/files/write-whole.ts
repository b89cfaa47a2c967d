import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** Only root may give a file away, and some file systems have no owners or modes. */
const UNSUPPORTED = new Set(["EPERM", "EINVAL", "ENOSYS", "ENOTSUP"]);

function whereSupported(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!UNSUPPORTED.has((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

/** A nearly full disk takes part of a write without an error. It refuses only the next one. */
export function writeAll(descriptor: number, bytes: Buffer): void {
  for (let offset = 0; offset < bytes.length;) {
    const written = fs.writeSync(descriptor, bytes, offset);
    if (written === 0) throw new Error("the disk takes no more");
    offset += written;
  }
}

function fill(descriptor: number, bytes: Buffer, old: fs.Stats | undefined): void {
  try {
    writeAll(descriptor, bytes);
    if (old) {
      whereSupported(() => fs.fchownSync(descriptor, old.uid, old.gid));
      whereSupported(() => fs.fchmodSync(descriptor, old.mode));
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * Makes or replaces a file wholly or not at all. Keeps its mode and owner, and writes through a symlink.
 * write-file-atomic does not serve: it ignores a short write, and renames the cut file into place.
 */
export function writeWhole(file: string, bytes: Buffer): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  if (old) {
    // The rename needs only a writable folder, and root may write anything.
    if ((old.mode & 0o222) === 0) throw new Error("the file is read-only");
    fs.accessSync(file, fs.constants.W_OK);
  }
  const target = old ? fs.realpathSync.native(file) : file;
  const temporary = path.join(path.dirname(target), `.exception-hygiene-${randomBytes(6).toString("hex")}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", old?.mode);
  try {
    fill(descriptor, bytes, old);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
