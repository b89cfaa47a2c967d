import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

test.each([
  ["cy.get('table').find('tr')", []],
  ["client.get('/rows')", ["no-unhandled-rejection/assertion"]],
])("a test that never names `cy`, whose helper gives %s", (result, findings) => {
  const files = {
    "rows.spec.js": `import { rows } from "./page.js";
      it("lists", () => { rows().then((found) => { expect(found).to.have.length(3); }); });`,
    "page.js": `export const rows = () => ${result};`,
  };
  expect(findingsIn(files)).toEqual(findings);
});
