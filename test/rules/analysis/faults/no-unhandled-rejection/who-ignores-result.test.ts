import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

test.each([
  ["app.get('/', chain);", 1],
  ["app.get('/', ...chain);", 1],
  ["app.get('/', chain.map(guard));", 0],
  ["app.get('/', series(...chain));", 0],
  ["const outer = [chain, inner], inner = [outer];", 0],
])("a named list of handlers in %s", (use, count) => {
  const main = `import express from "express"; const app = express();
    const chain = [check, async (req, res) => { res.send(await fetch(url)); }]; ${use}`;
  expect(findingsIn({ "main.js": main })).toEqual(Array(count).fill("no-unhandled-rejection/request"));
});
