// Fixes copies of real packages once, then checks that only comments changed and that no tag is missing.
import fs from "node:fs";
import { ESLint } from "eslint";
import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { parse } from "@typescript-eslint/parser";
import { copyProject, lintTyped, TYPED_PACKAGES } from "./checked/projects.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";

const configs = [exceptionHygiene.configs.checked];

function codeOf(text: string): string {
  return JSON.stringify(parse(text).tokens?.map(({ value }) => value));
}

function countByKind(results: readonly ESLint.LintResult[]): string {
  const counts = new Map<string | undefined, number>();
  for (const { messageId } of results.flatMap(({ messages }) => messages))
    counts.set(messageId, (counts.get(messageId) ?? 0) + 1);
  return [...counts].map(([kind, count]) => `${count} ${kind}`).join(", ") || "nothing";
}

const root = scratchFolder();
let [changedCode, stillFixable] = [0, 0];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : TYPED_PACKAGES) {
  const project = copyProject(name, root);
  const before = await lintTyped(project, configs);
  const fixed = (await lintTyped(project, configs, true)).filter(({ output }) => output !== undefined);
  changedCode += fixed.filter(
    ({ filePath, output = "" }) => codeOf(fs.readFileSync(filePath, "utf8")) !== codeOf(output),
  ).length;
  await ESLint.outputFixes(fixed);
  // In another folder, so that nothing that the parser has cached is used.
  fs.renameSync(project, `${project}-fixed`);
  const after = await lintTyped(`${project}-fixed`, configs);
  stillFixable += after
    .flatMap(({ messages }) => messages)
    .filter(({ fix, messageId }) => fix || messageId === "missing").length;
  console.log(`${name}: ${countByKind(before)}. After fixing ${fixed.length} files: ${countByKind(after)}.`);
}
reportTarget("Files in which more than comments changed", changedCode, { atMost: 0 });
reportTarget("Tags still missing after one run", stillFixable, { atMost: 0 });
