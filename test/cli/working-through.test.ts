// The flags and keys for a codebase with many findings.
import { describe, expect, it } from "vitest";
import { createFixer } from "../../src/cli/check/fixes.ts";
import { setupOf } from "../../src/cli/check/setup.ts";
import { hintFor } from "../../src/cli/hint.ts";
import {
  check,
  CLEAN,
  EMPTY_CATCH,
  LOAD,
  makeFolder,
  makeRepository,
  readText,
  run,
  timer,
  WARNING,
  writeFiles,
} from "./support.ts";

const CONFIG = "exception-hygiene.json";
const THROW = 'throw "text";\n';

describe("--rule", () => {
  it("reports only these rules, with the preset's options", () => {
    const root = makeFolder({ "a.js": `${EMPTY_CATCH}${WARNING}function f(a) { try { a(); } catch {} }\n${THROW}` });
    const { findings } = check(root, "--rule", "no-empty-catch", "--rule", "exception-hygiene/no-untyped-throw");
    expect(findings).toEqual(["a.js:1 no-empty-catch", "a.js:4 no-untyped-throw"]);
  });

  it("turns on a rule that the preset lacks", () => {
    const root = makeFolder({ "tsconfig.json": {}, "load.ts": LOAD, "a.ts": timer("./load") });
    expect(check(root, "--rule", "no-unhandled-in-callback").findings).toEqual(["a.ts:2 no-unhandled-in-callback"]);
  });

  it("prunes no other rule's suppressions", () => {
    const root = makeFolder({ "a.js": EMPTY_CATCH + THROW });
    run(root, "check", "--suppress-all");
    run(root, "check", "--prune-suppressions", "--rule", "no-empty-catch");
    expect(check(root).findings).toEqual([]);
  });

  it("refuses a name that is no rule's", () => {
    const stderr = expect.stringContaining('Did you mean "no-empty-catch"?');
    expect(run(makeFolder({ "a.js": CLEAN }), "check", "--rule", "no-emty-catch")).toMatchObject({ status: 2, stderr });
  });
});

it("--quiet hides warnings, and still counts them", () => {
  const root = makeFolder({ "a.js": WARNING });
  expect(check(root, "--quiet")).toMatchObject({ status: 0, findings: [] });
  expect(check(root, "--quiet", "--max-warnings", "0").status).toBe(1);
});

describe("--fix-suggestions", () => {
  it("changes committed files, and others only with --force", () => {
    const root = makeRepository({ "a.js": EMPTY_CATCH, "b.js": CLEAN });
    writeFiles(root, { "b.js": EMPTY_CATCH });
    run(root, "check", "--cache");
    const { status, stderr } = check(root, "--cache", "--fix-suggestions");
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/b\.js.*uncommitted.*--force/) });
    expect(readText(root, "a.js")).toMatch(/catch \(\w+\)/);
    expect(readText(root, "b.js")).toBe(EMPTY_CATCH);
    expect(check(root, "--fix-suggestions", "--force")).toMatchObject({ status: 0, findings: [] });
    expect(run(root, "check", "--force").status).toBe(2);
  });

  it("gives each finding one suggestion, even where that leaves it or makes another", () => {
    const finding = (message, range, text) => ({
      ruleId: "r",
      severity: 2,
      message,
      suggestions: [{ fix: { range, text } }],
    });
    const fix = createFixer({ takesSuggestions: true, takesWarnings: true });
    expect(fix("ab", [finding("stays", [0, 1], "A"), finding("overlaps", [1, 2], "B")])).toBe("Ab");
    const second = [finding("stays", [0, 0], "!"), finding("new", [0, 0], "?"), finding("overlaps", [1, 2], "B")];
    expect(fix("Ab", second)).toBe("AB");
  });
});

it("reports unused directives of the rules that ran, and removes none", () => {
  const lines = [
    "// eslint-disable-next-line exception-hygiene/no-empty-catch",
    EMPTY_CATCH.trim(),
    "// eslint-disable-next-line no-console, exception-hygiene/no-untyped-throw -- a reason",
    "console.log(1); // eslint-disable-line exception-hygiene/declare-throws",
    "start(); // eslint-disable-line",
  ];
  const root = makeRepository({ "a.js": lines.join("\n") });
  const flag = "--report-unused-disable-directives";
  expect(check(root).status).toBe(0);
  const { status, results } = check(root, flag, "--fix");
  const message =
    "Unused eslint-disable directive (no problems were reported from 'exception-hygiene/no-untyped-throw').";
  expect({ status, messages: results[0].messages }).toMatchObject({ status: 1, messages: [{ line: 3, message }] });
  expect(readText(root, "a.js")).toBe(lines.join("\n"));
  const [sarif] = JSON.parse(run(root, "check", flag, "--format", "sarif").stdout).runs;
  expect(sarif).toMatchObject({ invocations: [{ executionSuccessful: true }], results: [{ level: "error" }] });
  writeFiles(root, { "a.js": CLEAN + lines.join("\n") });
  expect(check(root, flag, "--since", "HEAD").status).toBe(0);
});

