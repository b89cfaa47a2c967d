import { InvalidArgumentError, Option, type Command } from "commander";
import { FORMATS, PRESETS, type CheckOptions } from "./check/options.ts";
import { warmUp } from "./pool.ts";

const EXAMPLES = `
Exit codes:
  0  no findings
  1  findings
  2  bad usage, or a failure, such as a file that could not be read, parsed or written

Examples:
  exception-hygiene check
  exception-hygiene check src "!**/*.test.ts" --fix
  exception-hygiene check --preset strict --preset checked
  exception-hygiene check --rule no-empty-catch --fix-suggestions
  exception-hygiene check --since origin/main
  exception-hygiene check --format sarif > results.sarif`;

function addPreset(name: string, earlier: readonly string[] = []): string[] {
  if (!PRESETS.some((preset) => preset === name)) {
    throw new InvalidArgumentError(`Allowed choices are ${PRESETS.join(", ")}.`);
  }
  return [...earlier, name];
}

function addRule(name: string, earlier: readonly string[] = []): string[] {
  return [...earlier, name];
}

function parseLimit(text: string): number {
  if (!/^(\d+|-1)$/.test(text)) throw new InvalidArgumentError("Give a whole number, or -1 for no limit.");
  return Number(text);
}

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("report lost errors; needs no config file")
    .argument("[paths...]", 'files, folders and globs; "!glob" leaves files out (default: this folder)')
    .addOption(
      new Option("--preset <name>", "the rules to run; may be repeated; recommended unless given")
        .choices(PRESETS)
        .argParser(addPreset),
    )
    .option("--rule <name>", "only this rule, with the preset's options; may be repeated", addRule)
    .option("--quiet", "report and fix errors only")
    .option("--types", "give the rules type information, with or without a tsconfig")
    .option("--fix", "apply the safe fixes in place")
    .option("--fix-suggestions", "also apply each finding's first suggestion; review the result")
    .option("--force", "with --fix-suggestions, also change files that have uncommitted changes")
    .option("--report-unused-disable-directives", "report comments that disable one of these rules for nothing")
    .option("--cache", "reuse the results of unchanged files")
    .option("--since <ref>", "report only what was added since the merge base with <ref>")
    .addOption(new Option("--staged", "report only what the staged changes add").conflicts("since"))
    .option("--suppress-all", "accept today's errors, in the suppressions file")
    .option("--prune-suppressions", "drop the suppressions that are no longer needed")
    .option("--no-error-on-unmatched-pattern", "pass when a path is missing, or no file is left")
    .option("--max-warnings <n>", "exit 1 above this many warnings", parseLimit)
    .addOption(
      new Option("--format <name>", "the output format; pretty on a terminal, otherwise stylish").choices(FORMATS),
    )
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], options: CheckOptions) => {
      if (!options.cache) warmUp("check");
      const { runCheck } = await import("./check/run.ts");
      process.exitCode = await runCheck(paths, options);
    });
}
