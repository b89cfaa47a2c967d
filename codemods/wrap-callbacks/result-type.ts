import * as t from "@babel/types";
import { alwaysExits, returnedValuesIn, returnsIn } from "../common/syntax/control-flow.ts";
import { calleeName, isCall, keyName } from "../common/syntax/nodes.ts";
import { ignoresResult } from "./receivers.ts";
import type { CallbackSite } from "./site.ts";

/** Their results are usually read, not added to. */
const COLLECT_RESULTS = /^(map|flatMap|then)$/;

function shapeOf({ properties }: t.ObjectExpression): string {
  return properties
    .map((item) => (t.isSpreadElement(item) ? "..." : keyName(item.key, item.computed)))
    .sort()
    .join();
}

/**
 * Whether values that come from two functions may get another type than they got from one. In one function the compiler
 * fills in the keys that object literals lack, and lets `[]` take the type of the other arrays.
 */
export function mayInferApart(values: readonly t.Node[], isEmptyArrayHarmless = false): boolean {
  const hasEmptyArray = values.some((value) => t.isArrayExpression(value) && value.elements.length === 0);
  const shapes = new Set(values.filter((value) => t.isObjectExpression(value)).map(shapeOf));
  return shapes.size > 1 || (hasEmptyArray && !isEmptyArrayHarmless);
}

/** Whether the callback may get another return type. */
export function mayChangeReturnType(site: CallbackSite): boolean {
  const { statement, blocks, owner, receiver } = site;
  const name = isCall(receiver) ? calleeName(receiver) : "";
  const values = returnedValuesIn(statement);
  if (values.length === 0 || (!owner.returnType && (ignoresResult(site) || name === "Promise"))) return false;
  // A function that returns no value has the type void, where the callback had undefined.
  const isVoid = (block: t.BlockStatement): boolean =>
    returnedValuesIn(block).length === 0 && (returnsIn(block).length > 0 || !alwaysExits(block));
  return blocks.some(isVoid) || (!owner.returnType && mayInferApart(values, COLLECT_RESULTS.test(name)));
}
