// Shows both commands at work on examples/, without changing it.
import { spawnSync } from "node:child_process";
import path from "node:path";

function show(args: readonly string[], expectedStatus: number): void {
  console.log(`\nexamples $ exception-hygiene ${args.join(" ")}\n`);
  // Its config makes it a project of its own. From above, `recommended` leaves a folder of this name to `strict`.
  const cwd = path.join(import.meta.dirname, "../examples");
  const { status } = spawnSync(process.execPath, ["../dist/cli/main.mjs", ...args], { cwd, stdio: "inherit" });
  if (status === expectedStatus) return;
  console.error(`The command exited with ${status}, not ${expectedStatus}.`);
  process.exitCode = 1;
}

// The examples lose errors on purpose, so findings are success.
show(["check"], 1);
show(["codemod", "wrap-callbacks", "--shorter", "--dry"], 0);
