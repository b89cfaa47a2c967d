// Typed copies of corpus packages, and ESLint set up for them.
import fs from "node:fs";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { ESLint, type Linter } from "eslint";
import { folderOf, PACKAGES } from "../corpus/packages.ts";

export const TYPED_PACKAGES = ["rxjs", "mongodb", "@trpc/server"];

// The packages' own tsconfig files are missing, or use options that the compiler no longer takes.
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "esnext",
    module: "preserve",
    skipLibCheck: true,
    types: ["node"],
    typeRoots: [path.join(import.meta.dirname, "../../node_modules/@types")],
  },
  include: ["src"],
};

export function writeTsconfig(project: string): void {
  fs.writeFileSync(path.join(project, "tsconfig.json"), JSON.stringify(TSCONFIG));
}

/** Copies a package's source under `root` and returns its folder there. */
export function copyProject(name: string, root: string): string {
  const item = PACKAGES.find((candidate) => candidate.name === name);
  if (!item) throw new Error(`${name} is not in the corpus.`);
  const source = path.join(folderOf(item), item.source);
  if (!fs.existsSync(source)) throw new Error(`${source} is missing. Run "npm run corpus" first.`);
  const project = folderOf(item, root);
  fs.cpSync(source, path.join(project, "src"), { recursive: true });
  writeTsconfig(project);
  return project;
}

/** Lints a project's TypeScript files with types. A file that does not parse is an error. */
export async function lintTyped(project: string, configs: Linter.Config[], fix = false): Promise<ESLint.LintResult[]> {
  const parserOptions = {
    project: "tsconfig.json",
    tsconfigRootDir: project,
    disallowAutomaticSingleRunInference: fix,
  };
  const typed = { files: ["**/*.ts"], languageOptions: { parser, parserOptions } };
  const overrideConfig = [typed, ...configs];
  const eslint = new ESLint({ cwd: project, overrideConfigFile: true, overrideConfig, allowInlineConfig: false, fix });
  const results = await eslint.lintFiles(["src/**/*.ts"]);
  const broken = results.find(({ fatalErrorCount }) => fatalErrorCount > 0);
  if (broken) throw new Error(`${broken.filePath}: ${broken.messages[0]?.message}`);
  return results;
}
