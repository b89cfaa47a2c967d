// How many recommended findings are right, by the model-labelled samples in rules/precision-labels.json.
//
// right:    its maintainer would agree that an error is lost, or that a reason is owed.
// harmless: an error is dropped with no comment, but why is plain enough that its maintainer would not agree.
// wrong:    the error is not lost, or the reason is given.
//
// The rules were tuned on `samples`, which hold most findings in the corpus. `overlapping` is drawn from the same
// findings, so it flatters them. `heldOut` is drawn from other packages, and is unbiased for as long as nobody tunes
// the rules on it. `--draw <seed>` prints a sample of the corpus, or with `--held-out` of those packages.
import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import plugin from "../src/index.ts";
import { CORPUS, HELD_OUT, PACKAGES, type CorpusPackage } from "./corpus/packages.ts";
import { reportTarget } from "./measure.ts";
import { corpusFiles, countBy, lint, ruleOf } from "./rules/lint.ts";
import { heldOut, overlapping, samples } from "./rules/precision-labels.json";

const SAMPLE_SIZE = 150;

type Labels = Readonly<Record<string, string | undefined>>;

function percentRight(labels: readonly string[]): number {
  return (100 * labels.filter((label) => label === "right").length) / labels.length;
}

function summary(labels: readonly string[]): string {
  const counts = Object.entries(countBy(labels, String)).map(([label, count]) => `${count} ${label}`);
  return `${percentRight(labels).toFixed(0)}% of ${labels.length} (${counts.join(", ")})`;
}

function findingsIn(packages: readonly CorpusPackage[]): string[] {
  return corpusFiles(CORPUS, packages).flatMap((file) =>
    lint(file, plugin.configs.recommended)
      // Some packages keep templates in `.js` files, and a parse error is no rule's finding.
      .filter(({ ruleId }) => ruleId !== null)
      .map((item) => `${file.name}:${item.line}:${item.column} ${ruleOf(item)}`),
  );
}

function drawn(findings: readonly string[], seed: string): string[] {
  const rank = (finding: string): string => createHash("sha256").update(`${seed} ${finding}`).digest("hex");
  return findings.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, SAMPLE_SIZE);
}

/** Draws a sample again from today's findings, prints its figures, and returns the percent that are right. */
function measure(title: string, packages: readonly CorpusPackage[], sample: { seed: string; labels: Labels }): number {
  const findings = findingsIn(packages);
  const today = drawn(findings, sample.seed);
  // A finding that is new since the labelling counts against the rules until it has a label.
  const labelsOf = (list: readonly string[]): string[] => list.map((finding) => sample.labels[finding] ?? "unlabelled");
  console.log(`${title}, from ${findings.length} findings: ${summary(labelsOf(today))}`);
  for (const rule of Object.keys(plugin.rules)) {
    const labels = labelsOf(today.filter((finding) => finding.endsWith(` ${rule}`)));
    if (labels.length > 0) console.log(`  ${rule}: ${summary(labels)}`);
  }
  for (const finding of today) if (!sample.labels[finding]) console.log(`  To label: ${finding}`);
  return percentRight(labelsOf(today));
}

const { values } = parseArgs({ options: { draw: { type: "string" }, "held-out": { type: "boolean" } } });

if (values.draw) {
  console.log(drawn(findingsIn(values["held-out"] ? HELD_OUT : PACKAGES), values.draw).join("\n"));
} else {
  for (const [index, { labels }] of samples.entries()) {
    console.log(`Tuning sample ${index + 1}, before the rules were tuned on it: ${summary(Object.values(labels))}`);
  }
  const labels = Object.assign({}, overlapping.labels, ...samples.map((sample) => sample.labels)) as Labels;
  measure("Corpus sample, which overlaps the tuning samples", PACKAGES, { seed: overlapping.seed, labels });
  reportTarget("Percent right in the held-out sample", measure("Held-out sample", HELD_OUT, heldOut), { atLeast: 90 });
}
