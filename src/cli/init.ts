import type { Command } from "commander";
import { warmUp } from "./pool.ts";

const DETAILS = `
It writes exception-hygiene.json, or adds to the one that is there, and records today's findings beside it.
After that, check passes until somebody adds a finding.`;

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("accept today's findings, and make check fail on any new one")
    .allowExcessArguments(false)
    .addHelpText("after", DETAILS)
    .action(async () => {
      warmUp("check");
      const { runInit } = await import("./init/run.ts");
      process.exitCode = await runInit();
    });
}
