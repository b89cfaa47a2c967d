import { Configs } from "../config/find.ts";
import { EXIT, UsageError } from "../errors.ts";
import { groupBy } from "../group-by.ts";
import { hintFor } from "../hint.ts";
import { displayPath, printableJson, printError, showProgress } from "../output.ts";
import { collectResults } from "./collect.ts";
import { formatGithub } from "./formats/github.ts";
import type { CheckOptions, Format } from "./options.ts";
import { withMessages, type Result } from "./results.ts";
import { ruleIdOf } from "./setup.ts";

const FORMATTERS: Record<Format, (results: Result[]) => string | Promise<string>> = {
  stylish: async (results) => (await import("./formats/stylish.ts")).formatStylish(results),
  json: (results) => printableJson(results.map((result) => ({ ...result, trails: undefined }))),
  sarif: async (results) => (await import("./formats/sarif.ts")).formatSarif(results),
  github: formatGithub,
  pretty: async (results) => (await import("./formats/pretty.ts")).formatPretty(results),
  gitlab: async (results) => (await import("./formats/gitlab.ts")).formatGitlab(results),
};

/** Output for a program often goes to a file, so the reasons for exit 2 are also said where a person sees them. */
export function printFailures(results: readonly Result[]): void {
  for (const { filePath, messages } of results) {
    for (const { fatal, line, column, message } of messages) {
      if (fatal) printError(`${displayPath(filePath)}:${line}:${column}: ${message}`);
    }
  }
}

async function refuseMisuse({ rule, force, fixSuggestions }: CheckOptions): Promise<void> {
  if (force && !fixSuggestions) throw new UsageError("--force needs --fix-suggestions");
  if (!rule) return;
  const known = Object.keys((await import("../../index.ts")).default.rules);
  const unknown = rule.find((name) => !known.map(ruleIdOf).includes(ruleIdOf(name)));
  if (unknown === undefined) return;
  const hint = hintFor(unknown.replace(/.*\//, ""), known) || ` The rules are ${known.join(", ")}.`;
  throw new UsageError(`--rule: there is no rule "${unknown}".${hint}`);
}

/** A complaint for each limit on warnings that is passed. A config's limit counts the files under it. */
function passedLimits(results: readonly Result[], configs: Configs, flag: number | undefined): string[] {
  const groups = groupBy(results, ({ filePath }) =>
    flag === undefined ? configs.nearest(filePath, "maxWarnings") : undefined,
  );
  return [...groups].flatMap(([holder, members]) => {
    const limit = holder?.config.maxWarnings ?? flag ?? -1;
    const warnings = members.reduce((sum, { warningCount }) => sum + warningCount, 0);
    const source = holder ? `maxWarnings ${limit} in ${displayPath(holder.path)}` : `--max-warnings ${limit}`;
    return limit >= 0 && warnings > limit ? `too many warnings: ${warnings}, with ${source}` : [];
  });
}

function withoutWarnings(result: Result): Result {
  return withMessages(
    result,
    result.messages.filter(({ severity }) => severity === 2),
  );
}

/** Runs `check` and returns its exit code. */
export async function runCheck(paths: readonly string[], options: CheckOptions): Promise<number> {
  await refuseMisuse(options);
  const configs = new Configs();
  const results = await collectResults(paths, options, configs);
  showProgress();
  const { format = process.stdout.isTTY ? "pretty" : "stylish" } = options;
  process.stdout.write(await FORMATTERS[format](options.quiet ? results.map(withoutWarnings) : results));
  if (!["stylish", "pretty"].includes(format)) printFailures(results);

  const complaints = passedLimits(results, configs, options.maxWarnings);
  for (const complaint of complaints) printError(complaint);

  if (results.some((result) => result.fatalErrorCount > 0)) return EXIT.failure;
  return complaints.length > 0 || results.some((result) => result.errorCount > 0) ? EXIT.findings : EXIT.clean;
}
