// Jest and vitest. Their `toThrow("text")` also passes for a thrown string, and vitest's for `undefined`.
import * as t from "@babel/types";
import type { Part } from "../../common/output/rewrite.ts";
import { styleOf } from "../../common/output/style.ts";
import { libraryOf } from "../frameworks.ts";
import type { TestSite } from "../site.ts";
import { isOfErrorClass, isOfMessage } from "./demands.ts";
import type { ErrorCheck } from "./error-checks.ts";
import { allDemandsOf, containing, expectedOf, formOf, objectPattern, plainValue, type Writer } from "./form.ts";
import { chained, joined, lineBreak, type Shapes } from "./layout.ts";
import { asFunction, asPromise, asVariable } from "./subject.ts";

type Matcher = readonly [name: string, ...values: Shapes[]];

/** More assertions on one promise read no better than the catch did. */
const MOST_ASSERTIONS = 3;
const ASYMMETRIC: Partial<Record<ErrorCheck["test"], string>> = {
  includes: "stringContaining",
  matches: "stringMatching",
  class: "any",
};
const WHOLE: Partial<Record<ErrorCheck["test"], string>> = {
  class: "toBeInstanceOf",
  same: "toBe",
  equals: "toEqual",
  defined: "toBeDefined",
  truthy: "toBeTruthy",
  "not-null": "not.toBeNull",
};

function valuePattern(check: ErrorCheck): Part[] | undefined {
  // `any(String)` also takes a primitive, which `instanceof` does not.
  const name = check.test === "class" && !isOfErrorClass({ ...check, path: [] }) ? undefined : ASYMMETRIC[check.test];
  const { test, expected } = check;
  const isPlainItem = (item: t.Node | null): boolean => t.isStringLiteral(item) || t.isNumericLiteral(item);
  // `toMatchObject` allows an object more properties, but an array no more items.
  if (test === "equals" && t.isArrayExpression(expected) && expected.elements.every(isPlainItem))
    return expectedOf(check);
  return name ? [`expect.${name}(`, ...expectedOf(check), ")"] : plainValue(check);
}

function throwMatcher(site: TestSite, checks: readonly ErrorCheck[]): Matcher | undefined {
  const [check, ...others] = checks;
  if (!check) return ["toThrow"];
  if (isOfErrorClass(check) && others.length === 0) return ["toThrow", [expectedOf(check)]];
  const pattern = containing(site, checks, "expect", valuePattern);
  return pattern && ["toThrow", pattern];
}

function rejectionMatchers(site: TestSite, checks: readonly ErrorCheck[]): (Matcher | undefined)[] {
  // Jest's `rejects.toThrow()` fails for a reason that is not an Error, which the catch accepted.
  if (checks.length === 0) return [[libraryOf(site, "expect") === "jest" ? "toBeDefined" : "toThrow"]];
  const ofMessage = checks.some(isOfErrorClass) ? checks.filter((check) => isOfMessage(site.tree, check)) : [];
  const ofProperties = checks.filter((check) => check.path.length > 0 && !ofMessage.includes(check));
  const pattern = objectPattern(site, ofProperties, { value: valuePattern, inner: ["", ""] });
  const wholeMatcher = (check: ErrorCheck): Matcher | undefined => {
    const name = WHOLE[check.test];
    return name === undefined ? undefined : check.expected ? [name, [expectedOf(check)]] : [name];
  };
  return [
    ...checks.filter(({ path }) => path.length === 0).map(wholeMatcher),
    ...ofMessage.map((check): Matcher => ["toThrow", [expectedOf(check)]]),
    ...(ofProperties.length > 0 ? [pattern && (["toMatchObject", pattern] as const)] : []),
  ];
}

export const writeJest: Writer = (site, root) => {
  const demands = allDemandsOf(site, root);
  if (!demands) return "inexact-checks";
  const matchers = site.isAsync ? rejectionMatchers(site, demands.checks) : [throwMatcher(site, demands.checks)];
  if (!matchers.every((matcher) => matcher !== undefined) || matchers.length > MOST_ASSERTIONS) return "inexact-checks";
  const single = { declaration: [], subject: asPromise(site) ?? asFunction(site) };
  const promised = matchers.length > 1 ? asVariable(site) : single;
  if (!promised) return asPromise(site, false) ? "inexact-checks" : "sync-throw";
  const [before, dot] = site.isAsync ? ["await expect", ".rejects."] : ["expect", "."];
  const assertions = matchers.map(([name, ...values]) =>
    chained(site, [before], promised.subject, [dot + name], values),
  );
  const parts = joined(assertions, styleOf(site.tree).semicolon + lineBreak(site));
  const isRoundabout = !site.isAsync && !demands.checks.every(isOfErrorClass);
  return [{ ...formOf(demands, [...promised.declaration, ...parts], matchers.length), isRoundabout }];
};
