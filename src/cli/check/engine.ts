import type { ESLint, Linter, Rule } from "eslint";
import { NAMESPACE } from "../../presets.ts";
import { pluginWith } from "./plugin.ts";
import { isParsingError, withMessages, type Message, type Result } from "./results.ts";
import { isOwnRule, reportingRules, type Setup } from "./setup.ts";

export interface EngineOptions {
  readonly setup: Setup;
  /** ESLint ignores files outside this folder. */
  readonly cwd: string;
  readonly hasTypes: boolean;
}

export type Engine = (file: string, text: string) => Promise<Result>;

/** Whether a message is this command's business, and not about a comment meant for the project's own ESLint. */
function isRelevant(item: Message, { only }: Setup): boolean {
  if (item.ruleId) return only?.includes(item.ruleId) ?? isOwnRule(item.ruleId);
  return isParsingError(item) || item.message.includes(`${NAMESPACE}/`);
}

const UNUSED_DIRECTIVE = /^(Unused eslint-\w+ directive \([^']*)('.*')\)\.$/;

/**
 * To ESLint, a comment about any rule that did not run is unused. This keeps what is true of the rules that did, and
 * drops the fix, which would remove the others' names too.
 */
function narrowedToRules(item: Message, setup: Setup): Message[] {
  const [, opening, list] = (item.ruleId ? null : UNUSED_DIRECTIVE.exec(item.message)) ?? [];
  if (list === undefined) return [item];
  const names = reportingRules(setup).flatMap((id) => (list.includes(`'${id}'`) ? `'${id}'` : []));
  return names.length > 0 ? [{ ...item, fix: undefined, message: `${opening}${names.join(" or ")}).` }] : [];
}

/** An ESLint that reads none of the project's config, and does not warn of it either, as it would of an .eslintignore. */
export async function createESLint(options: ESLint.Options = {}): Promise<ESLint> {
  const { loadESLint } = await import("eslint");
  // In 8.57, the class that is named ESLint reads only eslintrc files.
  const FlatESLint = await (loadESLint as (options: object) => Promise<typeof ESLint>)({ useFlatConfig: true });
  const emitWarning = process.emitWarning.bind(process);
  process.emitWarning = () => undefined;
  try {
    return new FlatESLint({ ...options, overrideConfigFile: true });
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** ESLint with this plugin alone. `create` takes the place of each rule's own. */
export async function createEngine(
  { setup, cwd, hasTypes }: EngineOptions,
  languageOptions: Linter.LanguageOptions,
  create?: Rule.RuleModule["create"],
): Promise<Engine> {
  // A comment in the file can turn on any rule.
  const plugin = pluginWith(
    (rule, needsTypes) => create ?? ((context) => (needsTypes && !hasTypes ? {} : rule.create(context))),
  );
  const eslint = await createESLint({
    cwd,
    overrideConfig: [
      // The files have been chosen already.
      { ignores: ["!**/node_modules/", "!.git/"] },
      {
        files: ["**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
        plugins: { [NAMESPACE]: plugin },
        rules: setup.rules,
        settings: setup.settings,
        languageOptions,
        // Off unless asked for, since a directive may be meant for a preset or an option that this run lacks.
        linterOptions: { reportUnusedDisableDirectives: setup.reportsUnusedDirectives ? "error" : "off" },
      },
    ],
  });
  return async (filePath, text) => {
    const [result] = await eslint.lintText(text, { filePath });
    if (!result) throw new Error("ESLint gave no result");
    const suppressedMessages = result.suppressedMessages.filter((item) => isRelevant(item, setup));
    const messages = result.messages.flatMap((item) => (isRelevant(item, setup) ? narrowedToRules(item, setup) : []));
    const relevant = withMessages({ ...result, suppressedMessages }, messages);
    if (relevant.messages.length === 0) delete relevant.source;
    return relevant;
  };
}
