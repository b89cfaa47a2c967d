import path from "node:path";
import type * as TypeScript from "typescript";
import type { Compiler } from "./compiler.ts";

/**
 * Makes a function that gives the project's program, with `textOf(file)` in place of what is on disk where it gives one.
 * Each call parses only the files whose text has changed, and lets `adjust` change the host.
 */
export function createProgramSource(
  ts: Compiler,
  { fileNames: rootNames, options, projectReferences }: TypeScript.ParsedCommandLine,
  textOf: (file: string) => string | undefined,
  adjust?: (host: TypeScript.CompilerHost) => void,
): () => TypeScript.Program {
  const disk = ts.createCompilerHost(options, true);
  const parsed = new Map<string, TypeScript.SourceFile | undefined>();
  const getSourceFile: TypeScript.CompilerHost["getSourceFile"] = (fileName, version) => {
    const text = textOf(path.resolve(fileName));
    if (text === undefined) {
      if (!parsed.has(fileName)) parsed.set(fileName, disk.getSourceFile(fileName, version));
    } else if (parsed.get(fileName)?.text !== text) {
      parsed.set(fileName, ts.createSourceFile(fileName, text, version, true));
    }
    return parsed.get(fileName);
  };
  return () => {
    // As in an editor, a referenced project is read from its source: its declarations may not be built, and have no
    // bodies to infer from. The compiler patches the host to do that, so each program gets its own.
    const host = { ...disk, getSourceFile, useSourceOfProjectReferenceRedirect: () => true };
    adjust?.(host);
    return ts.createProgram({ rootNames, options, projectReferences, host });
  };
}
