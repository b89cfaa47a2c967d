// Says each example in other words, and expects the same verdict. A run takes one twin of each example for each
// respelling. `RESPELL=<number>` picks others, and `RESPELL=all` takes them all.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { EXAMPLES } from "./examples.ts";
import { isListed, MISSES, OTHER_MEANINGS } from "./exceptions.ts";
import { RESPELLINGS } from "./respellings.ts";
import { reportCounter, twinsBy } from "./variants.ts";

const SEED = process.env.RESPELL ?? "1";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "respelling-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));
const count = reportCounter(folder);

/** The choice rests on the example alone, so that a new example leaves that of the others as it is. */
function drawn(twins) {
  if (SEED === "all" || twins.length === 0) return twins;
  const digest = createHash("sha256").update(`${SEED} ${twins[0].example.code}`).digest();
  return [twins[digest.readUInt32BE() % twins.length]];
}

/** A twin in TypeScript is set against its example in TypeScript, where the compiler is left some mistakes. */
const differs = (twin) =>
  count(twin) !== count({ example: twin.example, code: twin.example.code, language: twin.language });

test("the examples are reported as often as their tests say", () => {
  const marked = EXAMPLES.filter(({ marks }) => marks !== undefined);
  const wrong = marked.filter((example) => count({ ...example, example }) !== example.marks);
  expect(marked.length).toBeGreaterThan(2000);
  expect(wrong.map(({ rule, code }) => `${rule}: ${code}`)).toEqual([]);
});

describe.each(Object.keys(RESPELLINGS))("%s", (name) => {
  const groups = twinsBy(RESPELLINGS[name]);
  const exceptions = [...OTHER_MEANINGS, ...MISSES].filter(([respelling]) => respelling === name);

  test("keeps the verdict", () => {
    const isExcepted = (twin) => exceptions.some((entry) => isListed(entry, name, twin));
    const twins = groups.flatMap((group) => drawn(group.filter((twin) => !isExcepted(twin))));
    expect(twins.length).toBeGreaterThan(0);
    expect(twins.filter(differs).map(({ example, code }) => `${example.rule}: ${code}`)).toEqual([]);
  });

  test.for(exceptions)("still changes it in %s, %s, %s", (entry) => {
    expect(groups.flat().some((twin) => isListed(entry, name, twin) && differs(twin))).toBe(true);
  });
});
