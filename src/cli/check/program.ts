import path from "node:path";
import type * as TypeScript from "typescript";
import { withoutByteOrderMark } from "../files/encoding.ts";
import type { Compiler } from "../typescript/compiler.ts";
import type { Project } from "../typescript/projects.ts";

/**
 * Makes a function that gives the project's program, with `textOf(file)` in place of what is on disk where it gives one.
 * Each call parses only the files whose text has changed.
 */
export function createProgramSource(
  ts: Compiler,
  { config }: Project,
  textOf: (file: string) => string | undefined,
): () => TypeScript.Program {
  const disk = ts.createCompilerHost(config.options, true);
  const parsed = new Map<string, TypeScript.SourceFile | undefined>();
  const host = {
    ...disk,
    getSourceFile(fileName: string, version: TypeScript.CreateSourceFileOptions): TypeScript.SourceFile | undefined {
      const text = textOf(path.resolve(fileName));
      if (text === undefined) {
        if (!parsed.has(fileName)) parsed.set(fileName, disk.getSourceFile(fileName, version));
      } else if (parsed.get(fileName)?.text !== withoutByteOrderMark(text)) {
        parsed.set(fileName, ts.createSourceFile(fileName, withoutByteOrderMark(text), version, true));
      }
      return parsed.get(fileName);
    },
    // As in an editor. A referenced project's declarations may not be built, and have no bodies to infer from.
    useSourceOfProjectReferenceRedirect: () => true,
  };
  const { fileNames: rootNames, options, projectReferences } = config;
  // The compiler patches the host that it is given, so each program gets a copy.
  return () => ts.createProgram({ rootNames, options, projectReferences, host: { ...host } });
}
