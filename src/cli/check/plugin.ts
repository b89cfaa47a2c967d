import type { ESLint, Rule } from "eslint";
import plugin from "../../index.ts";
import { NAMESPACE } from "../../presets.ts";

export function ruleOf(ruleId: string): Rule.RuleModule | undefined {
  return plugin.rules[ruleId.slice(NAMESPACE.length + 1)];
}

export function docsOf(ruleId: string): { description?: string; requiresTypeChecking?: boolean } | undefined {
  return ruleOf(ruleId)?.meta?.docs;
}

/** The plugin, with another `create` in each rule. */
export function pluginWith(
  createOf: (rule: Rule.RuleModule, needsTypes: boolean) => Rule.RuleModule["create"],
): ESLint.Plugin {
  const rules = Object.entries(plugin.rules).map(
    ([name, rule]) =>
      [
        name,
        { ...rule, create: createOf(rule, docsOf(`${NAMESPACE}/${name}`)?.requiresTypeChecking === true) },
      ] as const,
  );
  return { meta: plugin.meta, rules: Object.fromEntries(rules) };
}
