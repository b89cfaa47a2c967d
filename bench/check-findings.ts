// Whether `check` gives the messages that ESLint gives with the plugin: places, texts, fixes and suggestions.
// Usage: check-findings.ts [folders, in place of the corpus]
import fs from "node:fs";
import parser from "@typescript-eslint/parser";
import { Linter, type ESLint } from "eslint";
import plugin from "../src/index.ts";
import { CHECK, runLinter } from "./check/command.ts";
import { copySources } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";

const PRESETS = ["recommended", "strict"] as const;
const LANGUAGES: Linter.Config[] = [
  { files: ["**/*.{js,jsx,mjs,cjs}"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser } },
  { linterOptions: { reportUnusedDisableDirectives: "off" } },
];

function corpus(): string {
  const folder = scratchFolder();
  copySources(folder);
  return folder;
}

function compareIn(cwd: string): number {
  const runs = PRESETS.map((preset) => {
    const results = JSON.parse(runLinter(cwd, [...CHECK, "--preset", preset]).stdout) as ESLint.LintResult[];
    return { preset, messagesOf: new Map(results.map(({ filePath, messages }) => [filePath, messages])) };
  });
  const linter = new Linter({ cwd });
  const count = { files: 0, findings: 0, unparsed: 0, different: 0 };
  for (const file of [...(runs[0]?.messagesOf.keys() ?? [])].filter((name) => /\.[cm]?[jt]sx?$/.test(name))) {
    let source: string | ReturnType<Linter["getSourceCode"]> = fs.readFileSync(file, "utf8");
    count.files++;
    for (const { preset, messagesOf } of runs) {
      const all = linter.verify(source, [...LANGUAGES, plugin.configs[preset]], file);
      // `check` goes on to other parsers, so there is nothing to compare with.
      if (all.some(({ message }) => message.startsWith("Parsing error"))) {
        count.unparsed++;
        break;
      }
      source = linter.getSourceCode();
      const expected = all.filter(({ ruleId }) => ruleId?.startsWith("exception-hygiene/"));
      count.findings += expected.length;
      if (JSON.stringify(expected) === JSON.stringify(messagesOf.get(file))) continue;
      count.different++;
      console.log(`Differs under ${preset}: ${file}`);
    }
  }
  const { files, findings, unparsed } = count;
  console.log(`${cwd}: ${findings} findings in ${files} files, of which ESLint cannot parse ${unparsed}`);
  return count.different;
}

const folders = process.argv.length > 2 ? process.argv.slice(2).map((folder) => fs.realpathSync(folder)) : [corpus()];
const differences = folders.reduce((sum, folder) => sum + compareIn(folder), 0);
reportTarget("Files whose messages differ", differences, { atMost: 0 });
