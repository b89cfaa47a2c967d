import { Argument, InvalidArgumentError, Option, type Command } from "commander";
import { CODEMOD_NAMES, type CodemodName, type CodemodOptions } from "./codemod/options.ts";

const EXAMPLES = `
Codemods:
  wrap-callbacks   turn try/catch inside callbacks into calls of the runtime
  expect-throw     turn a test's try/fail/catch into an assertion
  extract-wrapper  list the handlers that repeat; with --like, write one once, as a wrapper

Exit codes:
  0  done, or nothing to do
  1  --check found changes to make
  2  bad usage, or a file that could not be read, parsed or written

Examples:
  exception-hygiene codemod extract-wrapper src
  exception-hygiene codemod extract-wrapper src --like src/users.js:12 --name mutation --into src/wrappers.js
  exception-hygiene codemod wrap-callbacks src --shorter --dry
  exception-hygiene codemod wrap-callbacks src --runtime exception-hygiene-runtime
  exception-hygiene codemod expect-throw test --no-runtime
  exception-hygiene codemod expect-throw "test/**/*.test.ts" --check`;

function parseSpecifier(text: string): string {
  if (!/^[^\s-][^\r\n]*$/.test(text)) throw new InvalidArgumentError("Give a package name or a relative path.");
  return text;
}

function mistakeIn(name: CodemodName, options: CodemodOptions): string | undefined {
  if (options.shorter && name !== "wrap-callbacks") return "--shorter is only for wrap-callbacks";
  if (options.runtime === false && name === "wrap-callbacks") {
    return "--no-runtime is not for wrap-callbacks, which writes calls of the runtime";
  }
  const flag = (["like", "name", "into"] as const).find((key) => options[key] !== undefined);
  if (flag === undefined) return undefined;
  if (name !== "extract-wrapper") return `--${flag} is only for extract-wrapper`;
  if (options.like === undefined) return `--${flag} needs --like <file:line>`;
  return options.name === undefined ? "--like needs --name <name>" : undefined;
}

export function addCodemodCommand(program: Command): void {
  program
    .command("codemod")
    .description("rewrite try/catch in place, wherever behaviour stays the same")
    .addArgument(new Argument("<name>", "the codemod to run").choices(CODEMOD_NAMES))
    .argument("[paths...]", 'files, folders and globs; "!glob" leaves files out (default: this folder)')
    .option("--shorter", "make only the rewrites that shorten the code, and write a repeated handler once")
    .option("--like <file:line>", "the try whose catch extract-wrapper writes once")
    .option("--name <name>", "the name of that wrapper")
    .option("--into <file>", "the file to share that wrapper from (default: it stays in the file of --like)")
    .option("--dry", "write nothing; print a diff that `git apply` takes")
    .option("--check", "write nothing; exit 1 if there are changes to make")
    .option("--force", "also change files that have uncommitted changes")
    .option("--whole-body", "rewrite only a try/catch that is the whole body of its callback")
    .option("--runtime <specifier>", "the module to import the runtime from", parseSpecifier)
    .option("--no-runtime", "write code that needs no package of ours")
    .option("--no-typecheck", "use cautious syntactic checks instead of the compiler")
    .option("--no-formatter", "do not run the project's Prettier, Biome or oxfmt on changed files")
    .addOption(new Option("--format <name>", "the output format").choices(["text", "json"]).default("text"))
    .addHelpText("after", EXAMPLES)
    .action(async (name: CodemodName, paths: string[], options: CodemodOptions, command: Command) => {
      const mistake = mistakeIn(name, options);
      if (mistake) command.error(`error: ${mistake}`);
      const { runCodemod } = await import("./codemod/run.ts");
      process.exitCode = await runCodemod(name, paths, options);
    });
}
