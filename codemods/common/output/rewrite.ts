import * as t from "@babel/types";
import { byStart, contains, covers, endOf, firstFrom, startOf, type Located, type Range } from "../syntax/ranges.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

/** Source that is kept, with any rewrites inside it. Its lines lose `dedent` characters of indentation, or gain them. */
interface Kept extends Range {
  readonly dedent: number;
}

/** New text, kept source, or the local name of one of the runtime's exports. */
export type Part = string | Kept | { readonly runtime: string };

/** Replaces a range of the source. */
export interface Rewrite extends Range {
  readonly parts: readonly Part[];
  /** Code that it drops, comments included, for a `declaration` that says the same once for several rewrites. */
  readonly shares?: { readonly code: Located; readonly declaration: Rewrite };
  /** Comments that go with the code that they describe. */
  readonly drops?: readonly Located[];
}

export function keep(range: Located, dedent = 0): Part {
  return { start: startOf(range), end: endOf(range), dedent };
}

export function replace(range: Located, parts: readonly Part[]): Rewrite {
  return { start: startOf(range), end: endOf(range), parts };
}

export function isKept(part: Part): part is Kept {
  return typeof part === "object" && "dedent" in part;
}

/** The same parts, with the lines of kept source indented by `width` more characters. */
export function indented(parts: readonly Part[], width: number): Part[] {
  return parts.map((part) => (isKept(part) ? { ...part, dedent: part.dedent - width } : part));
}

export function runtimeNamesIn({ parts }: Rewrite): string[] {
  return parts.flatMap((part) => (typeof part === "object" && "runtime" in part ? part.runtime : []));
}

export function keepsEveryComment(tree: Tree, rewrite: Rewrite): boolean {
  const kept = [
    ...rewrite.parts.filter(isKept),
    ...(rewrite.shares ? [rewrite.shares.code] : []),
    ...(rewrite.drops ?? []),
  ];
  return tree.commentsIn(rewrite).every((comment) => kept.some((part) => contains(part, comment)));
}

/** The parts as text, near enough to measure. */
export function sketch(tree: Tree, parts: readonly Part[]): string {
  return parts
    .map((part) => (typeof part === "string" ? part : isKept(part) ? tree.textOf(part) : part.runtime))
    .join("");
}

/** The ranges whose indentation is part of a value or of a comment. */
const verbatimRangesOf = remembered((tree: Tree): readonly Located[] => {
  const literals = tree.nodes.filter((node) => t.isTemplateElement(node) || t.isStringLiteral(node));
  return [...literals, ...tree.comments].filter((item) => /[\r\n]/.test(tree.textOf(item))).sort(byStart);
});

export interface Printed {
  readonly text: string;
  /** Where each rewrite ended up in the text. */
  readonly spans: ReadonlyMap<Rewrite, Range>;
}

/** The source with the rewrites made. One rewrite may lie inside what another keeps. */
export function print(tree: Tree, rewrites: readonly Rewrite[], localName: (runtime: string) => string): Printed {
  const sorted = rewrites.toSorted(byStart);
  const spans = new Map<Rewrite, Range>();
  let output = "";

  function write(text: string, dedent: number, offset?: number): void {
    const shift = (line: string, newline: string, indent: string, at: number): string => {
      if (offset !== undefined && covers(verbatimRangesOf(tree), offset + at)) return line;
      if (dedent > 0) return newline + indent.slice(dedent);
      const isBlank = /[\r\n]/.test(text.charAt(at + line.length));
      return isBlank ? line : line + (indent.startsWith("\t") ? "\t" : " ").repeat(-dedent);
    };
    output += dedent === 0 ? text : text.replace(/(\r\n?|\n)([ \t]*)/g, shift);
  }

  function writeRange({ start, end }: Range, dedent: number, from: number): void {
    let at = start;
    let index = Math.max(from, firstFrom(sorted, at));
    for (let rewrite = sorted[index]; rewrite && rewrite.start < end; rewrite = sorted[index]) {
      write(tree.source.slice(at, rewrite.start), dedent, at);
      const opening = output.length;
      for (const part of rewrite.parts) {
        if (isKept(part)) writeRange(part, dedent + part.dedent, index + 1);
        else write(typeof part === "string" ? part : localName(part.runtime), dedent);
      }
      spans.set(rewrite, { start: opening, end: output.length });
      at = rewrite.end;
      index = Math.max(index + 1, firstFrom(sorted, at));
    }
    write(tree.source.slice(at, end), dedent, at);
  }

  writeRange({ start: 0, end: tree.source.length }, 0, 0);
  return { text: output, spans };
}
