import { EXIT } from "../errors.ts";
import { findSourceFiles } from "../files/find.ts";
import { displayPath, printableJson, printError } from "../output.ts";
import { formatGithub } from "./formats/github.ts";
import { lintFiles } from "./lint-files.ts";
import type { CheckOptions, Format } from "./options.ts";
import { failedResult, type Result } from "./results.ts";

const FORMATTERS: Record<Format, (results: Result[]) => string | Promise<string>> = {
  stylish: async (results) => (await import("./formats/stylish.ts")).formatStylish(results),
  json: (results) => printableJson(results),
  sarif: async (results) => (await import("./formats/sarif.ts")).formatSarif(results),
  github: formatGithub,
  pretty: async (results) => (await import("./formats/pretty.ts")).formatPretty(results),
  gitlab: async (results) => (await import("./formats/gitlab.ts")).formatGitlab(results),
};

/** Output for a program often goes to a file, so the reasons for exit 2 are also said where a person sees them. */
function printFailures(results: readonly Result[]): void {
  for (const { filePath, messages } of results) {
    for (const { fatal, line, column, message } of messages) {
      if (fatal) printError(`${displayPath(filePath)}:${line}:${column}: ${message}`);
    }
  }
}

/** Runs `check` and returns its exit code. */
export async function runCheck(paths: readonly string[], options: CheckOptions): Promise<number> {
  const { files, failures } = findSourceFiles(paths);
  const results = [
    ...failures.map((failure) => failedResult(failure.path, failure.message)),
    ...(await lintFiles(files, options)),
  ].sort((a, b) => (a.filePath < b.filePath ? -1 : 1));

  process.stdout.write(await FORMATTERS[options.format](results));
  if (!["stylish", "pretty"].includes(options.format)) printFailures(results);

  const { maxWarnings = -1 } = options;
  const warnings = results.reduce((sum, result) => sum + result.warningCount, 0);
  const hasTooManyWarnings = maxWarnings >= 0 && warnings > maxWarnings;
  if (hasTooManyWarnings) printError(`too many warnings: ${warnings}, with --max-warnings ${maxWarnings}`);

  if (results.some((result) => result.fatalErrorCount > 0)) return EXIT.failure;
  return hasTooManyWarnings || results.some((result) => result.errorCount > 0) ? EXIT.findings : EXIT.clean;
}
