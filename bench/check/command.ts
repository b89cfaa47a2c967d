import { spawnSync } from "node:child_process";
import path from "node:path";
import { seconds } from "../measure.ts";

export const ROOT = path.join(import.meta.dirname, "../..");
export const CHECK = [path.join(ROOT, "dist/cli/main.mjs"), "check"];
export const BUILT_PLUGIN = path.join(ROOT, "dist/index.mjs");

/** Runs a linter in Node. It may have findings, and files that do not parse, but must give a report. */
export function runLinter(cwd: string, args: readonly string[]): { stdout: string; stderr: string; time: number } {
  let output = { stdout: "", stderr: "" };
  const time = seconds(() => {
    output = spawnSync(process.execPath, [...args, "--format", "json"], { cwd, encoding: "utf8", maxBuffer: Infinity });
  });
  if (!/^[[{]/.test(output.stdout)) throw new Error(`${args.join(" ")} failed: ${output.stdout}${output.stderr}`);
  return { stdout: output.stdout, stderr: output.stderr, time };
}
