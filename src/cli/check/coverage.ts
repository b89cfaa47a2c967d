import { UsageError } from "../errors.ts";
import { listFiles, printNote } from "../output.ts";
import { loadCompiler } from "../typescript/compiler.ts";
import { createProjectFinder, TsconfigError } from "../typescript/projects.ts";

/** Where a batch of files gets its types from. */
export interface TypeSource {
  /** Without one, the files are a project with default options. */
  readonly configPath?: string;
  /** Under `--types`, what is not installed is done without, or stood in for. */
  readonly isLenient: boolean;
}

export interface Coverage {
  /** For each file that gets types. Files of one project share the object. */
  readonly sources: ReadonlyMap<string, TypeSource>;
  /** Why not, for each file whose tsconfig is broken. */
  readonly broken: ReadonlyMap<string, string>;
}

function complainOfUncovered(uncovered: readonly string[], isAll: boolean): void {
  const problem = `--preset checked needs type information, and no tsconfig.json covers ${listFiles(uncovered)}`;
  const remedy = 'Add a tsconfig.json whose "include" lists them, with "allowJs" for JavaScript, or pass --types.';
  if (isAll) throw new UsageError(`${problem}. ${remedy}`);
  printNote(`${problem}, so its rules did not run there. ${remedy}`);
}

/** Finds each file's tsconfig. Unless lenient, it says once which files have none, and throws where no file has one. */
export function findCoverage(files: readonly string[], root: string, isLenient: boolean): Coverage {
  const projectOf = createProjectFinder(loadCompiler(root), isLenient);
  const byConfig = new Map<string | undefined, TypeSource>();
  const sources = new Map<string, TypeSource>();
  const broken = new Map<string, string>();
  const incomplete = new Set<string>();
  for (const file of files) {
    try {
      const project = projectOf(file);
      if (!project && !isLenient) continue;
      if (project?.lacksBase) incomplete.add(project.configPath);
      const source = byConfig.get(project?.configPath) ?? { configPath: project?.configPath, isLenient };
      byConfig.set(source.configPath, source);
      sources.set(file, source);
    } catch (error) {
      if (!(error instanceof TsconfigError)) throw error;
      broken.set(file, error.message);
    }
  }

  if (incomplete.size > 0)
    printNote(`a base config is missing, and was done without, in ${listFiles([...incomplete])}`);
  const uncovered = files.filter((file) => !sources.has(file) && !broken.has(file));
  if (uncovered.length > 0) complainOfUncovered(uncovered, uncovered.length === files.length);
  return { sources, broken };
}
