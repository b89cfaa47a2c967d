import fs from "node:fs";

/** The rows of a tab-separated file beside this one, by the names in its first line. */
export function readTable<Column extends string>(name: string): Record<Column, string>[] {
  const text = fs.readFileSync(new URL(name, import.meta.url), "utf8");
  const [header = [], ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(header.map((column, at) => [column, cells[at] ?? ""])) as never);
}
