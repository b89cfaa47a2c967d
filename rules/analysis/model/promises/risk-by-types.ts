import type * as TS from "typescript";
import type { File } from "../handlers/file.ts";
import type { Node } from "../syntax/nodes.ts";
import { analysisOf } from "../throws/inference/analysis.ts";
import type { Context } from "../throws/cells/context.ts";
import { isKnownToThrow, prospectOf } from "../throws/subjects/how-code-fails.ts";
import { typeInformationOf } from "../types/compiler.ts";
import type { Risk } from "./risk.ts";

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

/** The risk of a promise that is `awaited`, or that a function `rejects`, following calls into other files. */
export function riskByTypes(node: Node, use: "awaited" | "rejects", file: File): Risk | undefined {
  const counterpart = counterpartOf(node, file);
  if (!counterpart) return undefined;
  const { isKnown, isDoubtful, hasHandler } = prospectOf(...counterpart, use);
  if (isKnown) return hasHandler ? "stray" : "known";
  if (isDoubtful) return hasHandler ? "stray" : "likely";
  return hasHandler ? "none" : "slight";
}

export function throwsByTypes(fn: Node, file: File): boolean {
  const counterpart = counterpartOf(fn, file);
  return counterpart !== undefined && isKnownToThrow(...counterpart);
}
