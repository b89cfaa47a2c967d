// How long code is once Prettier has laid it out. The project need not have Prettier: this package's own copy measures.
import { isTypeScript } from "../syntax/parse.ts";
import { formatEach } from "./prettier-thread.ts";

/** Code has to get shorter at each of the usual widths, so that the project's own does not matter. */
const WIDTHS = [80, 100, 120];
const NARROWEST = 20;

/** Its lines at each width, when it stands at `column`. Undefined for code that Prettier cannot read. */
export function formattedLines(path: string, code: string, column = 0): number[] | undefined {
  const parser = isTypeScript(path) ? "babel-ts" : "babel";
  const layouts = WIDTHS.map((width) => ({ parser, filepath: path, printWidth: Math.max(NARROWEST, width - column) }));
  return formatEach(code, layouts)?.map((text) => text.trimEnd().split("\n").length);
}

/** The fewest lines that are saved at any width. */
export function linesSaved(before: readonly number[] | undefined, after: readonly number[] | undefined): number {
  return before && after ? Math.min(...before.map((lines, index) => lines - (after[index] ?? lines))) : 0;
}
