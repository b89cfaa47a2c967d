import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import type { JSCodeshift } from "jscodeshift";
import type { Codemod } from "./codemod.ts";
import { planFile } from "./plan.ts";
import { NOT_SHORTER } from "./reasons.ts";

/** jscodeshift's transform, spelled out so that users need no @types/jscodeshift. */
export type Transform = (
  file: { readonly path: string; readonly source: string },
  api: { readonly jscodeshift: unknown; readonly report?: (message: string) => void },
  options?: Readonly<Record<string, unknown>>,
) => string | undefined;

/** jscodeshift reads and writes every file as UTF-8, which would destroy the other characters of any other encoding. */
export function refuseOtherEncodings(path: string, source: string): void {
  if (!source.includes("\uFFFD") || !fs.existsSync(path)) return;
  const bytes = fs.readFileSync(path);
  if (isUtf8(bytes) || !source.replaceAll("\0", "").includes("catch")) return;
  const encoding = source.includes("\0") ? "UTF-16" : "a legacy encoding such as Latin-1";
  throw new Error(`The file is in ${encoding}, not UTF-8. The exception-hygiene command can rewrite it.`);
}

export function isOn(flag: unknown): boolean {
  return Boolean(flag) && flag !== "false";
}

export function asTransform(codemod: Codemod): Transform {
  return (file, api, options = {}) => {
    refuseOtherEncodings(file.path, file.source);
    const runtime = typeof options["runtime"] === "string" ? options["runtime"] : undefined;
    const wholeBody = isOn(options["whole-body"] ?? options["wholeBody"]);
    const shorter = isOn(options["shorter"]);
    // jscodeshift takes the `no-` off a name, so `--no-runtime=true` arrives as a `runtime` that is a boolean.
    const noRuntime = typeof options["runtime"] === "boolean" || isOn(options["no-runtime"] ?? options["noRuntime"]);
    const chosen = { runtime, noRuntime, wholeBody, shorter };
    const outcome = planFile(api.jscodeshift as JSCodeshift, codemod, file, chosen)?.finish();
    const sites = outcome?.sites ?? [];
    for (const { line, column, reason } of sites) {
      if (reason && reason !== NOT_SHORTER) api.report?.(`${line}:${column} skipped, ${reason}`);
    }
    const notShorter = sites.filter(({ reason }) => reason === NOT_SHORTER).length;
    if (notShorter > 0) api.report?.(`skipped ${notShorter}, ${NOT_SHORTER}`);
    return outcome?.output;
  };
}
