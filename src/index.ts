import type { ESLint, Linter, Rule } from "eslint";
import { name, version } from "../package.json";
import noEmptyCatch from "../rules/no-empty-catch.ts";
import noSwallowedError from "../rules/no-swallowed-error.ts";
import noUntypedThrow from "../rules/no-untyped-throw.ts";
import { NAMESPACE, PRESETS, type PresetName } from "./presets.ts";

const rules = {
  "no-empty-catch": noEmptyCatch,
  "no-swallowed-error": noSwallowedError,
  "no-untyped-throw": noUntypedThrow,
};

interface Plugin extends ESLint.Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: Record<PresetName, Linter.Config>;
}

const plugin: Plugin = {
  meta: { name, version, namespace: NAMESPACE },
  // typescript-eslint describes the same rule interface as ESLint, in types that ESLint's do not accept.
  rules: rules as unknown as Plugin["rules"],
  configs: {} as Plugin["configs"],
};

for (const preset of Object.keys(PRESETS) as PresetName[]) {
  const entries = Object.entries(PRESETS[preset]).map(([rule, entry]) => [`${NAMESPACE}/${rule}`, entry] as const);
  plugin.configs[preset] = {
    name: `${NAMESPACE}/${preset}`,
    plugins: { [NAMESPACE]: plugin },
    rules: Object.fromEntries(entries),
  };
}

export default plugin;