describe("the config", () => {
  it("applies overrides in order, and keeps the preset's options", () => {
    const overrides = [
      { files: ["old", "!old/kept.js"], rules: { "no-empty-catch": "off" } },
      { files: ["**/again.js"], rules: { "no-empty-catch": "warn" } },
    ];
    const code = `${EMPTY_CATCH}function f(a) { try { a(); } catch {} }`;
    const root = makeFolder({ [CONFIG]: { overrides }, "old/a.js": code, "old/again.js": code, "old/kept.js": code });
    expect(check(root).findings).toEqual(["old/again.js:1 no-empty-catch", "old/kept.js:1 no-empty-catch"]);
  });

  it("limits the warnings under it, unless the flag is given", () => {
    const root = makeFolder({ [`lib/${CONFIG}`]: { maxWarnings: 1 }, "a.js": WARNING, "lib/a.js": WARNING });
    expect(check(root).status).toBe(0);
    writeFiles(root, { "lib/b.js": WARNING });
    expect(check(root)).toMatchObject({ status: 1, stderr: expect.stringContaining(`maxWarnings 1 in lib/${CONFIG}`) });
    expect(check(root, "--max-warnings", "-1").status).toBe(0);
  });

  it("gives types without a tsconfig", () => {
    const root = makeFolder({
      [CONFIG]: { types: true, presets: ["checked"] },
      "load.ts": LOAD,
      "a.ts": timer("./load"),
    });
    expect(check(root).findings).toContain("a.ts:2 no-unhandled-in-callback");
  });

  it("names the suppressions file", () => {
    const root = makeFolder({ [CONFIG]: { suppressions: "ci/accepted.json" }, "a.js": EMPTY_CATCH });
    expect(check(root, "--suppress-all")).toMatchObject({ status: 0, stderr: "" });
    expect(JSON.parse(readText(root, "ci/accepted.json"))).toHaveProperty(["../a.js"]);
  });

  it.each([
    [{ overrides: [{ rules: {} }] }, 'overrides[0] needs the key "files"'],
    [{ overrides: [{ files: ["a"], rules: { "no-empty-cach": 0 } }] }, 'Did you mean "no-empty-catch"?'],
    [{ maxWarnings: "0" }, "maxWarnings must be a whole number"],
  ])("refuses %j", (config, message) => {
    const root = makeFolder({ [CONFIG]: config, "a.js": CLEAN });
    expect(run(root, "check")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

it("recommended-error makes every rule of recommended an error, also beside strict", () => {
  const asErrors = (preset) =>
    Object.entries(setupOf([preset]).rules).map(([id, [, ...options]]) => [id, ["error", ...options]]);
  expect(Object.entries(setupOf(["recommended-error"]).rules)).toEqual(asErrors("recommended"));
  expect(Object.entries(setupOf(["strict", "recommended-error"]).rules)).toEqual(asErrors("strict"));
});

it("hints only at a name that is near", () => {
  const known = ["presets", "ignore", "rules", "types", "maxWarnings", "warn"];
  const near = { preset: "presets", "max-warnings": "maxWarnings", rulez: "rules", warning: "warn" };
  for (const [typed, name] of Object.entries({ ...near, extends: "", files: "", plugins: "", root: "" }))
    expect(hintFor(typed, known), typed).toBe(name && ` Did you mean "${name}"?`);
});

it("counts in notes what is left to strict, also from the cache, and keeps it out of the JSON", () => {
  const quiet = "function f(a) { try { a(); } catch {} try { a(); } catch { /* It may be gone. */ } }\n";
  const root = makeFolder({
    "a.js": quiet,
    "b.vue": `<script>${quiet}</script>`,
    "test/a.js": THROW,
    "vendor/a.js": THROW,
  });
  const stderr = [
    "note: 2 files checked in full only by --preset strict (1 test, 1 vendored): test/a.js, vendor/a.js\n",
    "note: 2 unexplained empty handlers left to --preset strict, with no sign of harm\n",
  ].join("");
  for (const time of ["first", "again"]) {
    const outcome = check(root, "--cache");
    expect(outcome, time).toMatchObject({ status: 0, findings: [], stderr });
    expect(JSON.stringify(outcome.results)).not.toContain("leniency");
  }
  for (const flag of ["--quiet", "--preset=strict"]) expect(check(root, flag).stderr).toBe("");
});
