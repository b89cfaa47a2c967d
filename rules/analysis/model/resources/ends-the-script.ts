import { ENTRY_POINT } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../handlers/file.ts";
import { functionAround } from "../handlers/where-a-throw-lands.ts";
import { mentionsOfMethod, readsOf, variableHolding } from "../syntax/bindings.ts";
import { nameOf } from "../syntax/function-declarations.ts";
import { callOf, callTaking, consumerOf, contains, lastName, type FunctionNode, type Node } from "../syntax/nodes.ts";

const MAX_CALLERS = 3;

/** The calls of a function, if they are all that this file does with it, and no other file can reach it. */
function onlyCallsOf(fn: FunctionNode, { sourceCode }: File): Node[] | undefined {
  const taker = callTaking(fn);
  const direct = callOf(fn) ?? (taker && lastName(taker.callee) === "Promise" ? taker : undefined);
  if (direct) return [direct];
  const asMethod = mentionsOfMethod(fn, sourceCode)?.filter((read) => !contains(fn, read));
  if (asMethod) return asMethod.length > 0 && asMethod.length < MAX_CALLERS ? asMethod : undefined;
  const variable = variableHolding(fn, sourceCode);
  const declaration = fn.type === "FunctionDeclaration" ? fn : consumerOf(fn).parent;
  if (!variable || variable.references.length > MAX_CALLERS || declaration?.parent?.type.startsWith("Export"))
    return undefined;
  const reads = readsOf(variable).filter((read) => !contains(fn, read));
  return reads.length > 0 && reads.every(callOf) ? reads : undefined;
}

/** Whether code runs only as a step of a script, so that its failure ends the process anyway. */
export function endsTheScript(node: Node, file: File, depth = 0): boolean {
  const fn = functionAround(node, file);
  if (!fn || ENTRY_POINT.test(nameOf(fn))) return true;
  const calls = depth < MAX_CALLERS ? onlyCallsOf(fn, file) : undefined;
  return calls?.every((call) => endsTheScript(call, file, depth + 1)) ?? false;
}
