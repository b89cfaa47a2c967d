// The try block as what an assertion takes: a function, or a promise.
import * as t from "@babel/types";
import { keep, type Part } from "../../common/output/rewrite.ts";
import { styleOf } from "../../common/output/style.ts";
import { calleeName, withoutCasts } from "../../common/syntax/nodes.ts";
import { endOf } from "../../common/syntax/ranges.ts";
import { bracedOf, conciseOf, soleExpressionOf } from "../guarded-function.ts";
import { sitesBeside, type TestSite } from "../site.ts";
import { bestOf, fitsOwnLine, lineBreak, stepOf, type Shapes } from "./layout.ts";
import { onlyRejects } from "./only-rejects.ts";

export interface Promised {
  /** The statement that declares it, with its line break. */
  readonly declaration: readonly Part[];
  readonly subject: Shapes;
}

export function asFunction(site: TestSite): Shapes {
  const concise = conciseOf(site);
  const arrow = concise && [site.isAsync ? "async () => " : "() => ", ...concise];
  return [...(arrow && fitsOwnLine(site, arrow) ? [arrow] : []), bracedOf(site)];
}

/** What the try awaits, if that cannot throw. With `takesThenable`, any variable will do. */
export function asPromise(site: TestSite, takesThenable = true): Shapes | undefined {
  const { tree, isAsync } = site;
  const sole = isAsync ? soleExpressionOf(site) : undefined;
  if (!sole || !((takesThenable && t.isIdentifier(sole.value)) || onlyRejects(tree, sole.value))) return undefined;
  const text = tree.source.slice(sole.start, endOf(sole.statement)).replace(/\s*;$/, "");
  return [[keep({ start: sole.start, end: sole.start + text.length }, stepOf(site).length)]];
}

/** `const name = value`, under the first of `names` that is free. A test with several sites would need numbers. */
function declared(site: TestSite, names: readonly string[], values: Shapes, use: string): Promised | undefined {
  const { tree, statement, owner } = site;
  const name = names.find((item) => t.isValidIdentifier(item) && tree.named(item, owner).length === 0);
  if (!name || !t.isBlockStatement(tree.parentOf(statement)) || sitesBeside(site).length > 1) return undefined;
  const declaration = bestOf(
    site,
    values.map((value) => [`const ${name} = `, ...value]),
  );
  return { declaration: [...declaration, styleOf(tree).semicolon, lineBreak(site)], subject: [[name + use]] };
}

/** The promise in a variable, for more than one assertion. */
export function asVariable(site: TestSite): Promised | undefined {
  // A query builder would run once for each `then`.
  const promise = asPromise(site, false);
  if (promise && t.isIdentifier(soleExpressionOf(site)?.value)) return { declaration: [], subject: promise };
  return promise && declared(site, ["promise", "rejection"], promise, "");
}

/** The promise, or else a call of an async function, which turns an early throw into a rejection. */
export function asPromiseOrCall(site: TestSite): Promised | undefined {
  const promise = asPromise(site);
  if (promise) return { declaration: [], subject: promise };
  // A call that takes several lines would only move from one pair of braces to another.
  if (soleExpressionOf(site) && asFunction(site).length === 1) return undefined;
  const last = site.statement.block.body.findLast((node) => node !== site.marker);
  const awaited =
    t.isExpressionStatement(last) && t.isAwaitExpression(last.expression)
      ? withoutCasts(last.expression.argument)
      : undefined;
  return declared(site, [t.isCallExpression(awaited) ? calleeName(awaited) : "", "attempt"], asFunction(site), "()");
}
