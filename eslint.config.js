import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

const source = ["{src,rules,codemods,bench,scripts}/**/*.ts"];

/** Forbids files under `folder` to import from the top-level folders `others`. */
function importsNothingFrom(folder, others) {
  const patterns = [{ regex: `^(\\.\\./)+(${others.join("|")})/`, message: "Imports run one way." }];
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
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
  importsNothingFrom("codemods", ["src", "rules"]),
  {
    files: ["src/runtime/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: "^(?!\\./)", message: "The runtime stands alone." }] }],
    },
  },
);
