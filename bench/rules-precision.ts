// How many findings a maintainer would act on, by the samples in rounds/. Each was labelled before any rule was
// changed for it. docs/benchmarks.md has the method and the labels' meanings.
//
// `--draw <round>` prints a sample of today's findings, or with `--peers` of theirs. It needs `CLONES`, a folder with a
// clone of each repository of that round. The round `checked` is of that preset.
import { parseArgs } from "node:util";
import { createCheckout, gitDirOf } from "./corpus/clones.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";
import { draw, ourFindings, peersFindings } from "./rounds/findings.ts";
import { readTable } from "./rounds/tables.ts";
import { countBy } from "./rules/lint.ts";

const PER_REPOSITORY = { ours: 20, peers: 15 };

/** Prints a sample's labels by rule, and gives the percent that are useful and wrong. */
function summarise(name: string): { useful: number; wrong: number } {
  const rows = readTable<"rule" | "label">(`${name}.tsv`);
  const percent = (...labels: string[]): number =>
    (100 * rows.filter(({ label }) => labels.includes(label)).length) / rows.length;
  const labelsOf = (rule: string): Record<string, number> =>
    countBy(
      rows.filter((row) => row.rule === rule),
      ({ label }) => label,
    );
  const [useful, wrong] = [percent("defect", "improve"), percent("wrong")];
  console.log(`${name}: ${useful.toFixed(1)}% of ${rows.length} useful, ${wrong.toFixed(1)}% wrong`);
  console.table(
    Object.fromEntries(Object.keys(countBy(rows, ({ rule }) => rule)).map((rule) => [rule, labelsOf(rule)])),
  );
  return { useful, wrong };
}

function printSample(round: string, whose: keyof typeof PER_REPOSITORY): void {
  const repositories = readTable<"round" | "repo" | "commit">("repositories.tsv").filter((row) => row.round === round);
  if (repositories.length === 0) throw new Error(`rounds/repositories.tsv has no round ${round}.`);
  for (const { repo, commit } of repositories) {
    const gitDir = gitDirOf(process.env.CLONES ?? "", repo);
    if (!gitDir) throw new Error(`Set CLONES to a folder with a clone of ${repo}.`);
    const tree = scratchFolder();
    createCheckout(tree)(gitDir, commit);
    const flags = round === "checked" ? ["--preset", "checked", "--types"] : [];
    const findings = whose === "ours" ? ourFindings(repo, tree, flags) : peersFindings(repo, tree);
    console.error(`${repo}: ${findings.length} findings`);
    for (const { key, message } of draw(findings, `round-${round}`, PER_REPOSITORY[whose]))
      console.log(`${key}\t${message}`);
  }
}

const { values } = parseArgs({ options: { draw: { type: "string" }, peers: { type: "boolean" } } });
if (values.draw === undefined) {
  for (const name of ["round-1", "round-2", "round-checked", "round-3-peers"]) summarise(name);
  const { useful, wrong } = summarise("round-3");
  reportTarget("Percent useful in round 3", useful, { atLeast: 75 });
  reportTarget("Percent wrong", wrong, { atMost: 5 });
} else printSample(values.draw, values.peers ? "peers" : "ours");
