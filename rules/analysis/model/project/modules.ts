// The other files of a project, in the form that the rules have of the linted one.
import path from "node:path";
import { fileOf, oncePerFile, type File } from "../handlers/file.ts";
import { collectInto, noLandmarks } from "../syntax/landmarks.ts";
import type { SourceCode } from "../syntax/nodes.ts";
import { refuseDeepNesting } from "../trees/limits.ts";
import { createSourceCode } from "../trees/source-code.ts";
import { treeOf, type Tree } from "../trees/tree.ts";
import { readImported } from "./disk.ts";
import { resolveImport } from "./resolve-import.ts";
import { heldPath } from "../freshness/run.ts";

/** A tree takes about sixty times the memory of its text. */
const MAX_KEPT_CHARACTERS = 3_000_000;

/** A longer file is a bundle or a table, and reading it would cost more than all the rest. */
const MAX_CHARACTERS = 1_000_000;

interface Parsed {
  readonly text: string;
  readonly tree?: Tree;
  readonly file?: File;
}

/** By path, the least recently used first. An entry serves only while its text is the file's. */
const kept = new Map<string, Parsed>();
let keptCharacters = 0;

/** A Vue component with all but its scripts blanked out, so that positions stay true. */
function scriptsOf(text: string): string {
  const parts = text.split(/^(<script\b[^>]*>)([^]*?)(<\/script>)/m);
  return parts.map((part, index) => (index % 4 === 2 ? part : part.replace(/[^\r\n]/g, " "))).join("");
}

/** A text as the rules see a file, unless it does not parse. */
export function parseFile(filename: string, text: string, settings: File["settings"]): Parsed {
  try {
    refuseDeepNesting(text);
    const tree = filename.endsWith(".vue") ? treeOf(`${filename}.ts`, scriptsOf(text)) : treeOf(filename, text);
    if (!tree) return { text };
    const landmarks = noLandmarks();
    const listeners = collectInto(landmarks) as Record<string, ((node: unknown) => void) | undefined>;
    for (const node of tree.nodes) listeners[node.type]?.(node);
    const sourceCode = createSourceCode(tree) as unknown as SourceCode;
    return { text, tree, file: fileOf(landmarks, { sourceCode, filename, settings }) };
  } catch {
    // Nothing is known of a file that cannot be parsed, and the linted one is not at fault.
    return { text };
  }
}

/** The tree of a text that was read for another file, so that `check` need not parse it again. */
export function keptTreeOf(filename: string, text: string): Tree | undefined {
  const parsed = kept.get(filename);
  return parsed?.text === text ? parsed.tree : undefined;
}

function load(filename: string, linted: File): File | undefined {
  const text = readImported(filename);
  if (text === undefined || text.length > MAX_CHARACTERS) return undefined;
  const old = kept.get(filename);
  const isFresh =
    old?.text === text && (!old.file || String(old.file.runtimeSpecifiers) === String(linted.runtimeSpecifiers));
  const parsed = isFresh ? old : parseFile(filename, text, linted.settings);
  kept.delete(filename);
  kept.set(filename, parsed);
  keptCharacters += text.length - (old?.text.length ?? 0);
  for (const [oldest, entry] of kept) {
    if (keptCharacters <= MAX_KEPT_CHARACTERS) break;
    kept.delete(oldest);
    keptCharacters -= entry.text.length;
  }
  // Answers are not kept with the tree, since they may rest on files that change.
  return parsed.file && { ...parsed.file, readFor: linted, answers: [] };
}

/** The full path of a file. */
export const pathOf = oncePerFile((file) =>
  file.readFor ? file.filename : (heldPath() ?? path.resolve(file.filename)),
);

/** The files that have been read for a linted one. It is among them as the linter has it, saved or not. */
const readFor = oncePerFile((linted) => new Map<string, File | undefined>([[pathOf(linted), linted]]));

export function moduleAt(filename: string, from: File): File | undefined {
  const linted = from.readFor ?? from;
  const files = readFor(linted);
  if (!files.has(filename)) files.set(filename, load(filename, linted));
  return files.get(filename);
}

/**
 * What a specifier names: a file of the project, which may be `unreadable`, or else a `package`. A file whose path
 * fails `mayMatter` is not parsed.
 */
export function importedModule(
  specifier: string,
  from: File,
  mayMatter?: (filename: string) => boolean,
): File | "unreadable" | "package" {
  const target = resolveImport(specifier, pathOf(from));
  if (!target) return /^@?\w/.test(specifier) ? "package" : "unreadable";
  return ((!mayMatter || mayMatter(target)) && moduleAt(target, from)) || "unreadable";
}
