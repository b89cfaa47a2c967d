// Questions about a whole package. They read all of its text, so ask one only when a report is about to be made.
import { createRequire } from "node:module";
import path from "node:path";
import type ignore from "ignore";
import { question } from "../freshness/facts.ts";
import type { File } from "../handlers/file.ts";
import { memoize, memoizeWeakly } from "../syntax/memoize.ts";
import { entriesOf, isFile, memoizeForRun, readText } from "./disk.ts";
import { pathOf } from "./modules.ts";
import { homeOf, packagesAround } from "./packages.ts";
import { filterOf, mayHold, type WordFilter } from "./word-filter.ts";

const require = createRequire(import.meta.url);

const SOURCE_FILE = /(?<!\.d|\.min)\.([cm]?[jt]sx?|vue)$/;
const NOT_SOURCE = /^(\..*|node_modules|dist|coverage)$/;
/** A manifest in a home folder would otherwise make a package of all that is in it. */
const MAX_FILES = 20_000;

export interface SourceText {
  readonly filename: string;
  /** From the package's folder, with `/`. */
  readonly relative: string;
  readonly text: string;
}

type IsIgnored = (filename: string) => boolean;

function ignoredBelow(folder: string, outer: IsIgnored): IsIgnored {
  const rules = (require("ignore") as typeof ignore)().add(readText(path.join(folder, ".gitignore")) ?? "");
  return (filename) => outer(filename) || rules.ignores(filename.slice(folder.length + 1).replaceAll(path.sep, "/"));
}

const textsIn = memoizeForRun((root): SourceText[] => {
  const found: SourceText[] = [];
  function visit(folder: string, outer: IsIgnored): void {
    const entries = entriesOf(folder);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    if (folder !== root && has("package.json")) return;
    const isIgnored = has(".gitignore") ? ignoredBelow(folder, outer) : outer;
    for (const entry of entries) {
      if (NOT_SOURCE.test(entry.name) || found.length >= MAX_FILES) continue;
      const filename = path.join(folder, entry.name);
      if (entry.isDirectory() && !isIgnored(filename + path.sep)) visit(filename, isIgnored);
      const text = entry.isFile() && SOURCE_FILE.test(entry.name) && !isIgnored(filename) && readText(filename);
      if (text)
        found.push({
          filename,
          relative: filename.slice(path.join(root, path.sep).length).replaceAll(path.sep, "/"),
          text,
        });
    }
  }
  visit(root, () => false);
  return found;
});

/** Making a package's filters costs about as much as this many searches without them. */
const PLAIN_SEARCHES = 12;

const searchOf = memoizeWeakly((sources: readonly SourceText[]) => {
  let searches = 0;
  let filters: WordFilter[] | undefined;
  return (word: string): SourceText[] => {
    if (++searches > PLAIN_SEARCHES) filters ??= sources.map(({ text }) => filterOf(text));
    return sources.filter(
      ({ text }, at) => (!filters || mayHold(filters[at] as WordFilter, word)) && text.includes(word),
    );
  };
});

/** How often a source matches a pattern, line by line. Many files ask the same, so it is counted once. */
export function countIn(source: SourceText, pattern: string): number {
  return countsIn(source)(pattern);
}

const countsIn = memoizeWeakly(({ text }: SourceText) =>
  memoize((pattern: string) => text.match(new RegExp(pattern, "gm"))?.length ?? 0),
);

/** The key is a package's folder, a zero and a word. */
const matchesOf = memoizeForRun(
  question("search", (key): SourceText[] => {
    const [root = "", word = ""] = key.split("\0");
    return searchOf(textsIn(root))(word);
  }),
);

/** The source files of a file's package that hold `word`. Code that is not on disk belongs to no package. */
export function sourcesWith(word: string, file: File): readonly SourceText[] {
  const filename = pathOf(file);
  const root = isFile(filename) ? homeOf(filename) : undefined;
  return root === undefined ? [] : matchesOf(`${root}\0${word}`);
}

/** The same in the packages around a file's own, nearest first. An application's plugins often have a manifest each. */
export function outerSourcesWith(word: string, file: File): (readonly SourceText[])[] {
  const filename = pathOf(file);
  const outer = isFile(filename) ? packagesAround(filename).slice(1) : [];
  return outer.map(({ folder }) => matchesOf(`${folder}\0${word}`));
}
