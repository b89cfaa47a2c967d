import path from "node:path";
import type * as TS from "typescript";
import type { Frame, KnownError } from "../model/throws/cells/escapes.ts";

function lineOf(node: TS.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

function placeOf(node: TS.Node): string {
  return `${path.basename(node.getSourceFile().fileName)}:${lineOf(node)}`;
}

/** An error with the way that it comes: `SyntaxError from JSON.parse, through loadConfig (config.ts:12)`. */
function withWay({ type, at, source, frames, omittedFrames }: KnownError): string {
  const steps = frames.map((frame: Frame) => `${frame.name} (${placeOf(frame.at)})`);
  if (omittedFrames > 0) steps.splice(-1, 0, `${omittedFrames} more`);
  const origin = source ?? steps.shift();
  if (origin === undefined) return `${type.name} thrown at ${placeOf(at)}`;
  return `${type.name} from ${origin}${steps.length > 0 ? `, through ${steps.join(", ")}` : ""}`;
}

/** An error with the call in this function that it comes from, where the reader can follow it up. */
function withLastStep({ type, at, source, frames }: KnownError): string {
  const step = frames.at(-1)?.name ?? source;
  return `${type.name} ${step ? `from ${step}` : "thrown"} on line ${lineOf(at)}`;
}

const MAX_MESSAGE_LENGTH = 100;

/** Describes errors in as much detail as leaves `message` short enough, once its other `data` is filled in. */
export function describeErrors(
  errors: readonly KnownError[],
  message: string,
  data: Readonly<Record<string, string>>,
): string {
  const room = MAX_MESSAGE_LENGTH - message.replace(/\{\{(\w+)\}\}/g, (_, key: string) => data[key] ?? "").length;
  const names = errors.map(({ type }) => type.name);
  const briefest = names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names.join();
  const texts = [errors.map(withWay).join("; "), errors.map(withLastStep).join("; "), names.join(", ")];
  return texts.find(({ length }) => length <= room) ?? briefest;
}
