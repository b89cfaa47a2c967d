// Shows that wrap-callbacks hides no finding and adds none. Needs `npm run build`.
import plugin from "../src/index.ts";
import { wrapCallbacks } from "./codemod/command.ts";
import { copySources } from "./corpus/packages.ts";
import { scratchFolder } from "./corpus/scratch.ts";
import { reportTarget } from "./measure.ts";
import { corpusFiles, lint, ruleOf, type SourceFile } from "./rules/lint.ts";

function rewrittenCorpus(): SourceFile[] {
  const root = scratchFolder();
  copySources(root);
  console.log("Codemod:", wrapCallbacks(root, "--no-typecheck").summary);
  return corpusFiles(root);
}

const originals = new Map(corpusFiles().map((file) => [file.name, file]));
const changed = rewrittenCorpus().filter(({ name, text }) => originals.get(name)?.text !== text);
if (changed.length === 0) throw new Error("The codemod changed nothing, so there is nothing to compare.");

for (const preset of ["recommended", "strict"] as const) {
  let findings = 0;
  let differing = 0;
  for (const file of changed) {
    const [before = [], after = []] = [originals.get(file.name) ?? file, file].map((version) =>
      lint(version, plugin.configs[preset]),
    );
    findings += before.length;
    // Lines move, but a rewrite keeps the order of the code, so the two lists have to be the same.
    const [was, is] = [before, after].map((messages) =>
      messages.map((item) => `${ruleOf(item)}/${item.messageId}`).join(),
    );
    if (was === is) continue;
    differing += 1;
    const [listBefore, listAfter] = [before, after].map((messages) =>
      messages.map((item) => `${item.line} ${ruleOf(item)}`).join(", "),
    );
    console.log(`${file.name}\n  before: ${listBefore}\n  after:  ${listAfter}`);
  }
  console.log(`${preset}: ${findings} findings in ${changed.length} rewritten files`);
  reportTarget(`Files whose ${preset} findings differ`, differing, { atMost: 0 });
}
