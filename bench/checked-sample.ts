// How many of a seeded sample of the checked preset's findings name an error that can really escape.
// A finding is right if some arguments, state or reply from outside make one of its errors leave the function. An
// argument of the wrong type counts where the function checks for it. A broken internal invariant does not count.
// With a seed as its argument, it prints that seed's sample, to be labelled.
import { createHash } from "node:crypto";
import path from "node:path";
import exceptionHygiene from "eslint-plugin-exception-hygiene";
import sample from "./checked/sample.json" with { type: "json" };
import { copyProject, lintTyped, TYPED_PACKAGES } from "./checked/projects.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";

const SIZE = 60;

interface Finding {
  readonly location: string;
  readonly kind: string;
  readonly message: string;
  /** The message and its fix, which between them name every error. */
  readonly errors: string;
}

async function findingsIn(root: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const name of TYPED_PACKAGES) {
    for (const { filePath, messages } of await lintTyped(copyProject(name, root), [exceptionHygiene.configs.checked])) {
      const file = path.relative(root, filePath).replaceAll(path.sep, "/");
      for (const { line, messageId = "", message, fix } of messages)
        findings.push({
          location: `${file}:${line}`,
          kind: messageId,
          message,
          errors: `${message} ${fix?.text ?? ""}`,
        });
    }
  }
  return findings;
}

/** Ranking by a hash keeps the rest of a sample in place when one finding comes or goes. */
function draw(findings: readonly Finding[], seed: string): Finding[] {
  const rank = ({ location, kind }: Finding): string =>
    createHash("sha256").update(`${seed} ${location} ${kind}`).digest("hex");
  return findings.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, SIZE);
}

function reportPrecision(findings: readonly Finding[]): void {
  const labels = draw(findings, sample.seed).map(({ location, kind, errors }) => {
    const label = sample.labels.find((one) => one.location === location && one.kind === kind);
    if (!label || !errors.includes(label.error)) {
      throw new Error(`The finding at ${location} has no label. Draw and label a fresh sample.`);
    }
    return label;
  });
  const right = labels.filter(({ escapes }) => escapes).length;
  console.log(
    `${right} of ${SIZE} model-labelled findings, drawn from ${findings.length}, name an error that can escape.`,
  );
  reportTarget("Percent right", (100 * right) / SIZE, { atLeast: 90 });
}

const findings = await findingsIn(scratchFolder());
const [seed] = process.argv.slice(2);
if (seed === undefined) reportPrecision(findings);
else console.log(JSON.stringify(draw(findings, seed), undefined, 2));
