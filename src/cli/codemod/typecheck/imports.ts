import path from "node:path";
import { fileURLToPath } from "node:url";
import type * as TypeScript from "typescript";
import { PLUGIN_RUNTIME } from "../../../../codemods/common/project.ts";
import type { Compiler } from "../../typescript/compiler.ts";

const OWN_RUNTIME_TYPES: TypeScript.ResolvedModuleFull = {
  // By the package's own name, since the bundler decides which folder this code ends up in.
  resolvedFileName: fileURLToPath(import.meta.resolve(PLUGIN_RUNTIME))
    .replace(/mjs$/, "d.cts")
    .replaceAll(path.sep, "/"),
  extension: ".d.cts",
  isExternalLibraryImport: true,
};

/** Resolves the imports of a project's programs, each once, and remembers which file imports which. */
export class Imports {
  /** Specifiers that get this package's own runtime types where the runtime is not installed yet. */
  readonly runtimeSpecifiers = new Set<string>();
  private readonly importers = new Map<string, Set<string>>();
  private cache: TypeScript.ModuleResolutionCache | undefined;

  constructor(
    private readonly ts: Compiler,
    private readonly options: TypeScript.CompilerOptions,
  ) {}

  resolveFor(host: TypeScript.CompilerHost): void {
    const { ts } = this;
    this.cache ??= ts.createModuleResolutionCache(
      host.getCurrentDirectory(),
      (name) => host.getCanonicalFileName(name),
      this.options,
    );
    host.getModuleResolutionCache = () => this.cache;
    host.resolveModuleNameLiterals = (literals, importer, reference, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        const found = ts.resolveModuleName(literal.text, importer, options, host, this.cache, reference, mode);
        if (found.resolvedModule) this.record(importer, found.resolvedModule.resolvedFileName);
        else if (this.runtimeSpecifiers.has(literal.text)) return { resolvedModule: OWN_RUNTIME_TYPES };
        return found;
      });
  }

  private record(importer: string, imported: string): void {
    const key = path.resolve(imported);
    this.importers.set(key, (this.importers.get(key) ?? new Set<string>()).add(path.resolve(importer)));
  }

  /** `files`, and every file that imports one of them, however indirectly. */
  withUsersOf(files: Iterable<string>): string[] {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importers.get(file) ?? []) found.add(importer);
    return [...found];
  }
}
