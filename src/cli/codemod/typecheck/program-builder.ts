import path from "node:path";
import { fileURLToPath } from "node:url";
import type * as TypeScript from "typescript";
import type { Compiler } from "../../typescript/compiler.ts";
import type { Project } from "../../typescript/projects.ts";

/** Every chunk of the built command is in dist/cli. */
const OWN_RUNTIME_TYPES = fileURLToPath(new URL("../runtime/index.d.cts", import.meta.url)).replaceAll(path.sep, "/");

/** Builds a project again and again with some files replaced in memory, parsing and resolving each thing once. */
export class ProgramBuilder {
  /** Specifiers that get this package's own runtime types where the runtime is not installed yet. */
  readonly runtimeSpecifiers = new Set<string>();
  /** For each file, the files that import it. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly parsed = new Map<string, TypeScript.SourceFile | undefined>();
  private readonly options: TypeScript.CompilerOptions;
  private readonly host: TypeScript.CompilerHost;

  constructor(
    private readonly ts: Compiler,
    private readonly project: Project,
  ) {
    this.options = {
      ...project.config.options,
      noCheck: false,
      noEmit: false,
      noEmitOnError: false,
      declarationMap: false,
    };
    const host = ts.createCompilerHost(this.options, true);
    const cache = ts.createModuleResolutionCache(
      host.getCurrentDirectory(),
      (name) => host.getCanonicalFileName(name),
      this.options,
    );
    host.getModuleResolutionCache = () => cache;
    host.resolveModuleNameLiterals = (literals, importer, reference, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        const found = ts.resolveModuleName(literal.text, importer, options, host, cache, reference, mode);
        if (found.resolvedModule) this.recordImport(importer, found.resolvedModule.resolvedFileName);
        else if (this.runtimeSpecifiers.has(literal.text)) {
          const resolvedModule = {
            resolvedFileName: OWN_RUNTIME_TYPES,
            extension: ".d.cts",
            isExternalLibraryImport: true,
          };
          return { resolvedModule };
        }
        return found;
      });
    // As in an editor, a referenced project is read from its source, so that it need not have been built.
    this.host = Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
  }

  private recordImport(importer: string, imported: string): void {
    const key = path.resolve(imported);
    this.importers.set(key, (this.importers.get(key) ?? new Set<string>()).add(path.resolve(importer)));
  }

  /** `files`, and every file that imports one of them, however indirectly. */
  withUsersOf(files: Iterable<string>): string[] {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importers.get(file) ?? []) found.add(importer);
    return [...found];
  }

  build(texts: ReadonlyMap<string, string>): TypeScript.Program {
    const getSourceFile: TypeScript.CompilerHost["getSourceFile"] = (name, version) => {
      const text = texts.get(path.resolve(name));
      if (text === undefined) {
        if (!this.parsed.has(name)) this.parsed.set(name, this.host.getSourceFile(name, version));
      } else if (this.parsed.get(name)?.text !== text) {
        this.parsed.set(name, this.ts.createSourceFile(name, text, version, true));
      }
      return this.parsed.get(name);
    };
    const { fileNames: rootNames, projectReferences } = this.project.config;
    // The compiler patches the host that it is given, so each program gets a copy.
    return this.ts.createProgram({
      rootNames,
      projectReferences,
      options: this.options,
      host: { ...this.host, getSourceFile },
    });
  }
}
