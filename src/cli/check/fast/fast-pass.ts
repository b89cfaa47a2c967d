// Nearly all of ESLint's time goes on parsing, and on tokens, scopes and code paths that no rule asks for. This pass
// runs the rules on oxc's tree instead. ESLint still applies the disable comments.
import { createRequire } from "node:module";
import type { Linter, Rule } from "eslint";
import { NAMESPACE } from "../../../presets.ts";
import { withoutByteOrderMark } from "../../files/encoding.ts";
import { createEngine, type Engine, type EngineOptions } from "../engine.ts";
import { cleanResult, type Result } from "../results.ts";
import { keptTreeOf } from "../../../../rules/analysis/model/project/modules.ts";
import { TooDeepError } from "../../../../rules/analysis/model/trees/limits.ts";
import type { Token } from "../../../../rules/analysis/model/trees/lines.ts";
import { resultOfReports } from "./messages.ts";
import { runRules, type Report } from "./run-rules.ts";
import { treeOf, type Tree } from "../../../../rules/analysis/model/trees/tree.ts";

const SWITCHES_RULES = /^\s*eslint-(dis|en)able/;
const NAMES_RULES = /^\s*eslint-\S+\s+[@\w]/;
const CONFIGURES_RULES = /^\s*eslint\s/;

const { version } = createRequire(import.meta.url)("eslint/package.json") as { version: string };
/** The messages of other versions have other keys. */
const KNOWS_MESSAGES = version.startsWith("10.");

const switchesAllRules = ({ value }: Token): boolean => SWITCHES_RULES.test(value) && !NAMES_RULES.test(value);

/** Makes a function that has ESLint treat `reports` as if its own run of the rules had made them. */
function createReplay(options: EngineOptions): (file: string, tree: Tree, reports: Report[]) => Promise<Result> {
  let program: object;
  let pending: Report[] = [];
  const contexts = new Map<string, Rule.RuleContext>();
  function create(context: Rule.RuleContext): Rule.RuleListener {
    contexts.set(context.id, context);
    return {
      Program() {
        for (const { ruleId, descriptor } of pending.splice(0)) contexts.get(ruleId)?.report(descriptor);
      },
    };
  }
  const parser = { parse: () => program } as Linter.Parser;
  let engine: Promise<Engine> | undefined;
  return async (file, { text, comments, lines }, reports) => {
    const range: Token["range"] = [0, text.length];
    const directives = comments.filter(({ value }) => SWITCHES_RULES.test(value));
    program = { type: "Program", body: [], tokens: [], comments: directives, range, loc: lines.locationOf(range) };
    pending = reports;
    return (await (engine ??= createEngine(options, { parser }, create)))(file, text);
  };
}

/** Makes a function that gives ESLint's result for a file without types, or undefined where only ESLint can tell. */
export function createFastPass(options: EngineOptions): (file: string, text: string) => Promise<Result | undefined> {
  const replay = createReplay(options);
  return async (file, text) => {
    try {
      const code = withoutByteOrderMark(text);
      const tree = keptTreeOf(file, code) ?? treeOf(file, code);
      if (!tree) return undefined;
      const ours = tree.comments.filter(({ value }) => value.includes(`${NAMESPACE}/`));
      if (ours.some(({ value }) => CONFIGURES_RULES.test(value))) return undefined;
      const reports = runRules(tree, options.setup, file, options.cwd);
      if (reports.length === 0 && ours.length === 0) return cleanResult(file);
      const isPlain = KNOWS_MESSAGES && ours.length === 0 && !tree.comments.some(switchesAllRules);
      const result = isPlain ? resultOfReports(file, code, reports, options.setup) : await replay(file, tree, reports);
      return result.source === undefined ? result : { ...result, source: text };
    } catch (error) {
      if (error instanceof TooDeepError) throw error;
      // ESLint has the whole interface, and reports a true fault in a rule.
      return undefined;
    }
  };
}
