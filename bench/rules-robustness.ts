// Runs every rule that needs no types over the corpus, without and with types, and parses the result of each edit.
// Pass package folders, such as `rxjs pm2`, to run on those alone.
import path from "node:path";
import { parse } from "@babel/parser";
import parser from "@typescript-eslint/parser";
import type { Linter, Rule } from "eslint";
import ts from "typescript";
import { CORPUS } from "./corpus/packages.ts";
import { reportTarget } from "./measure.ts";
import { corpusFiles, countBy, EVERY_RULE, lint, ruleOf, type SourceFile } from "./rules/lint.ts";

const found: Record<"without types" | "with types", string[]> = { "without types": [], "with types": [] };
const counts = { crashes: 0, edits: 0, brokenEdits: 0 };
const parsedEdits = new Set<string>();

function checkEdit({ name, text }: SourceFile, { range, text: inserted }: Rule.Fix): void {
  const key = `${name} ${range.join()} ${inserted}`;
  if (parsedEdits.has(key)) return;
  parsedEdits.add(key);
  counts.edits += 1;
  // ESLint's ranges do not count a byte order mark.
  const source = text.replace(/^\uFEFF/, "");
  try {
    const plugins = name.endsWith(".ts") ? (["typescript", "decorators", "decoratorAutoAccessors"] as const) : [];
    const options = { sourceType: "unambiguous", allowReturnOutsideFunction: true } as const;
    parse(source.slice(0, range[0]) + inserted + source.slice(range[1]), { ...options, plugins: [...plugins] });
  } catch (error) {
    counts.brokenEdits += 1;
    console.error(`The edit at offset ${range[0]} breaks ${name}:`, error);
  }
}

function check(file: SourceFile, config: Linter.Config, rules: string[]): void {
  try {
    for (const message of lint(file, config)) {
      rules.push(ruleOf(message));
      for (const { fix } of [message, ...(message.suggestions ?? [])]) if (fix) checkEdit(file, fix);
    }
  } catch (error) {
    counts.crashes += 1;
    console.error(`A rule crashes on ${file.name}:`, error);
  }
}

const wanted = process.argv.slice(2);
const packageOf = ({ name }: SourceFile): string => name.slice(0, name.indexOf("/"));
const files = corpusFiles().filter((file) => wanted.length === 0 || wanted.includes(packageOf(file)));

for (const name of new Set(files.map(packageOf))) {
  const own = files.filter((file) => packageOf(file) === name);
  const program = ts.createProgram(
    own.map((file) => path.join(CORPUS, file.name)),
    { strict: true, allowJs: true, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, types: ["node"] },
  );
  const typed = { ...EVERY_RULE, languageOptions: { parser, parserOptions: { programs: [program] } } };
  for (const file of own) {
    check(file, EVERY_RULE, found["without types"]);
    check(file, typed, found["with types"]);
  }
}

for (const [mode, rules] of Object.entries(found)) console.log(`Findings ${mode}:`, countBy(rules, String));
console.log(`${files.length} files, ${counts.edits} fixes and suggestions`);
reportTarget("Crashes", counts.crashes, { atMost: 0 });
reportTarget("Edits that do not parse", counts.brokenEdits, { atMost: 0 });
