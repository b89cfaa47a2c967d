import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

const GOES_ON = ["no-error-fallthrough/goesOn"];

test.each([
  ["if (!req.user) res.send(401); else res.send(200, rows);", []],
  ["if (req.user) { res.json(rows); } else { res.status(401).end(); }", []],
  ["if (!req.user) res.send(401);", GOES_ON],
  ["if (req.cached) { res.send(rows); return; } if (!req.user) res.send(401);", GOES_ON],
  ["if (!req.user) res.send(401); else if (req.banned) res.send(403);", [...GOES_ON, ...GOES_ON]],
])("`next()` after %s", (steps, findings) => {
  expect(findingsIn({ "main.js": `export function show(req, res, next) { ${steps} next(); }` })).toEqual(findings);
});
