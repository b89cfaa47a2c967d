// The one way by which the rules read files other than the linted one.
import fs from "node:fs";
import path from "node:path";
import { MAX_BYTES } from "../trees/limits.ts";
import { question } from "../freshness/facts.ts";
import { forgetProject, heldPath, memoizeForRun } from "../freshness/run.ts";

export { memoizeForRun };

/** The project as it is somewhere else, as in git's index: the files that differ from the disk's, or are not there. */
export interface View {
  readonly name: string;
  readonly files: ReadonlyMap<string, Uint8Array | undefined>;
}

type Kind = "file" | "folder" | "other";
type Entry = Pick<fs.Dirent, "name" | "isFile" | "isDirectory">;

let view: View | undefined;
/** By folder, the names that the view puts there or takes away. */
let viewEntries = new Map<string, Map<string, Kind | undefined>>();

/** Makes all later reads see a view, or else the disk. */
export function setView(given: View | undefined): void {
  if (given?.name === view?.name) return;
  view = given;
  viewEntries = new Map();
  forgetProject();
  function enter(target: string, kind: Kind | undefined): void {
    const folder = path.dirname(target);
    if (folder === target) return;
    const entries = viewEntries.get(folder) ?? new Map<string, Kind | undefined>();
    viewEntries.set(folder, entries.set(path.basename(target), kind));
    if (kind && kindOnDisk(folder) !== "folder") enter(folder, "folder");
  }
  for (const [file, bytes] of given?.files ?? []) enter(file, bytes && "file");
}

export function hasView(): boolean {
  return viewEntries.size > 0;
}

export function filesInView(): string[] {
  return [...(view?.files.keys() ?? [])];
}

export function isInView(file: string): boolean {
  return view?.files.has(file) === true;
}

function bytesOnDisk(file: string): Buffer | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() && stats.size <= MAX_BYTES ? fs.readFileSync(file) : undefined;
}

function bytesAt(file: string): Buffer | undefined {
  if (!view?.files.has(file)) return bytesOnDisk(file);
  const bytes = view.files.get(file);
  return bytes && bytes.length <= MAX_BYTES ? Buffer.from(bytes) : undefined;
}

function textOf(file: string, read: typeof bytesAt): string | undefined {
  try {
    const bytes = read(file);
    if (!bytes) return undefined;
    const mark = bytes.length > 1 ? bytes.readUInt16BE() : 0;
    const isWide = mark === 0xfffe || mark === 0xfeff;
    return (mark === 0xfeff ? bytes.swap16() : bytes).toString(isWide ? "utf16le" : "utf8").replace(/^\uFEFF/, "");
  } catch {
    // Nothing is known of such a file, and the linted one is not at fault.
    return undefined;
  }
}

/** For telling where a view differs. It notes no fact, so ask only within a question. */
export function readTextOnDisk(file: string): string | undefined {
  return textOf(file, bytesOnDisk);
}

const readAnew = question("text", (file) => textOf(file, bytesAt));

/** The characters that are held, now and at the last call of `limitTexts`, and how many may be. */
const held = { now: 0, before: 0, limit: 30_000_000 };

const readOnce = memoizeForRun((file) => {
  const text = readAnew(file);
  held.now += text?.length ?? 0;
  return text;
});

/** Call it between files. It forgets the project once much text is held, so that memory does not grow with a run. */
export function limitTexts(): void {
  // What a few files need would only be read again.
  held.limit = Math.max(held.limit, 2 * (held.now - held.before));
  if (held.now > held.limit) {
    forgetProject();
    held.now = 0;
  }
  held.before = held.now;
}

/** A file's text, or undefined for one that is missing, huge or unreadable. */
export function readText(file: string): string | undefined {
  // Unless the linter says where a run ends, that is a guess, and reading again costs little beside its own work.
  return heldPath() === undefined ? readAnew(file) : readOnce(file);
}

export const realPathOf = memoizeForRun(
  question("link", (file): string => {
    try {
      return fs.realpathSync.native(file);
    } catch {
      // Only a view has it.
      return file;
    }
  }),
);

/** The text of an imported file. Its path may go through a link, and a view knows only real paths. */
export function readImported(file: string): string | undefined {
  return readText(hasView() && !isInView(file) ? realPathOf(file) : file);
}

function kindOnDisk(target: string): Kind | undefined {
  try {
    const stats = fs.statSync(target, { throwIfNoEntry: false });
    return stats && (stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other");
  } catch {
    // A path that cannot be looked at cannot be read either.
    return undefined;
  }
}

export const kindAt = memoizeForRun(
  question("kind", (target): Kind | undefined => {
    const [entries, name] = [viewEntries.get(path.dirname(target)), path.basename(target)];
    return entries?.has(name) ? entries.get(name) : kindOnDisk(target);
  }),
);

export function isFile(file: string): boolean {
  return kindAt(file) === "file";
}

function entriesOnDisk(folder: string): Entry[] {
  try {
    // What is installed has no say, and the first run with `--cache` makes this folder.
    return fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== "node_modules");
  } catch {
    // A folder that cannot be listed says nothing.
    return [];
  }
}

export const entriesOf = question(
  "entries",
  (folder): Entry[] => {
    const changed = viewEntries.get(folder);
    if (!changed) return entriesOnDisk(folder);
    const added = [...changed].flatMap(([name, kind]) =>
      kind ? { name, isFile: () => kind === "file", isDirectory: () => kind === "folder" } : [],
    );
    const kept = entriesOnDisk(folder).filter(({ name }) => !changed.has(name));
    return [...kept, ...added].sort((a, b) => (a.name < b.name ? -1 : 1));
  },
  (entries) => entries.map((entry) => [entry.name, entry.isFile(), entry.isDirectory()]),
);
