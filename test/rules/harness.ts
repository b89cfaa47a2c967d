import path from "node:path";
import parser from "@typescript-eslint/parser";
import { RuleTester } from "@typescript-eslint/rule-tester";
import { Linter } from "eslint";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import plugin from "../../src/index.ts";

RuleTester.afterAll = afterAll;
RuleTester.describe = describe;
RuleTester.it = it;

export const ruleTester = new RuleTester();

export * from "./case-options.ts";

const linter = new Linter();
const texts = new Map();
const libraries = new Map();
let program;

/** Adds a file to the one program that serves a test file. Call it while tests are collected. */
export function addTypedFile(text) {
  const name = path.resolve(`case-${texts.size}.ts`).replaceAll(path.sep, "/");
  texts.set(name, text);
  program = undefined;
  return name;
}

export function createProgram(files, lib = ["lib.esnext.d.ts", "lib.dom.d.ts"]) {
  const options = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    lib,
    types: [],
    moduleDetection: ts.ModuleDetectionKind.Force,
  };
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) => {
    if (files.has(name)) return ts.createSourceFile(name, files.get(name), version, true);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, version));
    return libraries.get(name);
  };
  return ts.createProgram([...files.keys()], options, host);
}

const LANGUAGES = {
  js: () => ({ parserOptions: { ecmaFeatures: { jsx: true } } }),
  ts: () => ({ parser }),
  typed: () => ({ parser, parserOptions: { programs: [(program ??= createProgram(texts))] } }),
};

export function lint(text, config = plugin.configs.recommended, language = "js", filename = `case.${language}`) {
  const base = {
    files: ["**/*.{js,ts}"],
    languageOptions: LANGUAGES[language](),
    linterOptions: { reportUnusedDisableDirectives: "off" },
  };
  const messages = linter.verify(text, [base, config], filename);
  const fatal = messages.find((message) => message.fatal);
  if (fatal) throw new SyntaxError(`${fatal.message} in: ${text}`);
  for (const { message } of messages) expect(message.length, message).toBeLessThanOrEqual(200);
  return messages;
}

/** The text with «marks» around each reported range. */
function underlined(text, messages) {
  const lines = text.split("\n");
  const marks = messages.flatMap((message) => [
    [message.line, message.column, "«"],
    [message.endLine, message.endColumn, "»"],
  ]);
  for (const [line, column, mark] of marks.sort((a, b) => b[1] - a[1])) {
    lines[line - 1] = lines[line - 1].slice(0, column - 1) + mark + lines[line - 1].slice(column - 1);
  }
  return lines.join("\n");
}

/**
 * Tests that `rule` reports exactly the ranges in «marks», and that no other recommended rule reports a case that it
 * does. Each case runs with espree, with typescript-eslint, and with types, unless `languages` says otherwise.
 */
export function cases(
  rule,
  title,
  list,
  { options, settings = {}, languages = ["js", "ts", "typed"], prefix = "" } = {},
) {
  const ruleId = `exception-hygiene/${rule}`;
  const { recommended } = plugin.configs;
  const config = {
    ...recommended,
    settings,
    rules: { ...recommended.rules, [ruleId]: options ? ["error", options] : "error" },
  };
  describe(title, () => {
    for (const marked of list) {
      const text = prefix + marked.replace(/[«»]/g, "");
      const typedName = addTypedFile(text);
      it(marked, () => {
        for (const language of languages) {
          const all = lint(text, config, language, language === "typed" ? typedName : undefined);
          const own = all.filter((message) => message.ruleId === ruleId);
          expect(underlined(text, own), language).toBe(prefix + marked);
          if (own.length > 0) expect(all, language).toEqual(own);
        }
      });
    }
  });
}

/** Tests that `report: "all"` reports the ranges in «marks», and `"harmful"` nothing. */
export function leftToStrict(rule, title, list, extra = {}) {
  const unmarked = list.map((marked) => marked.replace(/[«»]/g, ""));
  cases(rule, `${title}, in all`, list, { ...extra, options: { ...extra.options, report: "all" } });
  cases(rule, `${title}, in harmful`, unmarked, { ...extra, options: { ...extra.options, report: "harmful" } });
}

/** RuleTester cases from `[code, output]` pairs, where each code has one report and one suggestion. */
export function suggestions(messageId, suggestionId, pairs, extra = {}) {
  return pairs.map(([code, output]) => ({
    code,
    errors: [{ messageId, suggestions: output ? [{ messageId: suggestionId, output }] : [] }],
    ...extra,
  }));
}

/** The same for autofixes; a null output means that there is none. */
export function fixes(messageId, pairs, extra = {}) {
  return pairs.map(([code, output]) => ({ code, output, errors: [{ messageId }], ...extra }));
}
