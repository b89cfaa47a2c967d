// The respelled examples, and what the rules make of them.
import fs from "node:fs";
import path from "node:path";
import { treeOf } from "../../../rules/analysis/model/trees/tree.ts";
import { runRules } from "../../../src/cli/check/fast/run-rules.ts";
import { EXAMPLES } from "./examples.ts";
import { edited, nameOf, sourceOf } from "./source.ts";

const PARSED = EXAMPLES.map((example) => ({ example, source: sourceOf(example) })).filter(({ source }) => source);

/** For each example that a respelling applies to, one twin for each place in it. */
export function twinsBy({ respell, movesCode, language }) {
  return PARSED.map(({ example, source }) => {
    if (movesCode && source.hasComments) return [];
    return source.nodes.flatMap((node) => {
      const edits = node.parent && respell(node, source);
      if (!edits) return [];
      return { example, code: edited(example.code, edits), other: edits.other, language: language ?? example.language };
    });
  }).filter((twins) => twins.length > 0);
}

/** Gives the function that counts the reports of an example's rule, in a project in `folder`. */
export function reportCounter(folder) {
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  function reportsOn({ rule, rules, settings }, code, name) {
    const filename = path.join(folder, name);
    const tree = treeOf(filename, code);
    if (!tree) throw new SyntaxError(`Cannot parse: ${code}`);
    const reports = runRules(tree, { rules, settings }, filename, folder);
    return reports.filter(({ ruleId }) => ruleId === `exception-hygiene/${rule}`).length;
  }
  return (twin) => {
    const { example } = twin;
    if (!twin.other) return reportsOn(example, twin.code, nameOf(twin, "case"));
    // A report on the callee moves with it.
    const moved = nameOf(twin, "other");
    fs.writeFileSync(path.join(folder, moved), twin.other);
    const count = reportsOn(example, twin.code, nameOf(twin, "case")) + reportsOn(example, twin.other, moved);
    fs.rmSync(path.join(folder, moved));
    return count;
  };
}
