// Error middleware that Express takes for the ordinary kind.
import { ERROR_MIDDLEWARE_LENGTH } from "../../knowledge/facts/libraries/outcomes.ts";
import { ERROR_NAME } from "../../knowledge/words/value-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { lastName, methodName, parametersOf, type FunctionNode, type Node } from "../../model/syntax/nodes.ts";
import { functionOf } from "../../model/values/value-of.ts";
import type { Finding } from "../no-false-success/finding.ts";

/** A function's `length`, which stops at a default value or a rest. */
function lengthOf(fn: FunctionNode): number {
  const parameters = parametersOf(fn);
  const end = parameters.findIndex(({ type }) => type === "AssignmentPattern" || type === "RestElement");
  return end < 0 ? parameters.length : end;
}

function isMeantForErrors(fn: FunctionNode): boolean {
  const [first = "", second = ""] = parametersOf(fn).map((parameter) => lastName(parameter).replace(/^_/, ""));
  return (first === "e" || ERROR_NAME.test(first)) && /^req(uest)?$/.test(second);
}

export function shortMiddlewareIn(file: File): Finding<"neverCalled">[] {
  const given = callsNamed(file, ["use"]).flatMap((call): Node[] => (methodName(call) ? call.arguments : []));
  return given.flatMap((argument) => {
    const fn =
      argument.type === "CallExpression" || argument.type === "Literal" ? undefined : functionOf(argument, file);
    if (!fn || !isMeantForErrors(fn.node) || lengthOf(fn.node) >= ERROR_MIDDLEWARE_LENGTH) return [];
    const node = fn.file === file ? fn.node : argument;
    return { shape: "neverCalled" as const, node, subject: node, isHarmful: true };
  });
}
