import fc from "fast-check";
import { expect, it } from "vitest";
import { filterOf, mayHold } from "../../rules/analysis/model/project/word-filter.ts";

it("never denies a word that the text holds", () => {
  const text = fc.string({ unit: "binary", maxLength: 40 });
  const property = fc.property(text, text, text, (before, word, after) =>
    mayHold(filterOf(before + word + after), word),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("denies most words that it lacks", () => {
  const filter = filterOf(Array.from({ length: 200 }, (_, index) => `loadUser${index}();`).join("\n"));
  const passed = Array.from({ length: 200 }, (_, index) => `saveOrder${index}`).filter((word) => mayHold(filter, word));
  expect(passed.length).toBeLessThan(10);
});
