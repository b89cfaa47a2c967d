import { createRequire } from "node:module";
import type { ParserServices, ParserServicesWithTypeInformation, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type * as TypeScript from "typescript";

export type Compiler = typeof TypeScript;

export interface TypeInformation {
  readonly ts: Compiler;
  readonly services: ParserServicesWithTypeInformation;
  readonly checker: TypeScript.TypeChecker;
  readonly file: TypeScript.SourceFile;
}

const require = createRequire(import.meta.url);
const compilerByFileClass = new WeakMap<object, Compiler>();

function isCompiler(exported: unknown): exported is Compiler {
  return typeof (exported as Partial<Compiler> | undefined)?.createSourceFile === "function";
}

/**
 * The copy of TypeScript that parsed `file`. Enum values differ between versions, and the copy that this package
 * resolves need not be the parser's, so it is looked for among the loaded modules.
 */
function compilerOf(file: TypeScript.SourceFile): Compiler {
  let ts = compilerByFileClass.get(file.constructor);
  if (!ts) {
    ts =
      Object.entries(require.cache)
        .filter(([path]) => /[\\/]lib[\\/](typescript|tsserverlibrary)\.js$/.test(path))
        .map(([, loaded]): unknown => loaded?.exports)
        .filter(isCompiler)
        .find((copy) => copy.createSourceFile("a.ts", "", copy.ScriptTarget.Latest).constructor === file.constructor) ??
      (require("typescript") as Compiler);
    compilerByFileClass.set(file.constructor, ts);
  }
  return ts;
}

/** Svelte's parser makes a root node of its own, which the compiler does not know, so a node below it is asked. */
function sourceFileOf(
  { ast, visitorKeys }: Readonly<TSESLint.SourceCode>,
  { esTreeNodeToTSNodeMap }: ParserServicesWithTypeInformation,
): TypeScript.SourceFile | undefined {
  const nodes: TSESTree.Node[] = [ast];
  for (const node of nodes) {
    if (esTreeNodeToTSNodeMap.has(node)) return esTreeNodeToTSNodeMap.get(node).getSourceFile();
    const children = (visitorKeys[node.type] ?? []).flatMap((key) => Reflect.get(node, key) as TSESTree.Node | null);
    for (const child of children) if (child) nodes.push(child);
  }
  return undefined;
}

/** The checker for the file being linted, or undefined where the parser gives no type information. */
export function typeInformationOf(sourceCode: Readonly<TSESLint.SourceCode>): TypeInformation | undefined {
  const services = sourceCode.parserServices as ParserServices | undefined;
  if (!services?.program) return undefined;
  const file = sourceFileOf(sourceCode, services);
  return file && { ts: compilerOf(file), file, services, checker: services.program.getTypeChecker() };
}
