import { inspect } from "node:util";
import { compileFunction } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SAFETY_CHECKS } from "../../codemods/wrap-callbacks/checks.ts";
import { wrapCallbacksUnless } from "../../codemods/wrap-callbacks/codemod.ts";
import * as runtime from "../../src/runtime/index.ts";
import { rewrite } from "./helpers.ts";
import { drawProgram } from "./random-program.ts";

const SEED = Number(process.env.SEED ?? 20_261);
const RUNS = Number(process.env.RUNS ?? 1000);
const GLOBALS = ["module", "require", "host", "log", "risk", "later", "coin"];

/** With a check switched off, a program may drop a rejected promise, which is no failure of the test run. */
function unwatched(result) {
  if (result instanceof Promise) result.catch(() => "dropped");
  return result;
}
const library = { ...runtime, attempt: (...args) => unwatched(runtime.attempt(...args)) };

function show(value) {
  if (value instanceof Promise) return "a promise";
  if (!(value instanceof Error)) return Array.isArray(value) ? `[${value.map(show)}]` : inspect(value);
  return `${value.constructor.name}: ${value.message}${"cause" in value ? ` from ${show(value.cause)}` : ""}`;
}

/** Everything that can be seen of one run. `luck` decides which steps fail and which branches are taken. */
async function observe(source, luck) {
  const trace = [];
  const coin = (id) => ((luck >>> (id % 29)) & 1) === 1;
  const log = (value) => void trace.push(show(value));
  const risk = (id) => {
    trace.push(`risk ${id}`);
    if (!coin(id)) return id;
    throw [new TypeError(`no ${id}`), new RangeError(`no ${id}`), undefined][id % 3];
  };
  const later = (id) => {
    trace.push(`later ${id}`);
    return unwatched(coin(id) ? Promise.reject(new TypeError(`late ${id}`)) : Promise.resolve(id));
  };
  const call = (given) => {
    const callback = given.run ?? given;
    trace.push(`${callback.name} ${callback.length} ${callback.constructor.name}`);
    const result = callback.call({ label: "this" }, "first", luck % 5 === 0 ? null : [2], 3);
    return { result, ranAtOnce: trace.length };
  };
  const evaluate = (given) =>
    call(typeof given === "function" ? compileFunction(`return ${given}`, GLOBALS)(...globals) : given);
  const module = {};
  const globals = [module, () => library, { map: call, call, evaluate }, log, risk, later, coin];
  try {
    compileFunction(source, GLOBALS)(...globals);
    const { result } = module.exports;
    if (result?.next) for await (const item of result) log(item);
    else log(await result);
  } catch (error) {
    trace.push(`threw ${show(error)}`);
  }
  // The engine names the catch clause in one of its messages.
  const steps = trace.map((step) => step.replaceAll("of '.catch'", "of 'undefined'"));
  return { trace: steps, ranAtOnce: module.exports?.ranAtOnce };
}

function compiles(source) {
  try {
    return Boolean(compileFunction(source));
  } catch (error) {
    if (error.name === "SyntaxError") return false;
    throw error;
  }
}

function keepsBehaviour(checks, seen = []) {
  const options = { path: "/nowhere/a.cjs", codemod: wrapCallbacksUnless(checks) };
  const programs = fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }).map(drawProgram);
  return fc.asyncProperty(
    programs,
    fc.array(fc.noBias(fc.nat()), { minLength: 4, maxLength: 4 }),
    async (source, lucks) => {
      fc.pre(compiles(source));
      const { output } = rewrite(source, options);
      seen.push(output);
      for (const luck of output === source ? [] : [0, ...lucks]) {
        const [before, after] = [await observe(source, luck), await observe(output, luck)];
        expect(after.trace, output).toEqual(before.trace);
        // A handler may run later than it did. Where none runs, the same steps come before the callback returns.
        const probed = await observe(source.replace(/catch (\(.*?\) )?\{/g, "$& log(-1);"), luck);
        if (!probed.trace.includes("-1")) expect(after.ranAtOnce, output).toBe(before.ranAtOnce);
      }
      expect(rewrite(output, options).output).toBe(output);
    },
  );
}

describe("a random callback", () => {
  it("does the same after wrap-callbacks, and a second run changes nothing", async () => {
    const seen = [];
    await fc.assert(keepsBehaviour(SAFETY_CHECKS, seen), { seed: SEED, numRuns: RUNS, endOnFailure: true });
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
  ])("is broken without the %s check", async (name) => {
    const others = SAFETY_CHECKS.filter(({ reason }) => reason !== name);
    const { failed } = await fc.check(keepsBehaviour(others), { seed: SEED, numRuns: 5000, endOnFailure: true });
    expect(failed).toBe(true);
  });
});
