import { createRequire } from "node:module";
import path from "node:path";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { formatGithub } from "../../src/cli/check/formats/github.ts";
import { formatSarif } from "../../src/cli/check/formats/sarif.ts";
import { formatStylish } from "../../src/cli/check/formats/stylish.ts";
import { failedResult } from "../../src/cli/check/results.ts";
import { CLEAN, EMPTY_CATCH, makeFolder, run } from "./support.ts";

const require = createRequire(import.meta.url);
const resultWith = (name, message) => failedResult(path.resolve(name), message);

describe("sarif", () => {
  const ajv = new Ajv({ schemaId: "id", format: "full", meta: false });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

  function validRun(files, folder = ".") {
    const log = JSON.parse(run(path.join(makeFolder(files), folder), "check", "--format", "sarif").stdout);
    validate(log);
    expect(validate.errors).toBeNull();
    expect(validate({ ...log, runs: [{ ...log.runs[0], tool: {} }] })).toBe(false);
    return log.runs[0];
  }

  it("is valid for clean code", () => {
    expect(validRun({ "a.js": CLEAN })).toMatchObject({ results: [], invocations: [{ executionSuccessful: true }] });
  });

  it("gives each finding its rule and a URI from the repository's root", () => {
    const { results, tool } = validRun({ ".git/HEAD": "", "p/é #1/[id].js": `throw "a";\n${EMPTY_CATCH}` }, "p");
    expect(results.map(({ ruleId }) => ruleId.split("/")[1])).toEqual(["no-untyped-throw", "no-empty-catch"]);
    for (const { ruleId, ruleIndex } of results) {
      expect(tool.driver.rules[ruleIndex]).toEqual({ id: ruleId, shortDescription: { text: expect.any(String) } });
    }
    expect(results[1].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "p/%C3%A9%20%231/%5Bid%5D.js" },
      region: { startLine: 2 },
    });
  });

  it("tells a file that failed from a finding", () => {
    const { results, invocations } = validRun({ "a.js": "(", "b.ts": "\n)" });
    expect(results).toEqual([]);
    expect(invocations[0].executionSuccessful).toBe(false);
    expect(invocations[0].toolExecutionNotifications).toHaveLength(2);
  });

  it("does not let code become a link", () => {
    const [{ invocations }] = JSON.parse(formatSarif([resultWith("a.js", "handlers[0](error)")])).runs;
    expect(invocations[0].toolExecutionNotifications[0].message.text).toBe("handlers\\[0\\](error)");
  });
});

describe("github", () => {
  it("annotates a finding, with a path from the repository's root", () => {
    const root = makeFolder({ ".git/HEAD": "", "p/a.js": EMPTY_CATCH });
    const { status, stdout } = run(path.join(root, "p"), "check", "--format", "github");
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^::error file=p\/a\.js,line=1,endLine=1,col=\d+,endColumn=\d+,title=exception-hygiene\/no-empty-catch::.+\n$/,
    );
  });

  it("keeps names and messages from becoming commands", () => {
    expect(formatGithub([resultWith("a,b:c%\n.js", "100%\r\n::stop-commands::x")])).toBe(
      "::error file=a%2Cb%3Ac%25%0A.js,line=1,col=1,title=exception-hygiene::100%25%0D%0A::stop-commands::x\n",
    );
  });
});

it("keeps control characters out of the stylish format", async () => {
  const output = await formatStylish([resultWith("a\n.js", "clear \x1b[2J")]);
  expect(output).toContain("a\\x0a.js");
  expect(output).toContain("clear \\x1b[2J");
});
