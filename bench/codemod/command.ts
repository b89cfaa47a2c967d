import { spawnSync } from "node:child_process";
import path from "node:path";
import type { SiteReport } from "../../codemods/common/plan.ts";
import { seconds } from "../measure.ts";

export const ROOT = path.join(import.meta.dirname, "../..");
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export interface Run {
  readonly files: readonly { path: string; sites: SiteReport[] }[];
  readonly summary: { changed: number; rewritten: number; skipped: number; errors: number };
  readonly seconds: number;
  readonly peakMegabytes: number;
}

/** Rewrites everything under `cwd` with the built command. */
export function wrapCallbacks(cwd: string, ...flags: string[]): Run {
  const command = [path.join(ROOT, "dist/cli/main.mjs"), "codemod", "wrap-callbacks", "--format", "json", ...flags];
  let output = { stdout: "", stderr: "", status: null as number | null };
  const time = seconds(() => {
    output = spawnSync(process.execPath, ["--import", PRINT_PEAK, ...command], {
      cwd,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  });
  if (output.status !== 0) throw new Error(`The codemod failed: ${output.stderr}`);
  const peaks = Array.from(output.stderr.matchAll(/^peak (\d+)/gm), ([, kilobytes]) => Number(kilobytes) / 1024);
  return {
    ...(JSON.parse(output.stdout) as Pick<Run, "files" | "summary">),
    seconds: time,
    peakMegabytes: Math.max(...peaks),
  };
}
