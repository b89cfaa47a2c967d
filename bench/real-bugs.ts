// How many bugs that maintainers really fixed are found by `recommended`, and by its peers.
// `CLONES` in the environment names a folder with a clone, with history, of each repository in real-bugs/fixes.tsv.
//
// A bug is found when a rule reports inside its lines before the fix, and reports less in that file after it.
// The list is model-labelled, and our rules were tuned on it. The peers were not.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Linter } from "eslint";
import { reportTarget } from "./measure.ts";
import { createCheckout, fileAt, gitDirOf } from "./corpus/clones.ts";
import { isAboutPromises, readFixes, type Fix } from "./real-bugs/fixes.ts";
import { lintWithAll, OURS, programOf, TOOLS } from "./real-bugs/tools.ts";

type Messages = readonly Linter.LintMessage[];

/** What one tool made of one bug. */
interface Outcome {
  readonly isFound: boolean;
  /** All that it reports in the file before the fix. */
  readonly reports: number;
}

const fixes = readFixes();
const folder = process.env.CLONES;
const repositories = [...new Set(fixes.map(({ repo }) => repo))];
if (folder === undefined) {
  console.log(`Not run. Set CLONES to a folder with clones of: ${repositories.join(", ")}.`);
  process.exit(0);
}
const missing = repositories.filter((repo) => !gitDirOf(folder, repo));
if (missing.length > 0) {
  console.error(`${folder} has no clone of: ${missing.join(", ")}.`);
  process.exit(2);
}

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "real-bugs-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));
const [alone, tree] = [path.join(scratch, "alone"), path.join(scratch, "tree")];
const checkOut = createCheckout(tree);

function outcomesOf({ commit, from, to }: Fix, lintAt: (revision: string) => Messages): Map<string, Outcome> {
  const before = lintAt(`${commit}^`);
  const hits = before.filter(({ ruleId, line }) => ruleId && line >= from && line <= to);
  const after = hits.length > 0 ? lintAt(commit) : [];
  const count = (messages: Messages, rule: string | null): number =>
    messages.filter(({ ruleId }) => ruleId === rule).length;
  const mended = hits.filter(({ ruleId }) => count(after, ruleId) < count(before, ruleId));
  return new Map(
    Object.entries(TOOLS).map(([tool, rules]) => {
      const isOwn = ({ ruleId }: Linter.LintMessage): boolean => ruleId !== null && ruleId in rules;
      return [tool, { isFound: mended.some(isOwn), reports: before.filter(isOwn).length }];
    }),
  );
}

const results = fixes.map((fix) => {
  const gitDir = gitDirOf(folder, fix.repo) ?? "";
  const untyped = outcomesOf(fix, (revision) =>
    lintWithAll(fileAt(gitDir, revision, fix.path), path.join(alone, fix.path), alone),
  );
  if (fix.decidable !== "types" && !isAboutPromises(fix)) return { fix, untyped, typed: untyped };
  const typed = outcomesOf(fix, (revision) => {
    checkOut(gitDir, revision);
    const file = path.join(tree, fix.path);
    return lintWithAll(fs.readFileSync(file, "utf8"), file, tree, programOf(file, tree));
  });
  return { fix, untyped, typed };
});

type Result = (typeof results)[number];

const findsAlone = (tool: string, { untyped }: Result): boolean => untyped.get(tool)?.isFound ?? false;
const finds = (tool: string, result: Result): boolean =>
  findsAlone(tool, result) || (result.typed.get(tool)?.isFound ?? false);

const aboutPromises = results.filter(({ fix }) => isAboutPromises(fix));
const peers = Object.keys(TOOLS).filter((tool) => tool !== OURS);

function rowOf(tools: readonly string[]): Record<string, number> {
  const count = (some: readonly Result[], test: typeof finds): number =>
    some.filter((result) => tools.some((tool) => test(tool, result))).length;
  const reports = aboutPromises.flatMap(({ typed }) => tools.map((tool) => typed.get(tool)?.reports ?? 0));
  return {
    [`found, of ${results.length}`]: count(results, finds),
    "without types": count(results, findsAlone),
    [`of ${aboutPromises.length} about promises`]: count(aboutPromises, finds),
    "reports in those files": reports.reduce((sum, one) => sum + one, 0),
  };
}

console.table({
  ...Object.fromEntries(Object.keys(TOOLS).map((tool) => [tool, rowOf([tool])])),
  "all the peers together": rowOf(peers),
});
for (const result of results.filter((one) => !finds(OURS, one))) {
  const others = peers.filter((peer) => finds(peer, result));
  if (others.length > 0) console.log(`Only ${others.join(" and ")}: ${result.fix.repo} ${result.fix.path}`);
}
console.log("The list of bugs is model-labelled, and `recommended` was tuned on it.");
reportTarget("Bugs found", results.filter((result) => finds(OURS, result)).length, { atLeast: 55 });
