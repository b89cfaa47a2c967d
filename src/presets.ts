import type { Linter } from "eslint";

export const NAMESPACE = "exception-hygiene";

export type PresetName = "recommended" | "strict" | "checked";

type Rules = Readonly<Record<string, Linter.RuleEntry>>;

const recommended: Rules = {
  "no-empty-catch": "error",
  "no-swallowed-error": "error",
  "no-untyped-throw": "error",
};

const strict: Rules = {
  ...recommended,
  "no-swallowed-error": ["error", { allowProbes: false }],
  "no-untyped-throw": ["error", { allowUnknown: false, checkCallbacks: true }],
};

const checked: Rules = {};

export const PRESETS: Readonly<Record<PresetName, Rules>> = { recommended, strict, checked };
