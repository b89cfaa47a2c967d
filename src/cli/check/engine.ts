import type { ESLint, Linter, Rule } from "eslint";
import { NAMESPACE } from "../../presets.ts";
import { pluginWith } from "./plugin.ts";
import { isParsingError, withMessages, type Message, type Result } from "./results.ts";
import { isOwnRule, type Setup } from "./setup.ts";

export interface EngineOptions {
  readonly setup: Setup;
  /** ESLint ignores files outside this folder. */
  readonly cwd: string;
  readonly hasTypes: boolean;
}

export type Engine = (file: string, text: string) => Promise<Result>;

/** Whether a message is this command's business, and not about a comment meant for the project's own ESLint. */
function isRelevant(item: Message): boolean {
  return item.ruleId ? isOwnRule(item.ruleId) : isParsingError(item) || item.message.includes(`${NAMESPACE}/`);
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
        ...setup,
        languageOptions,
        // A directive may be meant for a preset or an option that this run lacks.
        linterOptions: { reportUnusedDisableDirectives: "off" },
      },
    ],
  });
  return async (filePath, text) => {
    const [result] = await eslint.lintText(text, { filePath });
    if (!result) throw new Error("ESLint gave no result");
    const suppressedMessages = result.suppressedMessages.filter(isRelevant);
    const relevant = withMessages({ ...result, suppressedMessages }, result.messages.filter(isRelevant));
    if (relevant.messages.length === 0) delete relevant.source;
    return relevant;
  };
}
