import type { Part } from "../../common/output/rewrite.ts";
import { majorVersionOf } from "../../common/project.ts";
import { libraryOf } from "../frameworks.ts";
import type { TestSite } from "../site.ts";
import { isMessageArgument, isOfErrorClass } from "./demands.ts";
import type { ErrorCheck } from "./error-checks.ts";
import { allDemandsOf, containing, expectedOf, formOf, plainValue, type Writer } from "./form.ts";
import { chained, type Shapes } from "./layout.ts";
import { asFunction, asPromise } from "./subject.ts";

const FIRST_WITH_EXPECT_ASYNC = 3;

function valuePattern(check: ErrorCheck): Part[] | undefined {
  if (check.test === "matches") return ["jasmine.stringMatching(", ...expectedOf(check), ")"];
  if (isOfErrorClass({ ...check, path: [] })) return ["jasmine.any(", ...expectedOf(check), ")"];
  return check.test === "equals" ? expectedOf(check) : plainValue(check);
}

/** The matcher for a throw, the one for a rejection, and their arguments. */
function matcherFor(site: TestSite, checks: readonly ErrorCheck[]): readonly [string, string, ...Shapes[]] | undefined {
  const [first, second, ...others] = checks;
  if (!first) return ["toThrow", "toBeRejected"];
  const isMessage =
    second?.path.join() === "message" &&
    (second.test === "matches" || !!plainValue(second)) &&
    isMessageArgument(site.tree, second.expected);
  if (isOfErrorClass(first) && others.length === 0 && (!second || isMessage)) {
    return ["toThrowError", "toBeRejectedWithError", ...checks.map((check) => [expectedOf(check)])];
  }
  const whole = first.test === "defined" ? ["jasmine.anything()"] : valuePattern(first);
  const pattern =
    first.path.length === 0 && !second ? whole && [whole] : containing(site, checks, "jasmine", valuePattern);
  return pattern && ["toThrow", "toBeRejectedWith", pattern];
}

export const writeJasmine: Writer = (site, root) => {
  const { tree, isAsync } = site;
  const demands = allDemandsOf(site, root);
  const major = majorVersionOf(tree.path, "jasmine") ?? majorVersionOf(tree.path, "jasmine-core") ?? Infinity;
  // `toThrow()` is all that the runners which follow Jasmine agree on.
  const isShared = !isAsync && demands?.checks.length === 0;
  if (!isShared && (libraryOf(site, root) !== "jasmine" || major < FIRST_WITH_EXPECT_ASYNC)) return "no-assertion";
  const matcher = demands && matcherFor(site, demands.checks);
  if (!demands || !matcher) return "inexact-checks";
  const [throws, rejects, ...values] = matcher;
  if (!isAsync) return [formOf(demands, chained(site, ["expect"], asFunction(site), [`.${throws}`], values))];
  const promise = asPromise(site);
  if (!promise) return "sync-throw";
  return [formOf(demands, chained(site, ["await expectAsync"], promise, [`.${rejects}`], values))];
};
