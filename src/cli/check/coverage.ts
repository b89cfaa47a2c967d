import { UsageError } from "../errors.ts";
import { displayPath, printNote } from "../output.ts";
import { loadCompiler } from "../typescript/compiler.ts";
import { createProjectFinder, TsconfigError } from "../typescript/projects.ts";

export interface Coverage {
  /** The path of its tsconfig, for each file that has a usable one. */
  readonly configPaths: ReadonlyMap<string, string>;
  /** Why not, for each file whose tsconfig is broken. */
  readonly broken: ReadonlyMap<string, string>;
}

const NAMES_SHOWN = 3;

function listFiles(files: readonly string[]): string {
  const names = files.slice(0, NAMES_SHOWN).map((file) => displayPath(file));
  const rest = files.length - names.length;
  return names.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Finds each file's tsconfig, and says once which files have none. Throws a UsageError where no file has one. */
export function findCoverage(files: readonly string[], root: string): Coverage {
  const projectOf = createProjectFinder(loadCompiler(root));
  const configPaths = new Map<string, string>();
  const broken = new Map<string, string>();
  for (const file of files) {
    try {
      const project = projectOf(file);
      if (project) configPaths.set(file, project.configPath);
    } catch (error) {
      if (!(error instanceof TsconfigError)) throw error;
      broken.set(file, error.message);
    }
  }

  const uncovered = files.filter((file) => !configPaths.has(file) && !broken.has(file));
  if (uncovered.length > 0) {
    const problem = `--preset checked needs type information, and no tsconfig.json covers ${listFiles(uncovered)}`;
    const remedy = 'Add a tsconfig.json whose "include" lists them, with "allowJs" for JavaScript.';
    if (uncovered.length === files.length) throw new UsageError(`${problem}. ${remedy}`);
    printNote(`${problem}, so its rules did not run there. ${remedy}`);
  }
  return { configPaths, broken };
}
