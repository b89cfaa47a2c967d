import { areAllUses, type Uses } from "../../model/resources/follow-resource.ts";
import type { Call } from "../../model/syntax/nodes.ts";

export interface UnreadStatus {
  readonly call: Call;
  readonly shape: "body" | "write" | "message" | "command" | "output" | "exit" | "value" | "batch";
  /** Nothing else in the code would show the failure. */
  readonly isHarmful: boolean;
  /** The field of the result that holds the failure. */
  readonly field?: string;
}

export type Verdict = Omit<UnreadStatus, "call"> | undefined;

export function ignoresStatus(uses: Uses, status: Iterable<string>): boolean {
  const names = new Set(status);
  return areAllUses(uses) && uses.members.every(({ name }) => name && !names.has(name));
}
