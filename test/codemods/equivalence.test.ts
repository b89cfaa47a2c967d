import { compileFunction } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CHECKS } from "../../codemods/extract-wrapper/sites/checks.ts";
import { SAFETY_CHECKS } from "../../codemods/wrap-callbacks/checks.ts";
import { wrapCallbacksUnless } from "../../codemods/wrap-callbacks/codemod.ts";
import { TIMING_CHECKS } from "../../codemods/wrap-callbacks/timing.ts";
import { extract } from "./extract-wrapper/support.ts";
import { rewrite } from "./helpers.ts";
import { eventsBeforeCatch, groupByCall, observe } from "./observe.ts";
import { drawProgram } from "./random-program.ts";
import { drawRepeats } from "./random-repeats.ts";
import { drawTiming } from "./random-timing.ts";
import { drawWrapped } from "./random-wrapped.ts";

const SEED = Number(process.env.SEED ?? 20_261);
const RUNS = Number(process.env.RUNS ?? 1000);

function compiles(source) {
  try {
    return Boolean(compileFunction(source));
  } catch (error) {
    if (error.name === "SyntaxError") return false;
    throw error;
  }
}

async function expectSameRun(source, output, luck, watch = observe) {
  const [before, after] = [await watch(source, luck), await watch(output, luck)];
  const steps = ({ events }) =>
    groupByCall(events).map((own) => own.map(({ text, context }) => `${text} in ${context}`));
  expect([steps(after), after.results], output).toEqual([steps(before), before.results]);

  // Until a call gets to a catch, its events keep their microtask, and their order among those of the other calls.
  const counts = await eventsBeforeCatch(source, luck);
  const punctual = ({ events }) => {
    const early = new Set(groupByCall(events).flatMap((own, call) => own.slice(0, counts[call])));
    return events.filter((event) => early.has(event));
  };
  expect(punctual(after), output).toEqual(punctual(before));

  // A handler may be one microtask late, but not where its caller is seen to go straight on.
  const [was, is] = [before, after].map(({ events }) => groupByCall(events).flat());
  const isTooLate = ({ tick }, index) =>
    is[index].tick - tick > (tick === 0 && !/host\.(call|evaluate)/.test(source) ? 0 : 1);
  expect(was.filter(isTooLate), output).toEqual([]);
}

function keepsBehaviour(checks, { seen = [], draw = drawProgram, shorter = false } = {}) {
  const options = { path: "/nowhere/a.cjs", codemod: wrapCallbacksUnless(checks), shorter };
  const programs = fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }).map(draw);
  return fc.asyncProperty(
    programs,
    fc.array(fc.noBias(fc.nat()), { minLength: 4, maxLength: 4 }),
    async (source, lucks) => {
      fc.pre(compiles(source));
      const { output } = rewrite(source, options);
      seen.push(output);
      for (const luck of output === source ? [] : [0, ...lucks]) await expectSameRun(source, output, luck);
      expect(rewrite(output, options).output).toBe(output);
    },
  );
}

describe("a random callback", () => {
  it("does the same after wrap-callbacks, and a second run changes nothing", async () => {
    const seen = [];
    await fc.assert(keepsBehaviour(SAFETY_CHECKS, { seen }), { seed: SEED, numRuns: RUNS, endOnFailure: true });
    const forms = [
      "withCatch(",
      "withCatchAsync(",
      "withFallback(",
      "withRethrow(",
      "only(",
      "attempt2(",
      "attemptAsync(",
    ];
    expect(forms.filter((form) => !seen.some((output) => output.includes(form)))).toEqual([]);
  });

  it.each([
    "sent-as-text",
    "finally",
    "generator",
    "dynamic-scope",
    "break-or-continue",
    "hoisted-name",
    "early-return",
    "unawaited-return",
    "await-in-catch",
    "conditional-await",
    "code-after-await",
    "catch-timing",
  ])("is broken without the %s check", async (name) => {
    const others = SAFETY_CHECKS.filter(({ reason }) => reason !== name);
    const { failed } = await fc.check(keepsBehaviour(others), { seed: SEED, numRuns: 5000, endOnFailure: true });
    expect(failed).toBe(true);
  });
});

describe("a random try that awaits", () => {
  const settings = { seed: SEED, numRuns: RUNS / 4, endOnFailure: true };

  it("keeps its order of events and its async context", async () => {
    const seen = [];
    await fc.assert(keepsBehaviour(SAFETY_CHECKS, { seen, draw: drawTiming }), settings);
    expect(seen.join("")).toContain("attemptAsync(async");
  });

  it.each(TIMING_CHECKS)("is broken without timing check %#", async (check) => {
    const others = SAFETY_CHECKS.filter((other) => other !== check);
    expect((await fc.check(keepsBehaviour(others, { draw: drawTiming }), settings)).failed).toBe(true);
  });
});

describe("random callbacks that repeat a handler", () => {
  it("do the same after --shorter, and a second run changes nothing", async () => {
    const seen = [];
    const property = keepsBehaviour(SAFETY_CHECKS, { seen, draw: drawRepeats, shorter: true });
    await fc.assert(property, { seed: SEED, numRuns: RUNS / 20, endOnFailure: true });
    const forms = [/const log\w+ = \(\w+\) => \{/, /const log\w+ = \(\w+\) => \(/, /function log/, /withCatch\(/];
    expect(forms.filter((form) => !seen.some((output) => form.test(output)))).toEqual([]);
  });
});

describe("random functions that share a handler", () => {
  /** A wrapped method has no `name`. */
  async function observeUnnamed(source, luck) {
    const { events, results } = await observe(source, luck);
    return { results, events: events.map((event) => ({ ...event, text: event.text.replace(/^run /, " ") })) };
  }

  function keepsBehaviourWrapped(options, seen = []) {
    const programs = fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }).map(drawWrapped);
    const lucks = fc.array(fc.noBias(fc.nat()), { minLength: 4, maxLength: 4 });
    return fc.asyncProperty(programs, lucks, async (source, drawn) => {
      const { output } = extract(source, { path: "/nowhere/a.cjs", ...options });
      seen.push(output);
      for (const luck of output === source ? [] : [0, ...drawn])
        await expectSameRun(source, output, luck, observeUnnamed);
    });
  }

  it.each([false, true])("do the same after extract-wrapper, with noRuntime %s", async (noRuntime) => {
    const seen = [];
    await fc.assert(keepsBehaviourWrapped({ noRuntime }, seen), { seed: SEED, numRuns: RUNS / 2, endOnFailure: true });
    const forms = ["run: wrap(async (", "run: wrap(function (", "(wrap((", ".length - 1]", "(fn2) =>"];
    expect(forms.filter((form) => !seen.some((output) => output.includes(form)))).toEqual([]);
  });

  it.each([
    "generator",
    "local-name",
    "call-state",
    "throwing-parameter",
    "changed-parameter",
    "redeclared",
    "unawaited-return",
    "catch-timing",
  ])("are broken without the %s check", async (name) => {
    const property = keepsBehaviourWrapped({ checks: CHECKS.filter(({ reason }) => reason !== name) });
    expect((await fc.check(property, { seed: SEED, numRuns: 5000, endOnFailure: true })).failed).toBe(true);
  });
});
