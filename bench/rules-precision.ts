// How many findings of `recommended` a maintainer would act on, by a sample that was labelled before any rule was
// changed for it. With `CLONES`, a folder with a clone of each repository, it also says which are still reported, and
// `--draw <seed>` prints a new sample. The labelled one has the seed "precision".
//
// The labels in rules/precision-labels.tsv are model-labelled:
// defect:  someone can be hurt, and the scenario can be stated.
// improve: no concrete harm, but most maintainers would take the fix.
// noise:   true to the letter, and they would change nothing.
// wrong:   the message is false.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import type { ESLint } from "eslint";
import { CHECK, runLinter } from "./check/command.ts";
import { createCheckout, gitDirOf } from "./corpus/clones.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";
import { countBy, ruleOf } from "./rules/lint.ts";

const COMMITS = {
  "Unleash/unleash": "ceeb5a9ca6d0beb0cabf041d6a27ffd2d6501859",
  "nodejs/undici": "7eb7c8ec8f23acd9c3da93a286162f8c1dc68326",
  "vitest-dev/vitest": "c3ba16b35847d27fb9f01f38cdcb047c77e121f8",
  "pnpm/pnpm": "36e5ae6ac8d03743442f083680fa3015e4a774b3",
};
const SAMPLE_SIZE = 150;
const USEFUL = ["defect", "improve"];

interface Finding {
  /** Its repository, path, line, column and rule, apart by tabs. */
  readonly key: string;
  readonly message: string;
}

function findingsIn(clones: string, repo: string, commit: string): Finding[] {
  const gitDir = gitDirOf(clones, repo);
  if (!gitDir) throw new Error(`${clones} has no clone of ${repo}.`);
  const tree = fs.realpathSync(scratchFolder());
  createCheckout(tree)(gitDir, commit);
  const results = JSON.parse(runLinter(tree, CHECK).stdout) as ESLint.LintResult[];
  return results.flatMap(({ filePath, messages }) =>
    // Some fixtures do not parse on purpose, and that is no rule's finding.
    messages
      .filter(({ ruleId }) => ruleId !== null)
      .map((item) => ({
        key: [repo, path.relative(tree, filePath), item.line, item.column, ruleOf(item)].join("\t"),
        message: item.message,
      })),
  );
}

const LABELS = fs
  .readFileSync(new URL("rules/precision-labels.tsv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split("\t"))
  .map((cells) => ({ key: cells.slice(0, 5).join("\t"), rule: cells[4] ?? "", label: cells[5] ?? "" }));

/** Prints the labels by rule, and gives the percent that are useful. */
function summarise(title: string, rows: typeof LABELS): number {
  console.log(
    title,
    countBy(rows, ({ label }) => label),
  );
  for (const rule of Object.keys(countBy(rows, (row) => row.rule)))
    console.log(
      `  ${rule}`,
      countBy(
        rows.filter((row) => row.rule === rule),
        ({ label }) => label,
      ),
    );
  return (100 * rows.filter(({ label }) => USEFUL.includes(label)).length) / rows.length;
}

const { values } = parseArgs({ options: { draw: { type: "string" } } });
const clones = process.env.CLONES;
const findings = clones ? Object.entries(COMMITS).flatMap(([repo, commit]) => findingsIn(clones, repo, commit)) : [];

if (values.draw === undefined) {
  reportTarget("Percent useful", summarise("The sample", LABELS), { atLeast: 75 });
  const today = new Set(findings.map(({ key }) => key));
  const kept = LABELS.filter(({ key }) => today.has(key));
  if (clones) console.log(`Percent useful: ${summarise(`Still reported, of ${today.size} findings`, kept).toFixed(1)}`);
} else {
  const rank = ({ key }: Finding): string => createHash("sha256").update(`${values.draw} ${key}`).digest("hex");
  const sample = findings.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, SAMPLE_SIZE);
  for (const { key, message } of sample) console.log(`${key}\t${message}`);
}
if (!clones) console.log(`To lint them, set CLONES to a folder with clones of: ${Object.keys(COMMITS).join(", ")}.`);
