// How many findings of `recommended` a maintainer would act on, in repositories whose findings no rule was tuned on.
// `CLONES` in the environment names a folder with a clone of each. `--draw` prints the sample, for labelling.
//
// The labels in rules/precision-labels.tsv are model-labelled:
// defect:  someone can be hurt, and the scenario can be stated.
// improve: no concrete harm, but most maintainers would take the fix.
// noise:   true to the letter, and they would change nothing.
// wrong:   the message is false.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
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
const SEED = "precision";
const USEFUL = ["defect", "improve"];

interface Finding {
  /** Its repository, path, line, column and rule, apart by tabs. */
  readonly key: string;
  readonly rule: string;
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
        rule: ruleOf(item),
        message: item.message,
      })),
  );
}

function readLabels(): Map<string, string | undefined> {
  const rows = fs.readFileSync(new URL("rules/precision-labels.tsv", import.meta.url), "utf8").split("\n");
  return new Map(rows.map((row) => row.split("\t")).map((cells) => [cells.slice(0, 5).join("\t"), cells[5]]));
}

function report(sample: readonly Finding[]): void {
  const labels = readLabels();
  // A finding that is new since the labelling counts against the rules.
  const labelOf = ({ key }: Finding): string => labels.get(key) ?? "unlabelled";
  for (const rule of Object.keys(countBy(sample, (finding) => finding.rule))) {
    console.log(
      rule,
      countBy(
        sample.filter((finding) => finding.rule === rule),
        labelOf,
      ),
    );
  }
  console.log("All", countBy(sample, labelOf));
  const useful = sample.filter((finding) => USEFUL.includes(labelOf(finding)));
  reportTarget("Percent useful", (100 * useful.length) / sample.length, { atLeast: 75 });
}

const clones = process.env.CLONES;
if (clones === undefined) {
  console.log(`Not run. Set CLONES to a folder with clones of: ${Object.keys(COMMITS).join(", ")}.`);
} else {
  const findings = Object.entries(COMMITS).flatMap(([repo, commit]) => findingsIn(clones, repo, commit));
  const rank = ({ key }: Finding): string => createHash("sha256").update(`${SEED} ${key}`).digest("hex");
  const sample = findings.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, SAMPLE_SIZE);
  console.error(`${sample.length} of ${findings.length} findings`);
  if (process.argv.includes("--draw")) for (const { key, message } of sample) console.log(`${key}\t${message}`);
  else report(sample);
}
