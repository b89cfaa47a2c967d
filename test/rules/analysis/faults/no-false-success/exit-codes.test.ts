import { expect, test } from "vitest";
import { findingsIn } from "../../../plain-project.ts";

test.each([
  ["process.exitCode = 1;", []],
  ["if (late) process.exitCode = 1;", ["no-false-success/endsWithZero"]],
  ["process.exitCode = 0;", ["no-false-success/endsWithZero"]],
])("an action that only logs, after %s", (start, findings) => {
  const main = `import * as core from "@actions/core"; ${start}
    async function run() { try { await publish(); process.exitCode = 0; } catch (error) { core.error(error); } }
    run();`;
  expect(findingsIn({ "main.js": main })).toEqual(findings);
});
