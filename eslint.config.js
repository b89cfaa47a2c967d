import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

const source = ["{src,rules,codemods,bench,scripts}/**/*.ts"];

/** The parts of rules/analysis, and the folders of two of them. Each may import only from those before it. */
const ANALYSIS = ["knowledge", "model", "faults", "reporting"];
const MODEL = [
  "freshness",
  "syntax",
  "trees",
  "types",
  "handlers",
  "project",
  "values",
  "caught-value",
  "raising",
  "testing",
  "environment",
  "throws",
  "promises",
  "resources",
];
const THROWS = ["program", "cells", "arguments", "narrowing", "library", "inference", "subjects"];

const after = (list, item) => list.slice(list.indexOf(item) + 1);

const ABOVE_RULES = ["src", "codemods"];
const ABOVE_MODEL = [...after(ANALYSIS, "model"), ...ABOVE_RULES];

function forbidImports(folder, regex) {
  const patterns = [{ regex, message: "Imports run one way." }];
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

/** Forbids files under `folder` to import from the folders `others`, which lie outside it. */
function importsNothingFrom(folder, others) {
  return forbidImports(folder, `^(\\.\\./)+(${others.join("|")})/`);
}

/** Forbids each of the `folders` in `parent` to import from those after it, and from those named in `above`. */
function importsRunDown(parent, folders, above) {
  return folders.map((folder) => importsNothingFrom(`${parent}/${folder}`, [...after(folders, folder), ...above]));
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
  importsNothingFrom("rules", ABOVE_RULES),
  importsRunDown("rules/analysis", ANALYSIS, ABOVE_RULES),
  importsRunDown("rules/analysis/model", MODEL, ABOVE_MODEL),
  importsRunDown("rules/analysis/model/throws", THROWS, [...after(MODEL, "throws"), ...ABOVE_MODEL]),
  importsNothingFrom("codemods", ["src", "rules"]),
  {
    files: ["src/runtime/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: "^(?!\\./)", message: "The runtime stands alone." }] }],
    },
  },
);
