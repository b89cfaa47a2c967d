import type * as TypeScript from "typescript";
import type { Types } from "../../../../codemods/common/codemod.ts";
import type { Range } from "../../../../codemods/common/syntax/ranges.ts";
import type { Compiler } from "../../typescript/compiler.ts";

function nodeAt(file: TypeScript.SourceFile, { start, end }: Range): TypeScript.Node | undefined {
  const search = (node: TypeScript.Node): TypeScript.Node | undefined => {
    if (node.pos > start || node.end < end) return undefined;
    return node.forEachChild(search) ?? (node.getStart(file) === start && node.end === end ? node : undefined);
  };
  return search(file);
}

function isNeverThenable(ts: Compiler, checker: TypeScript.TypeChecker, type: TypeScript.Type): boolean {
  const { Any, Unknown, Void, Instantiable, NonPrimitive, Object, Intersection } = ts.TypeFlags;
  if (type.isUnion()) return type.types.every((member) => isNeverThenable(ts, checker, member));
  // A function whose result is typed `void` may return anything.
  if (type.flags & (Any | Unknown | Void | Instantiable | NonPrimitive)) return false;
  if (!(type.flags & (Object | Intersection))) return true;
  // A promise fits any object type that requires nothing that a promise lacks.
  const rulesOutPromise = ({ flags, name }: TypeScript.Symbol): boolean =>
    !(flags & ts.SymbolFlags.Optional) && !(name in Promise.prototype) && !name.startsWith("__@");
  const apparent = checker.getApparentType(type);
  return !apparent.getProperty("then") && apparent.getProperties().some(rulesOutPromise);
}

export function typesOf(ts: Compiler, program: TypeScript.Program, file: TypeScript.SourceFile): Types {
  const { useUnknownInCatchVariables, strict } = program.getCompilerOptions();
  const isStrictByDefault = Number.parseInt(ts.version) >= 6;
  return {
    catchIsAny: !(useUnknownInCatchVariables ?? strict ?? isStrictByDefault),
    isNeverThenable(expression) {
      const node = nodeAt(file, expression);
      const checker = program.getTypeChecker();
      return node !== undefined && isNeverThenable(ts, checker, checker.getTypeAtLocation(node));
    },
  };
}
