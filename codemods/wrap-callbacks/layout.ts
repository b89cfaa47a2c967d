import type * as t from "@babel/types";
import type { Body } from "../common/output/function-body.ts";
import { sketch, type Part } from "../common/output/rewrite.ts";
import { indentStepOf, styleOf } from "../common/output/style.ts";
import type { CallbackSite } from "./site.ts";

const LINE_WIDTH = 100;

/** An argument of a wrapper: text, then perhaps a function's body, then more text. */
export interface Argument {
  readonly head: readonly Part[];
  readonly body?: Body;
  readonly tail?: string;
}

function partsOf({ head, body, tail = "" }: Argument, form: "braced" | "concise"): Part[] {
  return [...head, ...(body?.[form] ?? body?.braced ?? []), tail];
}

/**
 * `opening(guarded, handler)`, to be written where `place` starts: on one line if it fits, then with one argument a
 * line, and otherwise with the braces where the try and catch had them.
 */
export function layOutCall(
  { tree, statement }: CallbackSite,
  place: t.Node,
  opening: readonly Part[],
  guarded: Argument,
  handler: Argument,
): Part[] {
  const { newline, trailingComma } = styleOf(tree);
  const column = place.loc?.start.column ?? 0;
  const indent = tree.indentOf(place);
  const inner = indent + indentStepOf(tree, statement.block);
  const fits = (from: number, parts: readonly Part[]): boolean =>
    from + sketch(tree, parts).search(/[\r\n]|$/) <= LINE_WIDTH;
  const isShort = ({ body }: Argument): boolean => !body || body.concise !== undefined;
  const call = (first: Part[], second: Part[]): Part[] => [...opening, "(", ...first, ", ", ...second, ")"];
  const [first, second] = [partsOf(guarded, "concise"), partsOf(handler, "concise")];

  if (isShort(guarded) && fits(column, call(first, second))) return call(first, second);
  if ([guarded, handler].every(isShort) && fits(inner.length, first) && fits(inner.length, second)) {
    const line = newline + inner;
    return [...opening, `(${line}`, ...first, `,${line}`, ...second, `${trailingComma}${newline}${indent})`];
  }
  return call(partsOf(guarded, "braced"), fits(inner.length, second) ? second : partsOf(handler, "braced"));
}
