import type { ESLint, Linter } from "eslint";
import plugin from "../../index.ts";
import { PRESETS, type Preset } from "./options.ts";

export const NAMESPACE = "exception-hygiene";

const { rules = {}, configs = {} } = plugin as ESLint.Plugin;

export function presetConfigs(presets: readonly Preset[]): Linter.Config[] {
  return PRESETS.filter((preset) => presets.includes(preset)).map((preset) => configs[preset] as Linter.Config);
}

export function isOwnRule(ruleId: string): boolean {
  return ruleId.startsWith(`${NAMESPACE}/`);
}

export function docsOf(ruleId: string): { description?: string; requiresTypeChecking?: boolean } | undefined {
  return rules[ruleId.slice(NAMESPACE.length + 1)]?.meta?.docs;
}
