import { PLUGIN_RUNTIME, STANDALONE_RUNTIME } from "../../../codemods/common/project.ts";
import { NOT_SHORTER } from "../../../codemods/common/reasons.ts";
import { counted, displayPath, printable, printableJson, printNote } from "../output.ts";
import type { CodemodName, CodemodOptions } from "./options.ts";
import { isChange, type FileResult } from "./results.ts";

const SHORTER_HINT =
  "With --shorter, only code that gets shorter is rewritten, and a repeated handler is written once.";

interface Summary {
  readonly changed: number;
  readonly rewritten: number;
  readonly skipped: number;
  readonly errors: number;
}

export function summarise(results: readonly FileResult[]): Summary {
  const sites = results.flatMap((result) => result.sites);
  const rewritten = sites.filter(({ status }) => status === "rewritten").length;
  const errors = results.filter(({ error }) => error !== undefined).length;
  return { changed: results.filter(isChange).length, rewritten, skipped: sites.length - rewritten, errors };
}

export function jsonReport(results: readonly FileResult[]): string {
  const files = results.map(({ path, error, sites }) => ({ path: displayPath(path), error, sites }));
  return printableJson({ files, summary: summarise(results) }, 2);
}

function skipsByReason(results: readonly FileResult[]): string[] {
  const places = new Map<string, string[]>();
  for (const { path, sites } of results) {
    for (const { line, column, reason } of sites) {
      if (reason === undefined) continue;
      if (!places.has(reason)) places.set(reason, []);
      places.get(reason)?.push(`  ${printable(displayPath(path))}:${line}:${column}`);
    }
  }
  return [...places]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([reason, list]) => [`Skipped ${list.length}, ${reason}`, ...(reason === NOT_SHORTER ? [] : list), ""]);
}

export function textReport(name: CodemodName, options: CodemodOptions, results: readonly FileResult[]): string {
  const { changed, rewritten, skipped, errors } = summarise(results);
  const verb = options.dry || options.check ? "Would rewrite" : "Rewrote";
  const made = options.dry || options.check ? "Would make" : "Made";
  const files = results
    .filter(isChange)
    .map(({ path, isNew }) => `${isNew ? made : verb} ${printable(displayPath(path))}`);
  const failed = errors > 0 ? ` ${counted(errors, "file")} failed.` : "";
  const total = `${verb} ${counted(rewritten, "site")} in ${counted(changed, "file")}, and skipped ${skipped}.${failed}`;
  const hint = name === "wrap-callbacks" && !options.shorter && changed > 0 ? [SHORTER_HINT] : [];
  return [...files, ...(changed > 0 ? [""] : []), ...skipsByReason(results), ...hint, total, ""].join("\n");
}

export function noteRuntime(results: readonly FileResult[]): void {
  if (!results.some(({ runtime }) => runtime === PLUGIN_RUNTIME)) return;
  printNote(
    `the new code imports ${PLUGIN_RUNTIME}, so production must install that package. ` +
      `To ship only the runtime, add ${STANDALONE_RUNTIME} to package.json before you run the codemod.`,
  );
}
