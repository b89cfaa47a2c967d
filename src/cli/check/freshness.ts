// The rules' modules are loaded for the questions that they define.
import "../../../rules/analysis/model/project/has-old-error-type.ts";
import "../../../rules/analysis/model/project/search.ts";
import { setView, type View } from "../../../rules/analysis/model/project/disk.ts";
import { isStillTrue, type Fact } from "../../../rules/analysis/model/freshness/facts.ts";
import { forgetProject } from "../../../rules/analysis/model/freshness/run.ts";
import { memoize } from "../../../rules/analysis/model/syntax/memoize.ts";

export type IsFresh = (facts: readonly Fact[]) => boolean;

/** Makes a function that says whether all that a result rests on is still so, as the project is at this moment. */
export function createFreshnessTest(view: View | undefined): IsFresh {
  setView(view);
  forgetProject();
  const isTrue = memoize(isStillTrue);
  return (facts) => facts.every((fact) => isTrue(fact));
}
