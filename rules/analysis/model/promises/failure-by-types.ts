import type * as TS from "typescript";
import type { File } from "../handlers/file.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Context } from "../throws/cells/context.ts";
import type { KnownError } from "../throws/cells/escapes.ts";
import { analysisOf } from "../throws/inference/analysis.ts";
import { knownThrowOf, prospectOf } from "../throws/subjects/how-code-fails.ts";
import { typeInformationOf } from "../types/compiler.ts";
import { failureAt, foreseen, type Failure } from "./failure.ts";

function counterpartOf(node: Node, file: File): [Context, TS.Expression] | undefined {
  const information = typeInformationOf(file.sourceCode);
  if (!information?.services.esTreeNodeToTSNodeMap.has(node)) return undefined;
  const { ts, services } = information;
  const expression = services.esTreeNodeToTSNodeMap.get(node);
  // After a fix, the parser may give a program of this file alone, whose checker can crash on an import.
  if (services.program.getCompilerOptions().noResolve || !ts.isExpression(expression)) return undefined;
  const options = { unchecked: [], throwers: [], runtimeSpecifiers: file.runtimeSpecifiers };
  return [analysisOf(ts, services.program, options), expression];
}

/**
 * What the compiler adds about a promise that is `awaited`, or that a function `rejects`, where the project's own
 * model cannot follow it. With no types, the answer is `otherwise`.
 */
export function failureByTypes(
  node: Node,
  use: "awaited" | "rejects",
  file: File,
  otherwise?: Failure,
): Failure | undefined {
  const counterpart = counterpartOf(node, file);
  if (!counterpart) return otherwise;
  const { known, isDoubtful, hasHandler } = prospectOf(...counterpart, use);
  if (!isDoubtful) return undefined;
  const failure = known ? thrownAt(node, known, file) : failureAt("unread", node, file);
  return hasHandler ? foreseen(failure) : failure;
}

function thrownAt(node: Node, { frames: [first] }: KnownError, file: File): Failure {
  const origin = first && { name: first.name, filename: first.at.getSourceFile().fileName };
  return { ...failureAt("throw", node, file), origin };
}

export function throwByTypes(fn: Node, file: File): Failure | undefined {
  const counterpart = counterpartOf(fn, file);
  const known = counterpart && knownThrowOf(...counterpart);
  return known && thrownAt(fn, known, file);
}
