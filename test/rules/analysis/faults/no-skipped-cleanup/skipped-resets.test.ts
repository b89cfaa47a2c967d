import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const MADE = "api.token().then((token) => { pending = undefined; return token; })";
const FORGETS = "catch(() => { pending = undefined; });";

test.each([
  [`pending = ${MADE}; pending.${FORGETS}`, []],
  [`pending = ${MADE}; other.${FORGETS}`, ["no-skipped-cleanup/cached"]],
  [`pending = ${MADE}; pending.catch(report);`, ["no-skipped-cleanup/cached"]],
])("a promise that is kept by %s", (steps, findings) => {
  const main = `let pending; export function refresh(api) { if (!pending) { ${steps} } return pending; }`;
  expect(findingsIn({ "main.js": main })).toEqual(findings);
});
