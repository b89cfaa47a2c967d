import j from "jscodeshift";
import { planFile } from "../../codemods/common/plan.ts";
import { wrapCallbacks } from "../../codemods/wrap-callbacks/codemod.ts";

/** Runs a codemod in memory. `reasons` has each skipped site's reason, by name. */
export function rewrite(source, { path = "/nowhere/a.mjs", codemod = wrapCallbacks, ...options } = {}) {
  const outcome = planFile(j, codemod, { path, source }, { runtime: "rt", ...options })?.finish();
  const sites = outcome?.sites ?? [];
  return {
    output: outcome?.output ?? source,
    sites,
    reasons: sites.flatMap(({ reason }) => reason?.split(":")[0] ?? []),
  };
}

/** The rewritten code without the import above it. */
export function body(source, options) {
  return rewrite(source, options).output.replace(/^(import|const) .*["']rt["']\)?;?\n\n?/, "");
}
