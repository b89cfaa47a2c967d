import type { Linter } from "eslint";
import plugin from "../../index.ts";
import { NAMESPACE } from "../../presets.ts";
import { PRESETS, type Preset } from "./options.ts";

export function presetConfigs(presets: readonly Preset[]): Linter.Config[] {
  return PRESETS.filter((preset) => presets.includes(preset)).map((preset) => plugin.configs[preset]);
}

export function isOwnRule(ruleId: string): boolean {
  return ruleId.startsWith(`${NAMESPACE}/`);
}

export function docsOf(ruleId: string): { description?: string; requiresTypeChecking?: boolean } | undefined {
  return plugin.rules[ruleId.slice(NAMESPACE.length + 1)]?.meta?.docs;
}
