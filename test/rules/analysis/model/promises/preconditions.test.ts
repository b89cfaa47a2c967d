import { expect, test } from "vitest";
import { tierOf } from "../../../plain-project.ts";

const THROWS = "throw new Error('Refused');";
const HANDLED = "try { await rows.put(id); } catch (error) { report(error); }";

test.each([
  [`if (typeof id !== "string") ${THROWS}`, "strict"],
  [`if (!id) return; if (!Array.isArray(id)) ${THROWS}`, "strict"],
  [`if (!this.isOpen) ${THROWS} ${HANDLED}`, "strict"],
  [`if (id > limit) ${THROWS}`, "recommended"],
  [`const row = cache[id]; if (typeof row !== "string") ${THROWS}`, "recommended"],
  [`if (typeof id === "string") { if (cache[id]) ${THROWS} }`, "recommended"],
  [`if (typeof id !== "string") ${THROWS} await fetch(id);`, "recommended"],
  [`if (!this.isOpen) ${THROWS}`, "recommended"],
  [`if (!this.holds(id)) ${THROWS} ${HANDLED}`, "recommended"],
])("a dropped call of `%s` is for %s", (body, tier) => {
  const code = `import "node:fs"; export class Store { async keep(id) { ${body} } async run() { this.keep(name); } }`;
  expect(tierOf({ "main.js": code })).toBe(tier);
});
