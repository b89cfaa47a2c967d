import type { TrailStep } from "../../../rules/analysis/reporting/trails.ts";
import type { Message, Result } from "./results.ts";

/** The steps from a finding to its source. None where the source is on the finding's own line. */
export function trailOf({ trails, filePath }: Result, { ruleId, line, column }: Message): readonly TrailStep[] {
  const own = trails?.findLast((trail) => trail.ruleId === ruleId && trail.line === line && trail.column === column);
  return own?.steps.some((step) => step.filePath !== filePath || step.line !== line) ? own.steps : [];
}
