import fs from "node:fs";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { describe, expect, it } from "vitest";
import { createEngine } from "../../src/cli/check/engine.ts";
import { createFastPass } from "../../src/cli/check/fast/fast-pass.ts";
import { createSourceCode } from "../../rules/analysis/model/trees/source-code.ts";
import { parseTree } from "../../rules/analysis/model/trees/tree.ts";
import { isParsingError } from "../../src/cli/check/results.ts";
import { setupOf } from "../../src/cli/check/setup.ts";
import { EMPTY_CATCH } from "./support.ts";

const RULE_TESTS = path.join(import.meta.dirname, "../rules");
const RUNTIME = 'import { attempt, attemptAsync, only, withCatch, withFallback } from "exception-hygiene-runtime";\n';
const LANGUAGES = { js: { parserOptions: { ecmaFeatures: { jsx: true } } }, ts: { parser } };

/** Every string in the rules' tests that may be code. */
function ruleTestCases() {
  const files = fs.readdirSync(RULE_TESTS, { recursive: true }).filter((name) => name.endsWith(".test.ts"));
  const nodes = files.flatMap(
    (name) => parseTree(fs.readFileSync(path.join(RULE_TESTS, name), "utf8"), "ts", "module").nodes,
  );
  const texts = nodes.map((node) => node.quasis?.map(({ value }) => value.cooked).join("value") ?? node.value);
  const cases = texts.filter((text) => typeof text === "string" && /[({]|^«?throw /.test(text));
  return [...new Set(cases)].map(
    (text) => (/\b(attempt|with[CF])/.test(text) ? RUNTIME : "") + text.replace(/[«»]/g, ""),
  );
}

async function linters(language, preset = "recommended") {
  const setup = setupOf([preset], { rules: preset === "strict" ? { "prefer-wrapper": "warn" } : {} });
  const options = { setup, cwd: path.resolve("/project"), hasTypes: false };
  const file = path.join(options.cwd, `a.${language}`);
  const [fast, eslint] = [createFastPass(options), await createEngine(options, LANGUAGES[language])];
  return { rules: Object.keys(setup.rules), fast: (text) => fast(file, text), eslint: (text) => eslint(file, text) };
}

it.each([
  ["js", "recommended"],
  ["ts", "strict"],
])("gives ESLint's JSON for the rules' test cases, as %s under %s", { timeout: 600_000 }, async (language, preset) => {
  const { rules, fast, eslint } = await linters(language, preset);
  const fired = new Set();
  for (const text of ruleTestCases()) {
    const [result, expected] = [await fast(text), await eslint(text)];
    if (expected.messages.some(isParsingError)) continue;
    // Only a fault in the code, or a comment that sets a rule, is a reason to leave a file to ESLint.
    const mayBeLeft = /\/\* ?eslint /.test(text) || !parseTree(text, language === "js" ? "jsx" : "ts", "module");
    if (result || !mayBeLeft) expect(JSON.stringify(result), text).toBe(JSON.stringify(expected));
    for (const { ruleId } of result?.messages ?? []) fired.add(ruleId);
  }
  expect([...fired].sort()).toEqual(rules.sort());
});

it.each([
  `// eslint-disable-next-line exception-hygiene/no-empty-catch -- it is optional\n${EMPTY_CATCH}`,
  `/* eslint-disable */\n${EMPTY_CATCH}/* eslint-enable exception-hygiene/no-empty-catch */\n${EMPTY_CATCH}`,
  `// eslint-disable-next-line no-empty\n${EMPTY_CATCH}// eslint-disable-next-line -- it is optional\n${EMPTY_CATCH}`,
  `/* eslint-disable no-empty, @other/rule */\n${EMPTY_CATCH}`,
  "// eslint-disable-next-line exception-hygiene/no-such-rule\nrun();",
  `/* global save */ /* eslint no-var: 2 */ var a;\n${EMPTY_CATCH}`,
  `\uFEFF#!/usr/bin/env node\r\n"😀é";\u2028${EMPTY_CATCH}\r${EMPTY_CATCH}`,
])("gives ESLint's JSON for %j", async (text) => {
  const { fast, eslint } = await linters("js");
  expect(JSON.stringify(await fast(text))).toBe(JSON.stringify(await eslint(text)));
});

it.each([
  ["js", '/* eslint exception-hygiene/no-empty-catch: "off" */'],
  ["js", "let a; let a;"],
  ["js", "break;"],
  ["js", "class A { b() { this.#c; } }"],
  ["ts", "const a: = 1;"],
  ["ts", "class A { abstract b() {} }"],
])("leaves to ESLint, in %s: %s", async (language, text) => {
  expect(await (await linters(language)).fast(text)).toBeUndefined();
});

describe("tokens and comments", () => {
  const SAMPLES = [
    ["js", "#!/x\na = b ? .5 : c?.d ?? e?.5:1; a >>>= /[/]'/g.x / 2 ** 1n; /* a */ /* b */ aé // c\n++a"],
    ["js", "class A { #b = `c${`d${ /* e */ f}`}g`; static async *[h]() { return #b in this, null, true; } }"],
    ["js", 'x = <a.b c-d="e\\" f={/* g */ 1} {...h}> it\'s // text <></>= </a.b>;'],
    [
      "ts",
      "let a: B<C<D>>= e!, f = <G<H>>i >> 2; j<<T>(k: T) => void>(`l${m}`); type N = `o${P}`; @q class R { \\u0073?: 1 }",
    ],
  ];

  const isWord = ({ value }) => /^\w/.test(value);
  const OPTIONS = [undefined, 2, isWord, { includeComments: true }, { skip: 1, count: 3, filter: isWord }];

  it.each(SAMPLES)("are ESLint's in %s: %s", (language, text) => {
    const linter = new Linter();
    expect(linter.verify(text, { languageOptions: LANGUAGES[language] })).toEqual([]);
    const theirs = linter.getSourceCode();
    const ours = createSourceCode(parseTree(text, language === "js" ? "jsx" : "ts", "module"));
    // The parsers do not agree among themselves on which words are keywords.
    const plain = ({ type, value, range, loc }) => [
      type.replace(/^(Keyword|JSXIdentifier)$/, "Identifier"),
      value,
      range,
      { ...loc.end },
    ];
    const describeAll = (code) =>
      code.getTokens(code.ast).map((token) => ({
        token: plain(token),
        before: code.getCommentsBefore(token).map(plain),
        after: code.getCommentsAfter(token).map(plain),
        near: OPTIONS.flatMap((options) => [
          code.getTokenBefore(token, options)?.range,
          code.getTokenAfter(token, options)?.range,
        ]),
        isApart: code.commentsExistBetween(token, code.getTokenAfter(token) ?? token),
      }));
    expect(describeAll(ours)).toEqual(describeAll(theirs));
    const ends = (code) =>
      ours.ast.body.flatMap((node) =>
        OPTIONS.flatMap((options) => [
          [code.getFirstToken(node, options)?.range, code.getLastToken(node, options)?.range],
          code.getFirstTokens(node, options).map(plain),
          code.getLastTokens(node, options).map(plain),
        ]),
      );
    expect(ends(ours)).toEqual(ends(theirs));
  });
});
