import { expect, test } from "vitest";
import { SHAPES } from "../../rules/analysis/reporting/shapes.ts";
import plugin from "../../src/index.ts";
import { lint } from "./harness.ts";

const ruleNames = Object.keys(plugin.configs.recommended.rules).map((id) => id.split("/")[1]);

test("the table has the rules of recommended", () => {
  expect(Object.keys(SHAPES).sort()).toEqual(ruleNames.toSorted());
});

test.each(ruleNames)("each shape of %s has one tier", (name) => {
  const { messages } = plugin.rules[name].meta;
  // A finding says what is wrong and then what to do. A suggestion is one sentence.
  const shapes = Object.keys(messages).filter((id) => /\. [A-Z]/.test(messages[id]));
  expect(Object.values(SHAPES[name]).flat().sort()).toEqual(shapes.sort());
});

test("a shape for strict is held back", () => {
  const code = "export const p = new Promise((resolve, reject) => load((e) => { if (e) reject(e); resolve(); }));";
  const shapesIn = (preset) => lint(code, plugin.configs[preset]).map(({ messageId }) => messageId);
  expect([shapesIn("recommended"), shapesIn("strict")]).toEqual([[], ["resolves"]]);
});
