import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const LIST = 'async (req, res) => { res.send(await require("node:fs/promises").readFile("rows")); }';
const REQUEST = ["no-unhandled-rejection/request"];

test.each([
  [`Object.assign(exports, { list: ${LIST} });`, REQUEST],
  [`Object.assign(other, { list: ${LIST} });`, []],
  [`exports.list = ${LIST}; for (const key in exports) exports[key] = guard(exports[key]);`, []],
  [`exports.list = ${LIST}; for (const key in other) other[key] = guard(other[key]);`, REQUEST],
])("a handler from %s", (source, findings) => {
  const main = 'require("express")().get("/", require("./rows.cjs").list);';
  expect(findingsIn({ "main.cjs": main, "rows.cjs": source })).toEqual(findings);
});
