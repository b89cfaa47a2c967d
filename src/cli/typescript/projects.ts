import fs from "node:fs";
import path from "node:path";
import type * as TypeScript from "typescript";
import { typeScriptMajorFor } from "../../../codemods/common/typescript-version.ts";
import { memoize } from "../../../rules/analysis/model/syntax/memoize.ts";
import { UsageError } from "../errors.ts";
import { ancestorsOf } from "../files/ancestors.ts";
import { displayPath } from "../output.ts";
import type { Compiler } from "./compiler.ts";
import { mayBeNewer, withKnownValues } from "./newer-options.ts";

export interface Project {
  /** The absolute path of the tsconfig. */
  readonly configPath: string;
  readonly config: TypeScript.ParsedCommandLine;
  /** It extends a config that is not there, as before an install. Only a lenient reading gives such a project. */
  readonly lacksBase: boolean;
}

/** A tsconfig that cannot be used. The message names it and the cause. */
export class TsconfigError extends UsageError {}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

/** Normal in a solution-style config. */
const NO_INPUTS = new Set([18002, 18003]);
const MISSING_FILE = new Set([5083, 6053]);

/** Reads a tsconfig and those that it extends, with `texts` in place of what is on disk. */
function parseConfig(
  ts: Compiler,
  configPath: string,
  texts?: ReadonlyMap<string, string>,
): { config?: TypeScript.ParsedCommandLine; diagnostics: readonly TypeScript.Diagnostic[] } {
  const fatal: TypeScript.Diagnostic[] = [];
  const config = ts.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...ts.sys,
    readFile: (file) => texts?.get(file) ?? ts.sys.readFile(file),
    onUnRecoverableConfigFileDiagnostic: (found) => fatal.push(found),
  });
  return { config, diagnostics: config ? ts.getConfigFileParsingDiagnostics(config) : fatal };
}

function parseProject(ts: Compiler, configPath: string, isLenient: boolean): Project | TsconfigError {
  const asWritten = parseConfig(ts, configPath);
  const texts = withKnownValues(asWritten.diagnostics);
  const { config, diagnostics } = texts.size > 0 ? parseConfig(ts, configPath, texts) : asWritten;
  const major = typeScriptMajorFor(configPath);
  const isNewer = major !== undefined && major > Number.parseInt(ts.version);
  const problems = diagnostics.filter(({ code }) => !NO_INPUTS.has(code) && !mayBeNewer(code, isNewer));
  const problem = problems.find(({ code }) => !(isLenient && MISSING_FILE.has(code)));
  if (config && !problem) {
    // Where 6 stands in for an older compiler, the project still has that one's default.
    if (major !== undefined && major < 6) config.options.strict ??= false;
    return { configPath, config, lacksBase: problems.length > 0 };
  }

  const { file, start, messageText } = problem ?? { messageText: "It cannot be read." };
  const line = file && start !== undefined ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
  const cause = ts.flattenDiagnosticMessageText(messageText, " ");
  return new TsconfigError(`cannot use ${displayPath(file?.fileName ?? configPath)}${line}: ${cause}`);
}

/** Parses one tsconfig. Throws a TsconfigError where it is broken. */
export function readProject(ts: Compiler, configPath: string, isLenient = false): Project {
  const project = parseProject(ts, configPath, isLenient);
  if (project instanceof TsconfigError) throw project;
  return project;
}

function pathSet(files: readonly string[]): ReadonlySet<string> {
  return new Set(files.map((file) => path.resolve(file)));
}

/** The files that a project lists, and those that they import. */
function reachableFiles(ts: Compiler, { config }: Project): ReadonlySet<string> {
  const options = { ...config.options, noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  // Dependencies do not import the project's files, and are most of what there is to parse.
  host.readFile = (file) => (/\/node_modules\/.*\.[cm]?ts$/.test(file) ? "" : ts.sys.readFile(file));
  const { fileNames: rootNames, projectReferences } = config;
  const program = ts.createProgram({ rootNames, options, projectReferences, host });
  return pathSet(program.getSourceFiles().map(({ fileName }) => fileName));
}

/**
 * Makes a function that gives the project that covers an absolute path, or undefined. It tries the nearest tsconfig,
 * then those that it references, then the next one up. A project that lists the file wins over one that only imports
 * it. The function throws a TsconfigError where a broken tsconfig might have been the answer.
 */
export function createProjectFinder(ts: Compiler, isLenient = false): (file: string) => Project | undefined {
  const projectAt = memoize((configPath: string) => parseProject(ts, configPath, isLenient));
  const listed = memoize((project: Project) => pathSet(project.config.fileNames));
  const reachable = memoize((project: Project) => reachableFiles(ts, project));

  const candidatesIn = memoize((folder: string) => {
    const configPaths = new Set(CONFIG_NAMES.map((name) => path.join(folder, name)).filter(fs.existsSync));
    // A Set's loop also visits what is added during it, once each, so a cycle of references ends.
    for (const configPath of configPaths) {
      const project = projectAt(configPath);
      const references = project instanceof TsconfigError ? [] : (project.config.projectReferences ?? []);
      for (const reference of references) {
        const referenced = path.resolve(ts.resolveProjectReferencePath(reference));
        if (!isLenient || fs.existsSync(referenced)) configPaths.add(referenced);
      }
    }
    return [...configPaths].map(projectAt);
  });

  function find(file: string): Project | undefined {
    const tried: Project[] = [];
    for (const folder of ancestorsOf(path.dirname(file))) {
      const candidates = candidatesIn(folder);
      const projects = candidates.filter((item): item is Project => !(item instanceof TsconfigError));
      const owner = projects.find((project) => listed(project).has(file));
      if (owner) return owner;
      const broken = candidates.find((item) => item instanceof TsconfigError);
      if (broken) throw broken;
      tried.push(...projects);
    }
    const isJavaScript = /\.[cm]?jsx?$/.test(file);
    return tried
      .filter(({ config: { options } }) => !isJavaScript || (options.allowJs ?? options.checkJs))
      .find((project) => reachable(project).has(file));
  }

  return memoize(find);
}
