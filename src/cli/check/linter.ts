import path from "node:path";
import { ESLint, type Linter } from "eslint";
import type * as TypeScript from "typescript";
import { NAMESPACE } from "../../presets.ts";
import { commonFolder } from "../files/ancestors.ts";
import { resolveCompiler } from "../typescript/compiler.ts";
import { loadParser } from "../typescript/parser.ts";
import type { Preset } from "./options.ts";
import { docsOf, isOwnRule, presetConfigs } from "./plugin.ts";
import { isParsingError, withMessages, withParsingHint, type Message, type Result } from "./results.ts";

export interface LinterOptions {
  readonly presets: readonly Preset[];
  /** The folder that holds all the files. Its TypeScript is the one to use. */
  readonly root: string;
  readonly program?: TypeScript.Program;
}

export type Lint = (file: string, text: string) => Promise<Result>;

type Dialect = "module" | "commonjs" | "typescript";

const FLOW_PRAGMA = /^\s*(\/\/|\/?\*+)\s*@flow\b/m;

/** The parsers to try, in order. ESLint's own is several times faster, but knows no decorators. */
function dialectsOf(file: string, text: string): [Dialect, ...Dialect[]] {
  const extension = path.extname(file);
  if (extension.includes("ts")) return ["typescript"];
  // TypeScript's parser would take some Flow files and misread others.
  const lastResort: Dialect[] = FLOW_PRAGMA.test(text) ? [] : ["typescript"];
  if (extension === ".cjs") return ["commonjs", ...lastResort];
  return extension === ".mjs" ? ["module", ...lastResort] : ["module", "commonjs", ...lastResort];
}

function languageOptionsOf(dialect: Dialect, { root, program }: LinterOptions): Linter.LanguageOptions {
  const ecmaFeatures = { jsx: true };
  if (dialect !== "typescript") return { sourceType: dialect, parserOptions: { ecmaFeatures } };
  const { parseForESLint } = loadParser(resolveCompiler(root));
  // Kept out of the config, which ESLint walks deeply.
  const own = {
    programs: program && [program],
    tsconfigRootDir: root,
    onUnsupportedTypeScriptVersion: "ignore",
  } as const;
  const parser = { parseForESLint: (text: string, options: object) => parseForESLint(text, { ...options, ...own }) };
  return { parser: parser as Linter.Parser, parserOptions: { ecmaFeatures } };
}

function createESLint(dialect: Dialect, options: LinterOptions): ESLint {
  return new ESLint({
    // ESLint ignores files outside its folder.
    cwd: commonFolder([process.cwd(), options.root]),
    overrideConfigFile: true,
    overrideConfig: [
      // The files have been chosen already.
      { ignores: ["!**/node_modules/", "!.git/"] },
      ...presetConfigs(options.presets),
      {
        files: ["**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
        languageOptions: languageOptionsOf(dialect, options),
        // A directive may be meant for a preset or an option that this run lacks.
        linterOptions: { reportUnusedDisableDirectives: "off" },
      },
    ],
    // A comment in the file can turn on any rule.
    ruleFilter: ({ ruleId }) => isOwnRule(ruleId) && (!!options.program || !docsOf(ruleId)?.requiresTypeChecking),
  });
}

/** Whether a message is this command's business, and not about a comment meant for the project's own ESLint. */
function isRelevant(item: Message): boolean {
  return item.ruleId ? isOwnRule(item.ruleId) : isParsingError(item) || item.message.includes(`${NAMESPACE}/`);
}

/** Of several parsers' complaints, the one farthest into the file is most likely about the real mistake. */
function farthest(errors: readonly Message[]): Message {
  return errors.reduce((best, error) => (error.line > best.line ? error : best));
}

export function createLinter(options: LinterOptions): Lint {
  const engines: Partial<Record<Dialect, ESLint>> = {};

  async function lintAs(dialect: Dialect, filePath: string, text: string): Promise<Result> {
    const [result] = await (engines[dialect] ??= createESLint(dialect, options)).lintText(text, { filePath });
    if (!result) throw new Error("ESLint gave no result");
    const suppressedMessages = result.suppressedMessages.filter(isRelevant);
    const relevant = withMessages({ ...result, suppressedMessages }, result.messages.filter(isRelevant));
    if (relevant.messages.length === 0) delete relevant.source;
    return relevant;
  }

  return async (file, text) => {
    const [first, ...others] = options.program ? (["typescript"] as const) : dialectsOf(file, text);
    const result = await lintAs(first, file, text);
    const errors = result.messages.filter(isParsingError);
    if (errors.length === 0) return result;
    for (const dialect of others) {
      const retry = await lintAs(dialect, file, text);
      if (!retry.messages.some(isParsingError)) return retry;
      errors.push(...retry.messages);
    }
    const error = farthest(errors);
    // A parser that runs out of stack gives no position.
    const failed = withMessages(result, [{ ...error, line: error.line || 1, column: error.column || 1 }]);
    return FLOW_PRAGMA.test(text) ? withParsingHint(failed, "Flow syntax is not supported") : failed;
  };
}
