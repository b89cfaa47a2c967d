#!/usr/bin/env node
import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { addCheckCommand } from "./check.ts";
import { addCodemodCommand } from "./codemod.ts";
import { EXIT, UsageError } from "./errors.ts";
import { addInitCommand } from "./init.ts";
import { printable, printError, showProgress, watchOutput } from "./output.ts";

const EXAMPLES = `
Examples:
  exception-hygiene init                              Make check fail on new findings only
  exception-hygiene check src                         Report lost errors
  exception-hygiene codemod wrap-callbacks src --dry  Show a rewrite as a diff
  exception-hygiene check --help                      Show a command's options`;

const program = new Command("exception-hygiene")
  .description("Find the places where JavaScript and TypeScript programs lose errors, and rewrite try/catch safely.")
  .version(version, "-v, --version", "print the version")
  .helpOption("-h, --help", "print this help")
  .configureHelp({ showGlobalOptions: true })
  .addHelpText("after", EXAMPLES)
  // Commander puts its "Did you mean" on a second line.
  .configureOutput({ outputError: (message, write) => write(`${printable(message.trim().replaceAll("\n", " "))}\n`) })
  .exitOverride();

// Each command imports its work inside its action, so that --help and the other commands do not pay for it.
addInitCommand(program);
addCheckCommand(program);
addCodemodCommand(program);

function printCrash(error: unknown): void {
  showProgress();
  process.stderr.write(`${inspect(error).replace(/[^\n]+/g, printable)}\n`);
}

watchOutput();
// Node's own code for a crash is 1, which here means findings.
process.exitCode = EXIT.failure;
process.on("uncaughtException", (error) => {
  printCrash(error);
  process.exit(EXIT.failure);
});
try {
  await program.parseAsync();
} catch (error) {
  // Not process.exit(): it would cut off output that a pipe has not taken yet.
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.failure;
  if (error instanceof UsageError) printError(error.message);
  else if (!(error instanceof CommanderError)) printCrash(error);
}
