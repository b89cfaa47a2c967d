// The try block as what an assertion takes: a function, or a promise.
import * as t from "@babel/types";
import { keep, type Part } from "../../common/output/rewrite.ts";
import { styleOf } from "../../common/output/style.ts";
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

/** The promise in a variable, for more than one assertion. A test with several sites would need numbered names. */
export function asVariable(site: TestSite): Promised | undefined {
  const { tree, statement, owner } = site;
  // A query builder would run once for each `then`.
  const promise = asPromise(site, false);
  if (!promise) return undefined;
  if (t.isIdentifier(soleExpressionOf(site)?.value)) return { declaration: [], subject: promise };
  const name = ["promise", "rejection"].find((item) => tree.named(item, owner).length === 0);
  if (!name || !t.isBlockStatement(tree.parentOf(statement)) || sitesBeside(site).length > 1) return undefined;
  const declaration = promise.map((value) => [`const ${name} = `, ...value]);
  return { declaration: [...bestOf(site, declaration), styleOf(tree).semicolon, lineBreak(site)], subject: [[name]] };
}
