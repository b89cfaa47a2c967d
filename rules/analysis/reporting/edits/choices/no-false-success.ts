import type { Finding } from "../../../faults/no-false-success/finding.ts";
import { isCall } from "../../../model/syntax/nodes.ts";
import { offer, type Suggestions } from "./offer.ts";

/** Whether to rethrow, and which code to exit with, is the author's to say. An exit code that is set already is not. */
export function suggestForFalseSuccess({ shape, node }: Finding<string>): Suggestions<"keepExitCode"> {
  const [code, other] = shape === "overridesExitCode" && isCall(node) ? node.arguments : [];
  const isAlone = code && !other && node?.range[1] === code.range[1] + 1;
  return offer("keepExitCode", isAlone && ((fixer) => [fixer.remove(code)]));
}
