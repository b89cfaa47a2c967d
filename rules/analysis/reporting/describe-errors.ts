import path from "node:path";
import type * as TS from "typescript";
import type { Frame, KnownError } from "../throws/model/escapes.ts";

function lineOf(node: TS.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

function placeOf(node: TS.Node): string {
  return `${path.basename(node.getSourceFile().fileName)}:${lineOf(node)}`;
}

/** An error and the way that it comes: `SyntaxError from JSON.parse, through loadConfig (config.ts:12)`. */
function describeError({ type, at, source, frames, omittedFrames }: KnownError): string {
  const steps = frames.map((frame: Frame) => `${frame.name} (${placeOf(frame.at)})`);
  if (omittedFrames > 0) steps.splice(-1, 0, `${omittedFrames} more`);
  const origin = source ?? steps.shift();
  if (origin === undefined) return `${type.name} thrown at ${placeOf(at)}`;
  return `${type.name} from ${origin}${steps.length > 0 ? `, through ${steps.join(", ")}` : ""}`;
}

const MAX_DESCRIBED = 3;

/** The first few errors in full, and the rest by name. */
export function describeErrors(errors: readonly KnownError[]): string {
  const rest = errors.slice(MAX_DESCRIBED).map(({ type }) => type.name);
  return [
    ...errors.slice(0, MAX_DESCRIBED).map(describeError),
    ...(rest.length > 0 ? [`also ${rest.join(", ")}`] : []),
  ].join("; ");
}
