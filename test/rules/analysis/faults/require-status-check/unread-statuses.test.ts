import { expect, test } from "vitest";
import { tierOf } from "../../../plain-project.ts";

test.each([
  ["import.meta.url", "strict"],
  ["import.meta.env.VITE_API_URL", "recommended"],
  ["origin", "recommended"],
])("a body from an address that is relative to %s is for %s", (base, tier) => {
  const code = `export async function load(name) { const res = await fetch(new URL(name, ${base})); return res.text(); }`;
  expect(tierOf({ "main.js": code })).toBe(tier);
});
