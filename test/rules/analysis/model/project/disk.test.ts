import path from "node:path";
import { expect, it } from "vitest";
import { holdRun } from "../../../../../rules/analysis/model/freshness/run.ts";
import { limitTexts, readText } from "../../../../../rules/analysis/model/project/disk.ts";
import { makeFolder, writeFiles } from "../../../../cli/support.ts";

it("holds the texts of a run until there are many", () => {
  const large = Array.from({ length: 8 }, (_, index) => `${index}.js`);
  const root = makeFolder({ "a.js": "old", ...Object.fromEntries(large.map((name) => [name, " ".repeat(4_000_000)])) });
  const file = path.join(root, "a.js");
  holdRun(file);
  readText(file);
  writeFiles(root, { "a.js": "new" });
  const seen = large.map((name) => {
    readText(path.join(root, name));
    limitTexts();
    return readText(file);
  });
  expect(seen).toEqual([...Array(7).fill("old"), "new"]);
});
