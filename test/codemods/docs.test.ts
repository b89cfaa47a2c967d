import fs from "node:fs";
import { expect, it } from "vitest";
import { expectThrow } from "../../codemods/expect-throw/codemod.ts";
import { ADVICE } from "../../codemods/common/reasons.ts";
import { body } from "./helpers.ts";

const read = (file) => fs.readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

it.each(["docs/codemods.md", "docs/expect-throw.md"])("each diff in %s is what the codemod does", (file) => {
  const diffs = Array.from(read(file).matchAll(/```diff\n(.*?)```/gs), ([, diff]) => diff);
  expect(diffs).not.toEqual([]);
  for (const diff of diffs) {
    const without = (sign) => diff.replace(new RegExp(`^[${sign}].*\n`, "gm"), "").replace(/^./gm, "");
    expect(
      body(
        without("+"),
        /expectThrow|assert\.rejects/.test(diff)
          ? { codemod: expectThrow, noRuntime: !diff.includes("expectThrow") }
          : { shorter: /^\+(const \w+ = \(|function )/m.test(diff) },
      ),
    ).toBe(without("-"));
  }
});

it("the manual lists every skip reason", () => {
  const [, table] = read("docs/codemods.md").split(/^## (?:Skip reasons|Limits)$/m);
  expect(Array.from(table.matchAll(/^\| `([a-z-]+)`/gm), ([, name]) => name)).toEqual(Object.keys(ADVICE));
});
