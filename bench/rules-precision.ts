// How many recommended findings on the corpus are right, by the model-labelled samples in rules/precision-labels.json.
//
// right:    its maintainer would agree that an error is lost, or that a reason is owed.
// harmless: an error is dropped with no comment, but why is plain enough that its maintainer would not agree.
// wrong:    the error is not lost, or the reason is given.
//
// Each sample was drawn from the findings that no earlier one held, and labelled before the rules were tuned on it. So
// only a sample's figure as drawn is unbiased. `--draw <seed>` prints a new sample to label.
import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import plugin from "../src/index.ts";
import { reportTarget } from "./measure.ts";
import { corpusFiles, countBy, lint, ruleOf } from "./rules/lint.ts";
import { samples } from "./rules/precision-labels.json";

const SAMPLE_SIZE = 150;

type Labels = Readonly<Record<string, string | undefined>>;

function percentRight(labels: readonly string[]): number {
  return (100 * labels.filter((label) => label === "right").length) / labels.length;
}

function summary(labels: readonly string[]): string {
  const counts = Object.entries(countBy(labels, String)).map(([label, count]) => `${count} ${label}`);
  return `${percentRight(labels).toFixed(0)}% of ${labels.length} (${counts.join(", ")})`;
}

const { draw } = parseArgs({ options: { draw: { type: "string" } } }).values;
const labelled = Object.assign({}, ...samples.map(({ labels }) => labels)) as Labels;
const findings = corpusFiles().flatMap((file) =>
  lint(file, plugin.configs.recommended).map((item) => `${file.name}:${item.line}:${item.column} ${ruleOf(item)}`),
);

if (draw) {
  const rank = (finding: string): string => createHash("sha256").update(`${draw} ${finding}`).digest("hex");
  const unseen = findings.filter((finding) => !labelled[finding]).sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  console.log(unseen.slice(0, SAMPLE_SIZE).join("\n"));
} else {
  const labelsOf = (list: readonly string[]): string[] => list.flatMap((finding) => labelled[finding] ?? []);
  const asDrawn = samples.map(({ labels }) => labelsOf(Object.keys(labels)));
  for (const [index, labels] of asDrawn.entries()) console.log(`Sample ${index + 1}, as drawn: ${summary(labels)}`);
  console.log(`Today's ${findings.length} findings, where labelled: ${summary(labelsOf(findings))}`);
  for (const rule of Object.keys(plugin.rules)) {
    const labels = labelsOf(findings.filter((finding) => finding.endsWith(` ${rule}`)));
    if (labels.length > 0) console.log(`  ${rule}: ${summary(labels)}`);
  }
  reportTarget("Percent right in the last sample, as drawn", percentRight(asDrawn.at(-1) ?? []), { atLeast: 90 });
}
