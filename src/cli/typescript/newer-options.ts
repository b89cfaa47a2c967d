// A tsconfig may be written for a newer TypeScript than the one that reads it here.
import type * as TypeScript from "typescript";

const UNKNOWN_OPTION = new Set([5023, 5025, 5078, 5079, 17010, 17018]);
const UNKNOWN_VALUE = 6046;
const WRONG_TYPE = 5024;

/** Whether a newer compiler might accept what has this error. A value is doubted unless the project has such a one. */
export function mayBeNewer(code: number, hasNewerCompiler: boolean): boolean {
  return UNKNOWN_OPTION.has(code) || (hasNewerCompiler && (code === UNKNOWN_VALUE || code === WRONG_TYPE));
}

/** The value that includes an edition of the language or of Node that this compiler does not know. */
function latestFor(value: string): string | undefined {
  if (/^"(es20\d\d(\.\w+)*|esnext(\.\w+)+)"$/i.test(value)) return '"esnext"';
  return /^"node\d\d"$/i.test(value) ? '"nodenext"' : undefined;
}

/** The text of each config that names such an edition, with the latest in its place. */
export function withKnownValues(diagnostics: readonly TypeScript.Diagnostic[]): Map<string, string> {
  const texts = new Map<string, string>();
  const done = new Set<string>();
  // From the end, so that positions hold. A base that is extended twice is reported twice.
  for (const { code, file, start = 0, length = 0 } of [...diagnostics].sort(
    (a, b) => (b.start ?? 0) - (a.start ?? 0),
  )) {
    const latest = code === UNKNOWN_VALUE && file && latestFor(file.text.slice(start, start + length));
    if (!latest || done.has(`${start} ${file.fileName}`)) continue;
    done.add(`${start} ${file.fileName}`);
    const text = texts.get(file.fileName) ?? file.text;
    texts.set(file.fileName, text.slice(0, start) + latest + text.slice(start + length));
  }
  return texts;
}
