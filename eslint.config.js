import path from "node:path";
import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

const source = ["{src,rules,codemods,bench,scripts}/**/*.ts"];

/** The folders of rules/analysis. Each may import only from those before it. */
const ANALYSIS = [
  "facts",
  "words",
  "syntax",
  "types",
  "handlers",
  "caught-value",
  "raising",
  "testing",
  "throws/program",
  "throws/model",
  "throws/arguments",
  "throws/narrowing",
  "throws/library",
  "throws/inference",
  "throws/subjects",
  "promises",
  "dropping",
  "excuses",
  "harm",
  "unhandled",
  "hanging",
  "resources",
  "fallthrough",
  "reporting",
  "edits",
  "edits/promises",
];

function forbidImports(folder, regex) {
  const patterns = [{ regex, message: "Imports run one way." }];
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

/** Forbids files under `folder` to import from the top-level folders `others`. */
function importsNothingFrom(folder, others) {
  return forbidImports(folder, `^(\\.\\./)+(${others.join("|")})/`);
}

/** Lets a folder of the analysis leave itself only for `earlier` ones, so that a folder must be listed to be used. */
function importsOnlyFrom(folder, earlier) {
  const paths = earlier.map((other) => `${path.posix.relative(folder, other).replaceAll(".", "\\.")}/`);
  return forbidImports(`rules/analysis/${folder}`, `^(?!${[...paths, "\\./"].join("|")})\\.`);
}

export default defineConfig(
  // The examples and fixtures lose errors on purpose.
  globalIgnores(["dist", "bench/.corpus", "examples", "**/fixtures"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  exceptionHygiene.configs.recommended,
  // exception-hygiene/no-empty-catch judges empty catches.
  { rules: { "no-empty": ["error", { allowEmptyCatch: true }] } },
  {
    files: source,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["rules/*.ts"], extends: [eslintPlugin.configs.recommended] },
  // Node types are compared with strings, since importing their enum would load much more than it is worth.
  { files: ["rules/**"], rules: { "@typescript-eslint/no-unsafe-enum-comparison": "off" } },
  importsNothingFrom("rules", ["src", "codemods"]),
  ANALYSIS.map((folder, index) => importsOnlyFrom(folder, ANALYSIS.slice(0, index))),
  forbidImports(
    "rules/analysis/facts/{platform,testing,libraries}",
    "^\\.\\./(?!set-of|platform/|testing/|libraries/)",
  ),
  importsNothingFrom("codemods", ["src", "rules"]),
  {
    files: ["src/runtime/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: "^(?!\\./)", message: "The runtime stands alone." }] }],
    },
  },
);
