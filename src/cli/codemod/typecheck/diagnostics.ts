import type * as TypeScript from "typescript";

export interface NewError {
  /** Where it is, unless the file had the same error before and the two cannot be told apart. */
  readonly offset?: number | undefined;
}

function errorsIn(program: TypeScript.Program, path: string): { key: string; offset?: number }[] {
  const file = program.getSourceFile(path);
  if (!file || file.isDeclarationFile) return [];
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...(declaration || composite ? program.getDeclarationDiagnostics(file) : []),
  ].map(({ code, start = 0, length = 0 }) => ({
    // Not the message: the order of a union in it depends on what the checker happened to see first.
    key: `${code} ${/.*/.exec(file.text.slice(start, start + length))?.[0]}`,
    offset: start,
  }));
}

/** The errors that a file has in `after` beyond those that it has in `before`. */
export function newErrorsIn(before: TypeScript.Program, after: TypeScript.Program, path: string): NewError[] {
  const errors = errorsIn(after, path);
  // Most files have none, and are then not checked twice.
  if (errors.length === 0) return [];
  const allowed = new Map<string, number>();
  for (const { key } of errorsIn(before, path)) allowed.set(key, (allowed.get(key) ?? 0) + 1);
  return errors.flatMap(({ key, offset }) => {
    const left = allowed.get(key);
    if (left === undefined) return { offset };
    allowed.set(key, left - 1);
    return left > 0 ? [] : {};
  });
}
