import j from "jscodeshift";
import { expectThrow } from "../../../codemods/expect-throw/codemod.ts";
import type { Codemod, Types } from "../../../codemods/common/codemod.ts";
import { planFile, type Plan } from "../../../codemods/common/plan.ts";
import { wrapCallbacks } from "../../../codemods/wrap-callbacks/codemod.ts";
import { readSourceFile } from "../files/source-file.ts";
import { workOn } from "../pool.ts";
import { failureOf, type FileResult, type Job } from "./results.ts";

const CODEMODS: Readonly<Record<Job["name"], Codemod>> = {
  "wrap-callbacks": wrapCallbacks,
  "expect-throw": expectThrow,
};

export function planOf({ name, options }: Job, path: string, source: string, types?: Types): Plan | undefined {
  const { runtime, wholeBody, shorter } = options;
  const target = runtime === false ? { noRuntime: true } : { runtime };
  return planFile(j, CODEMODS[name], { path, source }, { ...target, wholeBody, shorter, types });
}

/** What the codemod would do to each file that has a site, judged without types. Nothing is written. */
export function rewriteFiles({ job, paths }: { job: Job; paths: readonly string[] }): FileResult[] {
  return paths.flatMap((path): FileResult[] => {
    workOn(path);
    try {
      const original = readSourceFile(path);
      const outcome = planOf(job, path, original.text)?.finish();
      return outcome ? [{ path, original, ...outcome }] : [];
    } catch (error) {
      return [failureOf(path, error)];
    }
  });
}
