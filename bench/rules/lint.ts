import fs from "node:fs";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { globbySync } from "globby";
import plugin from "../../src/index.ts";
import { CORPUS, sourceFolders } from "../corpus/packages.ts";

export interface SourceFile {
  /** Relative to the corpus. */
  readonly name: string;
  readonly text: string;
}

export function corpusFiles(root: string = CORPUS): SourceFile[] {
  return sourceFolders(root)
    .flatMap((cwd) => globbySync(["**/*.{js,mjs,cjs,ts}", "!**/*.d.ts"], { cwd, absolute: true }).sort())
    .map((file) => ({
      name: path.relative(root, file).replaceAll(path.sep, "/"),
      text: fs.readFileSync(file, "utf8"),
    }));
}

/** Every rule that needs no types, at its strictest. */
export const EVERY_RULE: Linter.Config = {
  ...plugin.configs.strict,
  rules: { ...plugin.configs.strict.rules, "exception-hygiene/prefer-wrapper": "error" },
};

/** The parser that a project would use for each file.  */
export const LANGUAGES: Linter.Config[] = [
  {
    files: ["{ghost,mongoose,node-red-runtime,pm2,undici,webpack}/**/*.js"],
    languageOptions: { sourceType: "commonjs" },
  },
  { files: ["**/*.ts"], languageOptions: { parser } },
];

const linter = new Linter({ cwd: CORPUS });

/** Lints a file, and ignores its own ESLint comments. */
export function lint({ name, text }: SourceFile, config: Linter.Config): Linter.LintMessage[] {
  return linter.verify(text, [...LANGUAGES, config], { filename: path.join(CORPUS, name), allowInlineConfig: false });
}

export function ruleOf({ ruleId }: Linter.LintMessage): string {
  return ruleId?.replace("exception-hygiene/", "") ?? "parse error";
}

export function countBy<Item>(items: readonly Item[], key: (item: Item) => string): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const name of items.map(key).sort()) counts[name] = (counts[name] ?? 0) + 1;
  return counts;
}
