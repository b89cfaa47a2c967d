// Chooses the wrapper's types, and the sites that keep theirs, with the compiler's help.
import fs from "node:fs";
import path from "node:path";
import type * as TypeScript from "typescript";
import type { Types } from "../../../../codemods/common/codemod.ts";
import { isTypeScript } from "../../../../codemods/common/syntax/parse.ts";
import { endOf, startOf, type Range } from "../../../../codemods/common/syntax/ranges.ts";
import type { Tree } from "../../../../codemods/common/syntax/tree.ts";
import { usedSitesOf, type Extraction, type FilePlan } from "../../../../codemods/extract-wrapper/extraction.ts";
import { describeError, UsageError } from "../../errors.ts";
import { loadCompiler, type Compiler } from "../../typescript/compiler.ts";
import { createProjectFinder, type Project } from "../../typescript/projects.ts";
import { createChecker, type Compilation } from "../typecheck/checker.ts";
import { newErrorsIn, type NewError } from "../typecheck/diagnostics.ts";
import { noteUncovered, openProject } from "../typecheck/open-project.ts";
import { settle } from "../typecheck/settle.ts";
import { typesOf } from "../typecheck/types.ts";

interface Opened extends Compilation {
  readonly trees: readonly Tree[];
}

/** Whether each parameter of the function that ends at `range.end`, or in a call that does, has a type that says anything. */
function typedParameters(ts: Compiler, program: TypeScript.Program, file: string, range: Range): boolean[] {
  const source = program.getSourceFile(file);
  const search = (node: TypeScript.Node): TypeScript.SignatureDeclaration | undefined => {
    if (node.end < range.end || node.pos > range.end) return undefined;
    const isWanted = ts.isFunctionLike(node) && node.end === range.end && node.getStart(source) >= range.start;
    return isWanted ? node : node.forEachChild(search);
  };
  const checker = program.getTypeChecker();
  const vague = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  return (source && search(source))?.parameters.map((node) => !(checker.getTypeAtLocation(node).flags & vague)) ?? [];
}

/** A parameter that took its type from where its function stood may become `any` or `unknown` with no error. */
function lostTypesIn(
  { ts, before }: Compilation,
  plan: FilePlan,
  after: TypeScript.Program,
  held: ReadonlySet<object>,
): NewError[] {
  const file = plan.tree.path;
  const { spans } = plan.print(held);
  return plan.sites.flatMap(({ owner, rewrites: [rewrite] }) => {
    const span = rewrite && spans.get(rewrite);
    if (!span || !isTypeScript(file)) return [];
    const had = typedParameters(ts, before, file, { start: startOf(owner), end: endOf(owner) });
    const has = typedParameters(ts, after, file, { ...span, end: span.end - ")".length });
    return had.some((isTyped, index) => isTyped && !has[index]) ? { offset: span.start } : [];
  });
}

/** Takes away the sites of one project that add an error. They all go if the wrapper itself has one. */
function settleIn(project: Opened, { home, plans }: Extraction, name: string): void {
  const own = plans.filter(({ tree }) => project.trees.includes(tree));
  if (own.every(({ sites }) => sites.every(({ rewrites }) => rewrites.length === 0))) return;
  const { texts, imports, build } = project;
  for (const tree of project.trees) texts.set(tree.path, tree.source);
  // The wrapper is part of what the rewrites are compared with, since it changes its file's declarations on purpose.
  const { text, runtime } = home.print(new Set(home.sites));
  if (runtime) imports.runtimeSpecifiers.add(runtime);
  texts.set(home.tree.path, text);
  const base = build();
  const isUnusedSoFar = ({ offset }: NewError): boolean =>
    text.startsWith(`${name} =`, offset) && home.sites.length > 0;
  if (!newErrorsIn(project.before, base, home.tree.path).every(isUnusedSoFar)) {
    for (const site of own.flatMap(({ sites }) => sites)) site.rewrites = [];
    return;
  }
  const byFile = new Map(own.map((plan) => [plan.tree.path, plan]));
  const checker = createChecker({ ...project, before: base }, byFile, (file, after, held) =>
    lostTypesIn(project, byFile.get(file) as FilePlan, after, held),
  );
  settle(checker, byFile);
}

function openProjects(trees: readonly Tree[], home: Tree): Opened[] {
  const ts = loadCompiler(path.dirname((trees[0] as Tree).path));
  const projectOf = createProjectFinder(ts);
  const covered = new Map<Project | undefined, Tree[]>();
  for (const tree of trees) covered.set(projectOf(tree.path), [...(covered.get(projectOf(tree.path)) ?? []), tree]);
  noteUncovered(covered.get(undefined)?.map((tree) => tree.path) ?? []);
  return [...covered].flatMap(([project, own]) => {
    if (!project) return [];
    const texts = new Map([home, ...own].map((tree) => [tree.path, tree.source]));
    const isListed = fs.existsSync(home.path) && projectOf(home.path) === project;
    const compilation = openProject(ts, project, texts, isListed ? undefined : home.path);
    return { ...compilation, before: compilation.build(), trees: own };
  });
}

/** The form of the wrapper that leaves the most sites with no new error. `trees` are the files that have sites. */
export function planWithTypes(
  trees: readonly Tree[],
  home: Tree,
  name: string,
  planWith: (typesFor: (tree: Tree) => Types | undefined) => Extraction[],
): Extraction {
  let projects: Opened[];
  try {
    projects = openProjects(trees, home);
  } catch (error) {
    throw new UsageError(`${describeError(error)} (--no-typecheck goes on without types)`, { cause: error });
  }
  const extractions = planWith((tree) => {
    const project = projects.find((item) => item.trees.includes(tree));
    const source = project?.before.getSourceFile(tree.path);
    return project && source && typesOf(project.ts, project.before, source);
  });
  for (const extraction of extractions) {
    const wanted = usedSitesOf(extraction).length;
    for (const project of projects) settleIn(project, extraction, name);
    if (usedSitesOf(extraction).length === wanted) return extraction;
  }
  return extractions.reduce((best, next) => (usedSitesOf(next).length > usedSitesOf(best).length ? next : best));
}
