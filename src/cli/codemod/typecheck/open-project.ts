import path from "node:path";
import type * as TypeScript from "typescript";
import { isTypeScript } from "../../../../codemods/common/syntax/parse.ts";
import { displayPath, printNote, showProgress } from "../../output.ts";
import { workOn } from "../../pool.ts";
import type { Compiler } from "../../typescript/compiler.ts";
import { createProgramSource } from "../../typescript/program.ts";
import type { Project } from "../../typescript/projects.ts";
import type { Compilation } from "./checker.ts";
import { Imports } from "./imports.ts";

/** Lets imports find a file that is not on disk yet, in a folder that may not be either. */
function pretendToExist(host: TypeScript.CompilerHost, file: string): void {
  const disk = { ...host };
  host.fileExists = (name) => path.resolve(name) === file || disk.fileExists(name);
  host.directoryExists = (name) =>
    file.startsWith(path.resolve(name) + path.sep) || (disk.directoryExists?.(name) ?? true);
}

/** Prepares to compile a project with `texts` in place of what is on disk, and with the file that is to be `added`. */
export function openProject(
  ts: Compiler,
  { configPath, config }: Project,
  texts: Map<string, string>,
  added?: string,
): Omit<Compilation, "before"> {
  workOn(configPath);
  showProgress(`Loading ${displayPath(configPath)}`);
  // Declarations are emitted, to memory, so that they can be compared.
  const options = {
    ...config.options,
    noCheck: false,
    noEmit: false,
    noEmitOnError: false,
    declarationMap: false,
    stripInternal: false,
  };
  const imports = new Imports(ts, options);
  const fileNames = added === undefined ? config.fileNames : [...config.fileNames, added];
  const build = createProgramSource(
    ts,
    { ...config, fileNames, options },
    (file) => texts.get(file),
    (host) => {
      if (added !== undefined) pretendToExist(host, added);
      imports.resolveFor(host);
    },
  );
  return { ts, configPath, build, texts, imports };
}

export function noteUncovered(files: readonly string[]): void {
  const [first, ...others] = files.filter(isTypeScript);
  if (first === undefined) return;
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  printNote(`no tsconfig covers ${displayPath(first)}${more}, so syntactic checks stand in for the compiler`);
}
