// What `--like` and `--name` may be.
import * as t from "@babel/types";
import { Refusal } from "./reasons.ts";

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** Takes a column too, as reports and editors give one. */
export function parsePlace(text: string): Place {
  const [, file, line] = /^(.+?):([1-9]\d*)(:\d+)?$/.exec(text) ?? [];
  if (file === undefined) throw new Refusal(`--like takes a file and a line, as in src/users.js:12, not "${text}"`);
  return { file, line: Number(line) };
}

export function parseName(text: string): string {
  const isTaken = /^(arguments|eval|undefined|require|module|exports|withCatch(Async)?|Object)$/.test(text);
  if (!t.isValidIdentifier(text) || isTaken)
    throw new Refusal(`--name takes a free name for a variable, not "${text}"`);
  return text;
}

export function noSiteAt({ file, line }: Place): Refusal {
  return new Refusal(`${file}:${line} is not the try of a function whose whole body is one try/catch`);
}
