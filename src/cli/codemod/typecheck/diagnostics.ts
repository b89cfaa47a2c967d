import type * as TypeScript from "typescript";
import type { Compiler } from "../../typescript/compiler.ts";

export interface NewError {
  /** Where it is, unless the file had the same error before and the two cannot be told apart. */
  readonly offset?: number | undefined;
}

function errorsIn(ts: Compiler, program: TypeScript.Program, path: string): { key: string; offset?: number }[] {
  const file = program.getSourceFile(path);
  if (!file || file.isDeclarationFile) return [];
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...(declaration || composite ? program.getDeclarationDiagnostics(file) : []),
  ].map(({ code, messageText, start }) => ({
    key: `${code} ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    offset: start,
  }));
}

/** The errors that a file has in `after` beyond those that it has in `before`. */
export function newErrorsIn(
  ts: Compiler,
  before: TypeScript.Program,
  after: TypeScript.Program,
  path: string,
): NewError[] {
  const errors = errorsIn(ts, after, path);
  // Most files have none, and are then not checked twice.
  if (errors.length === 0) return [];
  const allowed = new Map<string, number>();
  for (const { key } of errorsIn(ts, before, path)) allowed.set(key, (allowed.get(key) ?? 0) + 1);
  return errors.flatMap(({ key, offset }) => {
    const left = allowed.get(key);
    if (left === undefined) return { offset };
    allowed.set(key, left - 1);
    return left > 0 ? [] : {};
  });
}
