// Lints small projects that exist only in memory, with types.
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import ts from "typescript";
import declareThrows from "../../rules/declare-throws.ts";
import noUnhandledInCallback from "../../rules/no-unhandled-in-callback.ts";
import noUnhandledRejection from "../../rules/no-unhandled-rejection.ts";

const repository = path.resolve(import.meta.dirname, "../..");
const root = path.join(repository, "in-memory");
const runtime = [path.join(repository, "src/runtime/index.ts")];

export const plugin = {
  rules: {
    "declare-throws": declareThrows,
    "no-unhandled-in-callback": noUnhandledInCallback,
    "no-unhandled-rejection": noUnhandledRejection,
  },
};

const { options: defaults } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    allowJs: true,
    target: "esnext",
    module: "preserve",
    moduleDetection: "force",
    allowImportingTsExtensions: true,
    noEmit: true,
    types: ["node"],
    typeRoots: [path.join(repository, "node_modules/@types")],
    paths: { "exception-hygiene-runtime": runtime, "eslint-plugin-exception-hygiene/runtime": runtime },
  },
  root,
);

const parsedFromDisk = new Map();

function programOf(files, options) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [path.join(root, name), text]));
  const disk = ts.createCompilerHost(options, true);
  return ts.createProgram([...texts.keys()], options, {
    ...disk,
    fileExists: (name) => texts.has(name) || disk.fileExists(name),
    directoryExists: (name) => name.startsWith(root) || ts.sys.directoryExists(name),
    readFile: (name) => texts.get(name) ?? disk.readFile(name),
    getSourceFile(name, version) {
      if (texts.has(name)) return ts.createSourceFile(name, texts.get(name).replace(/^\uFEFF/, ""), version, true);
      if (!parsedFromDisk.has(name)) parsedFromDisk.set(name, disk.getSourceFile(name, version));
      return parsedFromDisk.get(name);
    },
  });
}

export function project(files, { settings = {}, compilerOptions = {} } = {}) {
  let program;
  const programOnce = () => (program ??= programOf(files, { ...defaults, ...compilerOptions }));
  const configOf = (rule, options) => ({
    files: ["**/*.{js,cjs,ts,tsx}"],
    languageOptions: { parser, parserOptions: { programs: [programOnce()] } },
    linterOptions: { reportUnusedDisableDirectives: false },
    plugins: { "exception-hygiene": plugin },
    settings,
    rules: { [`exception-hygiene/${rule}`]: ["error", options] },
  });
  const linter = new Linter({ cwd: root });
  return {
    lint(name, rule = "declare-throws", options = {}) {
      const messages = linter.verify(files[name], configOf(rule, options), path.join(root, name));
      const fatal = messages.find((message) => message.fatal);
      if (fatal) throw new Error(`${name}: ${fatal.message}`);
      return messages;
    },
    fix: (name, options = {}) =>
      linter.verifyAndFix(files[name], configOf("declare-throws", options), path.join(root, name)).output,
    typeErrors: (name) =>
      ts
        .getPreEmitDiagnostics(programOnce(), programOnce().getSourceFile(path.join(root, name)))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
  };
}

/** One project with a file for each snippet, which spares a compiler start for each. */
export function snippets(codes, shared = {}, options = {}) {
  const nameOf = (code) => `case-${codes.indexOf(code)}.ts`;
  const all = project({ ...shared, ...Object.fromEntries(codes.map((code) => [nameOf(code), code])) }, options);
  return {
    lint: (code, ...rest) => all.lint(nameOf(code), ...rest),
    fix: (code, ...rest) => all.fix(nameOf(code), ...rest),
    typeErrors: (code) => all.typeErrors(nameOf(code)),
  };
}

export function applyFix(code, { range: [start, end], text }) {
  return code.slice(0, start) + text + code.slice(end);
}

/** The classes that the fixes of these messages would declare. */
export function declaredBy(messages) {
  return messages.flatMap(({ fix }) => [...(fix?.text ?? "").matchAll(/@throws \{(\w+)\}/g)].map(([, name]) => name));
}
