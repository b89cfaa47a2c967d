// How many bugs that maintainers really fixed are found by `check` with no flag, and by its peers with types.
// `CLONES` in the environment names a folder with a clone, with history, of each repository of round 3.
//
// A bug is found when a rule reports inside its lines before the fix, and reports less in that file after it.
// The list is model-labelled, by a reader who had not seen the rules, and no rule was tuned on it.
import fs from "node:fs";
import path from "node:path";
import type { ESLint, Linter } from "eslint";
import { CHECK, runLinter } from "./check/command.ts";
import { createCheckout, gitDirOf } from "./corpus/clones.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { lintWithPeers, PEERS, programsOf } from "./rounds/peers.ts";
import { readTable } from "./rounds/tables.ts";

type Messages = readonly Linter.LintMessage[];

const OURS = "exception-hygiene";
const fixes = readTable<"repo" | "commit" | "path" | "from" | "to" | "decidable">("round-3-fixes.tsv");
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

const tree = scratchFolder();
const checkOut = createCheckout(tree);

function lintWithAll(file: string): Messages {
  // A fix may remove or move its file.
  if (!fs.existsSync(file)) return [];
  const [ours] = JSON.parse(runLinter(tree, [...CHECK, file]).stdout) as ESLint.LintResult[];
  const text = fs.readFileSync(file, "utf8");
  const peers = [...programsOf([file], tree)].flatMap(([program]) => lintWithPeers(text, file, tree, program));
  return [...(ours?.messages ?? []), ...peers];
}

function toolOf(rule: string): string {
  return Object.entries(PEERS).find(([, rules]) => rule in rules)?.[0] ?? OURS;
}

const results = fixes.map((fix) => {
  const lintAt = (revision: string): Messages => {
    checkOut(gitDirOf(folder, fix.repo) ?? "", revision);
    return lintWithAll(path.join(tree, fix.path));
  };
  const before = lintAt(`${fix.commit}^`);
  const hits = before.flatMap(({ ruleId, line }) => (ruleId && line >= +fix.from && line <= +fix.to ? ruleId : []));
  const after = hits.length > 0 ? lintAt(fix.commit) : [];
  const count = (messages: Messages, rule: string): number => messages.filter(({ ruleId }) => ruleId === rule).length;
  return { fix, finders: hits.filter((rule) => count(after, rule) < count(before, rule)).map(toolOf) };
});

const shown = results.filter(({ fix }) => fix.decidable !== "no");

function rowOf(tools: readonly string[]): Record<string, number> {
  const count = (some: typeof results): number =>
    some.filter(({ finders }) => finders.some((tool) => tools.includes(tool))).length;
  return { [`of ${results.length} bugs`]: count(results), [`of ${shown.length} that code can show`]: count(shown) };
}

console.table({
  ...Object.fromEntries([OURS, ...Object.keys(PEERS)].map((tool) => [tool, rowOf([tool])])),
  "all the peers together": rowOf(Object.keys(PEERS)),
});
