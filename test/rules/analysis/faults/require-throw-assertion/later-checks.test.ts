import { cases, leftToStrict } from "../../../harness.ts";

const rule = "require-throw-assertion";
const inTest = (steps) => `it("refuses", async () => { ${steps} });`;
const REFUSED = "try { await pay(); } «catch (e)» { expect(e.code).toBe(402); }";

leftToStrict(rule, "the test goes on to check what is left", [inTest(`${REFUSED} expect(paid).toBe(0);`)]);

cases(
  rule,
  "it checks only before, or under another handler",
  [`expect(paid).toBe(0); ${REFUSED}`, `${REFUSED} ${REFUSED}`].map(inTest),
  { options: { report: "harmful" } },
);

cases(
  rule,
  "a success is noted for later",
  [
    "let isPaid = false; try { await pay(); isPaid = true; } catch (e) { expect(e.code).toBe(402); } check(isPaid);",
    "let isPaid = false; try { isPaid = true; await pay(); } «catch (e)» { expect(e.code).toBe(402); } check(isPaid);",
  ].map(inTest),
);
