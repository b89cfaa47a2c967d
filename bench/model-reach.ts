// Of the dropped calls that the compiler traces to an async function of the project, the share that the model traces to
// the same function. The programs are those of `check --types`, with no dependency installed.
// Usage: model-reach.ts [owner/name, in place of the usual repositories]
import path from "node:path";
import { globbySync } from "globby";
import ts from "typescript";
import { holdRun } from "../rules/analysis/model/freshness/run.ts";
import { parseFile } from "../rules/analysis/model/project/modules.ts";
import { functionCalledBy } from "../rules/analysis/model/values/value-of.ts";
import { findCoverage } from "../src/cli/check/coverage.ts";
import { groupBy } from "../src/cli/group-by.ts";
import { createProgramSource } from "../src/cli/typescript/program.ts";
import { readProject } from "../src/cli/typescript/projects.ts";
import { defaultConfig, withNodeTypes } from "../src/cli/typescript/stand-ins.ts";
import { reportTarget } from "./measure.ts";
import { tuningTrees } from "./tuning/trees.ts";

const REPOSITORIES = [
  "microsoft/vscode-pull-request-github",
  "desktop/desktop",
  "firebase/firebase-tools",
  "linkwarden/linkwarden",
  "karakeep-app/karakeep",
];

interface Drop {
  readonly call: ts.CallExpression;
  readonly callee: ts.Declaration;
}

/** The async function that a call runs, where its body is in the project. */
function asyncCalleeOf(call: ts.CallExpression, checker: ts.TypeChecker): ts.Declaration | undefined {
  const declarations = checker.getTypeAtLocation(call.expression).getNonNullableType().getSymbol()?.declarations;
  return declarations?.find(
    (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async && !node.getSourceFile().isDeclarationFile,
  );
}

/** The calls of such functions that are a statement, alone or under `void`. */
function dropsIn(source: ts.SourceFile, checker: ts.TypeChecker): Drop[] {
  const drops: Drop[] = [];
  function visit(node: ts.Node): void {
    const call = ts.isExpressionStatement(node) || ts.isVoidExpression(node) ? node.expression : undefined;
    if (call && ts.isCallExpression(call)) {
      const callee = asyncCalleeOf(call, checker);
      if (callee) drops.push({ call, callee });
    }
    ts.forEachChild(node, visit);
  }
  visit(source);
  return drops;
}

/** Those for which the model finds no function, or another. */
function missedAmong(drops: readonly Drop[], { fileName, text }: ts.SourceFile): Drop[] {
  holdRun(fileName);
  const file = drops.length > 0 ? parseFile(fileName, text, {}).file : undefined;
  return drops.filter(({ call, callee }) => {
    const own = file?.anyCalls.find(({ range }) => range[1] === call.end);
    const found = file && own && functionCalledBy(own, file);
    return found?.file.filename !== callee.getSourceFile().fileName || found.node.range[1] !== callee.end;
  });
}

function programOf(configPath: string | undefined, files: string[], tree: string): ts.Program {
  const own = configPath ? readProject(ts, configPath, true).config : defaultConfig(ts, files);
  return createProgramSource(ts, withNodeTypes(ts, own, tree), () => undefined)();
}

const total = { dropped: 0, missed: 0 };
for (const { repo, tree } of tuningTrees(REPOSITORIES)) {
  const files = globbySync(["**/*.{ts,tsx,mts,cts}", "!**/*.d.ts"], { cwd: tree, absolute: true }).sort();
  const { sources } = findCoverage(files, tree, true);
  const count = { dropped: 0, missed: 0 };
  for (const [types, members] of groupBy([...sources.keys()], (file) => sources.get(file))) {
    const program = programOf(types?.configPath, members, tree);
    for (const source of members.flatMap((file) => program.getSourceFile(file) ?? [])) {
      const drops = dropsIn(source, program.getTypeChecker());
      count.dropped += drops.length;
      for (const { call } of missedAmong(drops, source)) {
        const { line } = source.getLineAndCharacterOfPosition(call.getStart());
        console.log(
          `  Missed ${path.relative(tree, source.fileName)}:${line + 1} ${call.expression.getText().replace(/\s+/g, "")}`,
        );
        count.missed += 1;
      }
    }
  }
  console.log(`${repo}: ${count.dropped - count.missed} of ${count.dropped}`);
  total.dropped += count.dropped;
  total.missed += count.missed;
}
reportTarget(`Resolved by the model, % of ${total.dropped}`, 100 - (100 * total.missed) / total.dropped, {
  atLeast: 90,
});
