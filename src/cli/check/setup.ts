import type { Linter } from "eslint";
import { NAMESPACE, PRESETS as RULES_BY_PRESET } from "../../presets.ts";
import type { Config, Rules } from "../config/read.ts";
import type { CheckOptions, Preset } from "./options.ts";

type Entry = [severity: Linter.RuleSeverity, options?: object];

/** What to lint with. */
export interface Setup {
  /** As in an ESLint config, but only those that are on. */
  readonly rules: Readonly<Record<string, Entry>>;
  readonly settings: Readonly<Record<string, unknown>>;
  /** The rules of `--rule`. The others still run, since one mistake gets one report, from the rule that fits best. */
  readonly only?: readonly string[];
  readonly reportsUnusedDirectives?: boolean;
}

export function ruleIdOf(name: string): string {
  return name.includes("/") ? name : `${NAMESPACE}/${name}`;
}

function entriesOf(rules: Rules = {}): [string, Entry][] {
  return Object.entries(rules).map(([name, entry]) => [ruleIdOf(name), [entry].flat() as Entry]);
}

function entryOf(severity: Linter.RuleSeverity, options: object | undefined): Entry {
  return options ? [severity, options] : [severity];
}

function rulesOfPresets(chosen: readonly Preset[]): Map<string, Entry> {
  const rules = new Map<string, Entry>();
  // `strict` comes last, so that its options win.
  for (const name of chosen.toSorted((a, b) => Number(a === "strict") - Number(b === "strict"))) {
    for (const [id, [severity, options]] of entriesOf(RULES_BY_PRESET[name])) {
      // So `strict` beside `recommended-error` gives the options of one and the severities of the other.
      const [earlier, inherited] = rules.get(id) ?? [];
      rules.set(id, entryOf(earlier === "error" ? earlier : severity, options ?? inherited));
    }
  }
  return rules;
}

/** Unlike ESLint, this keeps the options that a preset gives a rule when the config adds others. */
export function setupOf(
  presets: readonly Preset[] | undefined,
  config: Config = {},
  flags: Partial<CheckOptions> = {},
): Setup {
  const rules = rulesOfPresets(presets ?? config.presets ?? ["recommended"]);
  const only = flags.rule?.map(ruleIdOf);
  for (const id of only ?? []) {
    if (!rules.has(id)) rules.set(id, rulesOfPresets(["recommended"]).get(id) ?? ["error"]);
  }
  for (const layer of [config, ...(config.overrides ?? [])]) {
    for (const [id, [severity, own]] of entriesOf(layer.rules)) {
      const inherited = rules.get(id)?.[1];
      rules.set(id, entryOf(severity, inherited ? { ...inherited, ...own } : own));
    }
  }
  const isOn = ([id, [severity]]: [string, Entry]): boolean =>
    severity !== "off" && severity !== 0 && !(only && needsTypes(id) && !only.includes(id));
  const settings = config.settings?.[NAMESPACE] ?? config.settings;
  return {
    rules: Object.fromEntries([...rules].filter(isOn)),
    settings: settings ? { [NAMESPACE]: settings } : {},
    only,
    reportsUnusedDirectives: flags.reportUnusedDisableDirectives,
  };
}

/** The rules whose findings are reported. */
export function reportingRules({ rules, only }: Setup): string[] {
  return Object.keys(rules).filter((id) => only?.includes(id) ?? true);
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
