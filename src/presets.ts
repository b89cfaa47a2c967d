import type { Linter } from "eslint";

export const NAMESPACE = "exception-hygiene";

export type PresetName = "recommended" | "recommended-error" | "strict" | "checked";

type Rules = Readonly<Record<string, Linter.RuleEntry>>;

const recommended: Rules = {
  "no-empty-catch": ["error", { report: "harmful" }],
  "no-error-fallthrough": ["warn", { report: "harmful" }],
  "no-failing-handler": ["warn", { report: "harmful" }],
  "no-false-success": ["warn", { report: "harmful" }],
  "no-hanging-promise": ["warn", { report: "harmful" }],
  "no-ineffective-try": ["error", { report: "harmful" }],
  "no-skipped-cleanup": ["warn", { report: "harmful" }],
  "no-swallowed-error": ["error", { report: "harmful" }],
  "no-swallowed-signal": ["error", { report: "harmful" }],
  "no-unhandled-rejection": ["warn", { report: "harmful" }],
  "no-unsafe-error-use": ["error", { report: "harmful" }],
  "no-unsafe-finally": ["error", { report: "harmful" }],
  "no-untyped-throw": ["error", { report: "harmful" }],
  "no-useless-catch": ["error", { report: "harmful" }],
  "preserve-cause": ["error", { report: "harmful" }],
  "require-error-listener": ["warn", { report: "harmful" }],
  "require-status-check": ["warn", { report: "harmful" }],
  "require-throw-assertion": ["error", { report: "harmful" }],
};

const strict: Rules = {
  ...recommended,
  // Given in full, since a bare severity would keep the options of a `recommended` that comes before.
  "no-empty-catch": ["error", { report: "all" }],
  "no-failing-handler": ["warn", { report: "all" }],
  "no-false-success": ["warn", { report: "all" }],
  "no-hanging-promise": ["warn", { report: "all" }],
  "no-ineffective-try": ["error", { report: "all" }],
  "no-swallowed-signal": ["error", { report: "all" }],
  "no-swallowed-error": ["error", { report: "all", allowProbes: false }],
  "no-unhandled-rejection": ["warn", { report: "all" }],
  "no-unsafe-error-use": ["error", { report: "all", requireNarrowing: true }],
  "no-untyped-throw": ["error", { report: "all", allowUnknown: false, checkCallbacks: true }],
  "preserve-cause": ["error", { report: "all", allowTranslation: false }],
  "no-error-fallthrough": ["warn", { report: "all" }],
  "no-skipped-cleanup": ["warn", { report: "all" }],
  "require-error-listener": ["warn", { report: "all" }],
  "require-status-check": ["warn", { report: "all" }],
  "no-unsafe-finally": ["error", { report: "all" }],
  "no-useless-catch": ["error", { report: "all" }],
  "require-throw-assertion": ["error", { report: "all" }],
};

const checked: Rules = {
  "declare-throws": "error",
  "no-unhandled-in-callback": "error",
};

function asErrors(rules: Rules): Rules {
  const asError = (entry: Linter.RuleEntry): Linter.RuleEntry =>
    Array.isArray(entry) ? ["error", ...(entry.slice(1) as unknown[])] : "error";
  return Object.fromEntries(Object.entries(rules).map(([name, entry]) => [name, asError(entry)]));
}

export const PRESETS: Readonly<Record<PresetName, Rules>> = {
  recommended,
  "recommended-error": asErrors(recommended),
  strict,
  checked,
};
