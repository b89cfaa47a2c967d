import path from "node:path";
import type { Plan } from "../../../../codemods/common/plan.ts";
import { describeError } from "../../errors.ts";
import { displayPath } from "../../output.ts";
import { loadCompiler, type Compiler } from "../../typescript/compiler.ts";
import { createProjectFinder, type Project } from "../../typescript/projects.ts";
import { failureOf, type FileResult, type Job } from "../results.ts";
import { planOf } from "../rewrite-file.ts";
import { createChecker } from "./checker.ts";
import { noteUncovered, openProject } from "./open-project.ts";
import { settle } from "./settle.ts";
import { typesOf } from "./types.ts";

interface Group {
  readonly ts: Compiler;
  readonly results: FileResult[];
}

function untypedFailure(file: string, error: unknown): FileResult {
  return failureOf(file, `${describeError(error)} (--no-typecheck goes on without types)`);
}

function replanProject(job: Job, project: Project, { ts, results }: Group): FileResult[] {
  const texts = new Map(results.map(({ path: file, original }) => [file, original?.text ?? ""]));
  const compilation = openProject(ts, project, texts);
  const before = compilation.build();
  const plans = new Map<string, Plan>();
  for (const [file, text] of texts) {
    const source = before.getSourceFile(file);
    if (!source) throw new Error(`the compiler did not load ${displayPath(file)}`);
    const plan = planOf(job, file, text, typesOf(ts, before, source));
    if (plan) plans.set(file, plan);
  }

  settle(createChecker({ ...compilation, before }, plans), plans);
  return results.map(({ path: file, original }) => ({ path: file, original, sites: [], ...plans.get(file)?.finish() }));
}

/** Plans again, with the compiler's help, each file that a tsconfig covers. */
export function replanWithTypes(job: Job, results: readonly FileResult[]): FileResult[] {
  const finders = new Map<Compiler, ReturnType<typeof createProjectFinder>>();
  const groups = new Map<Project, Group>();
  const replanned: FileResult[] = [];
  for (const result of results) {
    try {
      const ts = loadCompiler(path.dirname(result.path));
      if (!finders.has(ts)) finders.set(ts, createProjectFinder(ts));
      const project = result.error === undefined ? finders.get(ts)?.(result.path) : undefined;
      if (project && !groups.has(project)) groups.set(project, { ts, results: [] });
      (project ? groups.get(project)?.results : replanned)?.push(result);
    } catch (error) {
      replanned.push(untypedFailure(result.path, error));
    }
  }

  noteUncovered(replanned.flatMap(({ path: file, error }) => (error === undefined ? file : [])));
  return replanned.concat(
    [...groups].flatMap(([project, group]) => {
      try {
        return replanProject(job, project, group);
      } catch (error) {
        return group.results.map((result) => untypedFailure(result.path, error));
      }
    }),
  );
}
