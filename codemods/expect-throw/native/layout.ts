// Line breaks for an assertion that does not fit on one line, where a formatter would put them.
import { indented, sketch, type Part } from "../../common/output/rewrite.ts";
import { indentStepOf, styleOf } from "../../common/output/style.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { widthOf } from "../guarded-function.ts";
import type { TestSite } from "../site.ts";

/** The ways to write an argument, shortest first. */
export type Shapes = readonly (readonly Part[])[];

export function stepOf({ tree, statement }: TestSite): string {
  return indentStepOf(tree, statement.block);
}

/** A line break, and the site's indentation with `depth` more levels. */
export function lineBreak(site: TestSite, depth = 0): string {
  return styleOf(site.tree).newline + site.tree.indentOf(site.statement) + stepOf(site).repeat(depth);
}

export function joined(items: Shapes, separator: string): Part[] {
  return items.flatMap((item, index) => (index > 0 ? [separator, ...item] : item));
}

/** `parts`, one level further in. */
function deeper(site: TestSite, parts: readonly Part[]): Part[] {
  const step = stepOf(site);
  const shifted = (text: string): string => text.replace(/\r\n?|\n/g, (end) => end + step);
  return indented(parts, step.length).map((part) => (typeof part === "string" ? shifted(part) : part));
}

function onOwnLines(site: TestSite, items: Shapes, comma: string): Part[] {
  const lines = joined(
    items.map((item) => deeper(site, item)),
    `,${lineBreak(site, 1)}`,
  );
  return [lineBreak(site, 1), ...lines, comma, lineBreak(site)];
}

const endsObjectsWithComma = remembered(({ source }: Tree): boolean => /,\r?\n[ \t]*\}/.test(source));

/** An object literal, on one line and with a line for each entry. */
export function objectOf(site: TestSite, entries: Shapes): Shapes {
  const { bracePadding } = styleOf(site.tree);
  const comma = endsObjectsWithComma(site.tree) ? "," : "";
  return [
    [`{${bracePadding}`, ...joined(entries, ", "), `${bracePadding}}`],
    ["{", ...onOwnLines(site, entries, comma), "}"],
  ];
}

/** The first of `shapes` that fits, or else the one that runs over least. */
export function bestOf(site: TestSite, shapes: Shapes): readonly Part[] {
  const { tree, statement } = site;
  const overflows = shapes.map((parts) =>
    `${tree.indentOf(statement)}${sketch(tree, parts)};`
      .split(/\r\n?|\n/)
      .reduce((sum, line) => sum + Math.max(0, line.length - widthOf(tree)), 0),
  );
  // A string that is too long for any line is no reason to take more of them.
  const tolerated = Math.min(...overflows) * 2;
  return shapes[overflows.findIndex((overflow) => overflow <= tolerated)] ?? [];
}

export function fitsOwnLine(site: TestSite, parts: readonly Part[]): boolean {
  return lineBreak(site, 1).length + sketch(site.tree, parts).length <= widthOf(site.tree);
}

function ownLine(site: TestSite, items: Shapes): Part[] {
  return onOwnLines(site, items, styleOf(site.tree).trailingComma);
}

/** Of several lines, only a function's read well right after an opening parenthesis. */
function canHug({ tree }: TestSite, subject: readonly Part[]): boolean {
  const code = sketch(tree, subject);
  return !/[\r\n]/.test(code) || /^(async )?\(\) =>/.test(code);
}

/** `before(subject)matcher(values)`, as with `expect`. Without `values`, the matcher is not called. */
export function chained(
  site: TestSite,
  before: readonly Part[],
  subjects: Shapes,
  matcher: readonly Part[],
  values?: readonly Shapes[],
): readonly Part[] {
  const flat = values?.map(([shape = []]) => shape) ?? [];
  const hugged = values?.length === 1 ? (values[0] ?? []).slice(1) : [];
  const isObject = sketch(site.tree, flat[0] ?? []).startsWith("{");
  const broken = isObject ? hugged : [ownLine(site, flat), ...hugged.map((shape) => ownLine(site, [shape]))];
  const lists = flat.length > 0 ? [joined(flat, ", "), ...broken] : [[]];
  const endings = values ? lists.map((list) => [...matcher, "(", ...list, ")"]) : [matcher];
  const starts = [...subjects.filter((subject) => canHug(site, subject)), ownLine(site, subjects.slice(0, 1))];
  return bestOf(
    site,
    starts.flatMap((subject) => endings.map((ending) => [...before, "(", ...subject, ")", ...ending])),
  );
}

/** `before(subject, value)`, as with `assert`. */
export function called(
  site: TestSite,
  before: readonly Part[],
  subjects: Shapes,
  values: Shapes = [],
): readonly Part[] {
  const listsFor = (subject: readonly Part[]): Shapes[] =>
    values.length > 0 ? values.map((value) => [subject, value]) : [[subject]];
  const [first = [], ...others] = subjects;
  const inline = (subject: readonly Part[]): Part[][] => listsFor(subject).map((list) => joined(list, ", "));
  const spread = listsFor(first).map((list) => ownLine(site, list));
  const lists = values.length > 0 ? [...inline(first), ...spread, ...others.flatMap(inline)] : [...subjects, ...spread];
  return bestOf(
    site,
    lists.map((list) => [...before, "(", ...list, ")"]),
  );
}
