import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const declaring = (declaration) => `try { ${declaration} run(); } catch (error) { undo(error); }`;
const PLAIN = declaring("function undo() {}");

test.each([
  ["a sloppy script", "main.cjs", PLAIN, false],
  ["a strict one", "main.cjs", `"use strict"; ${PLAIN}`, true],
  ["a module", "main.js", `export {}; ${PLAIN}`, true],
  ["a module by its name", "main.mjs", PLAIN, true],
  ["a sloppy script, if it is async", "main.cjs", declaring("async function undo() {}"), true],
])("a function of the try block, called from the handler in %s", (_, name, code, isReported) => {
  expect(findingsIn({ [name]: code })).toEqual(isReported ? ["no-unsafe-error-use/scope"] : []);
});
