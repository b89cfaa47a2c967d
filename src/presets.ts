import type { Linter } from "eslint";

export const NAMESPACE = "exception-hygiene";

export type PresetName = "recommended" | "strict" | "checked";

type Rules = Readonly<Record<string, Linter.RuleEntry>>;

const recommended: Rules = {
  "no-empty-catch": "error",
  "no-ineffective-try": "error",
  "no-swallowed-error": "error",
  "no-swallowed-signal": "error",
  "no-unsafe-error-use": "error",
  "no-unsafe-finally": "error",
  "no-untyped-throw": "error",
  "no-useless-catch": "error",
  "preserve-cause": "error",
  "require-throw-assertion": "error",
};

const strict: Rules = {
  ...recommended,
  "no-swallowed-error": ["error", { allowProbes: false }],
  "no-unsafe-error-use": ["error", { requireNarrowing: true }],
  "no-untyped-throw": ["error", { allowUnknown: false, checkCallbacks: true }],
  "preserve-cause": ["error", { allowTranslation: false }],
};

const checked: Rules = {
  "declare-throws": "error",
  "no-unhandled-in-callback": "error",
};

export const PRESETS: Readonly<Record<PresetName, Rules>> = { recommended, strict, checked };
