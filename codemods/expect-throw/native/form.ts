import type * as t from "@babel/types";
import { keep, type Part } from "../../common/output/rewrite.ts";
import type { Reason } from "../../common/reasons.ts";
import type { TestSite } from "../site.ts";
import { demandsOf, type Demands } from "./demands.ts";
import { expectsPrimitive, isSettled, type ErrorCheck } from "./error-checks.ts";
import { objectOf, type Shapes } from "./layout.ts";

/** A library's own way to say what a site says. */
export interface Form {
  readonly parts: readonly Part[];
  /** The statements after the throw that it stands for, or holds. */
  readonly replaces: readonly t.Statement[];
  /** How many more assertions the runner sees than before, a flag's check aside. */
  readonly addedAssertions: number;
  /** Whether the catch's names stay in a function of their own. */
  readonly isScoped?: boolean;
  /** Whether it needs a chain or a pattern for what the catch said plainly, and so must not be any longer. */
  readonly isRoundabout?: boolean;
}

/** The forms to try, best first. `root` is the name that the test's assertions start with. */
export type Writer = (site: TestSite, root: string) => readonly Form[] | Reason;

export function expectedOf({ expected, dedent }: ErrorCheck): Part[] {
  return expected ? [keep(expected, dedent)] : [];
}

/** Whether the values that `checks` expect can be worked out before the try runs. */
export function areSettled(site: TestSite, checks: readonly ErrorCheck[]): boolean {
  return checks.every(({ expected }) => !expected || isSettled(site, expected));
}

/** All that the test demands of its error, if an assertion's arguments can say it. */
export function allDemandsOf(site: TestSite, root: string): Demands | undefined {
  const demands = demandsOf(site, root, (checks) => areSettled(site, checks));
  return demands.isComplete ? demands : undefined;
}

export function formOf({ statements }: Demands, parts: readonly Part[], assertions = 1): Form {
  const checks = statements.filter((node) => node.type !== "VariableDeclaration");
  // How many an `if` makes is not worked out.
  const count = checks.some((node) => node.type === "IfStatement") ? NaN : checks.length;
  return { parts, replaces: statements, addedAssertions: assertions - count };
}

/** How a library spells a pattern that an error has to fit. */
export interface Patterns {
  /** The pattern for one value, if there is an exact one. */
  readonly value: (check: ErrorCheck) => Part[] | undefined;
  /** The text around an inner object, where further properties are to be allowed. Without it there is none. */
  readonly inner?: readonly [string, string];
}

/** The value itself, where a library's deep equality says what the check did. */
export function plainValue(check: ErrorCheck): Part[] | undefined {
  return (check.test === "same" || check.test === "equals") && expectsPrimitive(check) ? expectedOf(check) : undefined;
}

/** An object with a pattern for each property that `checks` look at. */
export function objectPattern(
  site: TestSite,
  checks: readonly ErrorCheck[],
  patterns: Patterns,
  depth = 0,
): Shapes | undefined {
  const keys = new Set(checks.map(({ path }) => path[depth]));
  const entries = [...keys].map((key): Part[] | undefined => {
    const [check, ...others] = checks.filter(({ path }) => path[depth] === key);
    if (key === undefined || !check) return undefined;
    if (check.path.length === depth + 1) {
      const value = others.length === 0 ? patterns.value(check) : undefined;
      return value && [`${key}: `, ...value];
    }
    const [inner] = objectPattern(site, [check, ...others], patterns, depth + 1) ?? [];
    return inner && patterns.inner && [`${key}: ${patterns.inner[0]}`, ...inner, patterns.inner[1]];
  });
  return entries.length > 0 && entries.every((entry) => entry !== undefined) ? objectOf(site, entries) : undefined;
}

/** `namespace.objectContaining({ … })`, as Jasmine, Jest and vitest have it. */
export function containing(
  site: TestSite,
  checks: readonly ErrorCheck[],
  namespace: string,
  value: Patterns["value"],
): Shapes | undefined {
  const inner = [`${namespace}.objectContaining(`, ")"] as const;
  return objectPattern(site, checks, { value, inner })?.map((shape) => [inner[0], ...shape, inner[1]]);
}
