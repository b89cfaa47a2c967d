import type { Linter } from "eslint";
import { NAMESPACE, PRESETS as RULES_BY_PRESET } from "../../presets.ts";
import type { Config } from "../config/read.ts";
import { PRESETS, type Preset } from "./options.ts";

type Entry = [severity: Linter.RuleSeverity, options?: object];

/** What to lint with, in the form of an ESLint config. It holds only the rules that are on. */
export interface Setup {
  readonly rules: Readonly<Record<string, Entry>>;
  readonly settings: Readonly<Record<string, unknown>>;
}

/** Unlike ESLint, this keeps the options that a preset gives a rule when the config adds others. */
export function setupOf(flags: readonly Preset[] | undefined, config: Config = {}): Setup {
  const chosen = flags ?? config.presets ?? ["recommended"];
  const layers = [
    ...PRESETS.filter((name) => chosen.includes(name)).map((name) => RULES_BY_PRESET[name]),
    config.rules,
  ];
  const rules = new Map<string, Entry>();
  for (const layer of layers) {
    for (const [name, entry] of Object.entries(layer ?? {})) {
      const id = name.includes("/") ? name : `${NAMESPACE}/${name}`;
      const [severity, own] = [entry].flat() as Entry;
      const inherited = rules.get(id)?.[1];
      const options = layer === config.rules && inherited ? { ...inherited, ...own } : (own ?? inherited);
      if (severity === "off" || severity === 0) rules.delete(id);
      else rules.set(id, options ? [severity, options] : [severity]);
    }
  }
  const settings = config.settings?.[NAMESPACE] ?? config.settings;
  return { rules: Object.fromEntries(rules), settings: settings ? { [NAMESPACE]: settings } : {} };
}

export function isOwnRule(ruleId: string): boolean {
  return ruleId.startsWith(`${NAMESPACE}/`);
}

/** The rules say so themselves, but loading them would slow the main thread's start. */
function needsTypes(ruleId: string): boolean {
  return ruleId.slice(NAMESPACE.length + 1) in RULES_BY_PRESET.checked;
}

export function hasTypedRules({ rules }: Setup): boolean {
  return Object.keys(rules).some(needsTypes);
}

export function withoutTypedRules(setup: Setup): Setup {
  return { ...setup, rules: Object.fromEntries(Object.entries(setup.rules).filter(([id]) => !needsTypes(id))) };
}
