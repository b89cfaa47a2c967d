import type * as t from "@babel/types";
import type { Body } from "../common/output/function-body.ts";
import { indented, sketch, type Part } from "../common/output/rewrite.ts";
import { indentStepOf, styleOf } from "../common/output/style.ts";
import type { CallbackSite } from "./site.ts";

const LINE_WIDTH = 100;

/** An argument of a wrapper: text, then perhaps a function's body, then more text. */
export interface Argument {
  readonly head: readonly Part[];
  readonly body?: Body;
  readonly tail?: string;
}

/** The argument without braces where it can do without, as lint rules want of an arrow function. */
function partsOf({ head, body, tail = "" }: Argument): Part[] {
  return [...head, ...(body?.concise ?? body?.unbraced ?? body?.braced ?? []), tail];
}

/**
 * `opening(guarded, handler)`, to be written where `place` starts: with the braces where the try and catch had them, or
 * with one argument a line where a line would be too long.
 */
export function layOutCall(
  { tree, statement }: CallbackSite,
  place: t.Node,
  opening: readonly Part[],
  guarded: Argument,
  handler: Argument,
): Part[] {
  const { newline, trailingComma } = styleOf(tree);
  const indent = tree.indentOf(place);
  const step = indentStepOf(tree, statement.block);
  const [first, second] = [partsOf(guarded), partsOf(handler)];
  const call = [...opening, "(", ...first, ", ", ...second, ")"];
  const width = (place.loc?.start.column ?? 0) + sketch(tree, call).search(/[\r\n]|$/);
  if (width <= LINE_WIDTH || !(guarded.body?.concise ?? guarded.body?.unbraced)) return call;
  const line = newline + indent + step;
  const items = indented([...first, `,${line}`, ...second], step.length);
  return [...opening, `(${line}`, ...items, `${trailingComma}${newline}${indent})`];
}
