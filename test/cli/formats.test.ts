import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import Ajv from "ajv";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { formatGithub } from "../../src/cli/check/formats/github.ts";
import { formatPretty } from "../../src/cli/check/formats/pretty.ts";
import { formatSarif } from "../../src/cli/check/formats/sarif.ts";
import { formatStylish } from "../../src/cli/check/formats/stylish.ts";
import { FORMATS } from "../../src/cli/check/options.ts";
import { failedResult } from "../../src/cli/check/results.ts";
import plugin from "../../src/index.ts";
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
      expect(tool.driver.rules[ruleIndex]).toMatchObject({
        id: ruleId,
        shortDescription: { text: expect.any(String) },
      });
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

  it("has every rule's page as its help", () => {
    const ids = Object.keys(plugin.rules).map((name) => `exception-hygiene/${name}`);
    const messages = ids.map((ruleId) => ({ ruleId, message: "", severity: 2, line: 1, column: 1 }));
    const { rules } = JSON.parse(formatSarif([{ filePath: path.resolve("a.js"), messages }])).runs[0].tool.driver;
    expect(rules).toHaveLength(ids.length);
    // A rule's own URL leads into this machine's node_modules.
    expect(JSON.stringify(rules)).not.toContain("file://");
    for (const { fullDescription, help } of rules) {
      expect(fullDescription.text).toMatch(/^[^#\n]{20,1024}$/);
      expect(help.text).toContain("## Wrong");
      expect(help.markdown).not.toMatch(/<!--|\.md[#)]/);
    }
  });

  it("does not let code become a link or a placeholder", () => {
    const [{ invocations }] = JSON.parse(formatSarif([resultWith("a.js", "handlers[0](error) {0}")])).runs;
    expect(invocations[0].toolExecutionNotifications[0].message.text).toBe("handlers\\[0\\](error) {{0}}");
  });
});

describe("github", () => {
  it("annotates a finding, with a path from the repository's root", () => {
    const root = makeFolder({ ".git/HEAD": "", "p/a.js": EMPTY_CATCH });
    const { status, stdout } = run(path.join(root, "p"), "check", "--format", "github");
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^::error file=p\/a\.js,line=1,endLine=1,col=\d+,endColumn=\d+,title=exception-hygiene\/no-empty-catch::p\/a\.js:1:\d+: .+\n$/,
    );
  });

  it("keeps names and messages from becoming commands", () => {
    expect(formatGithub([resultWith("a,b:c%\n.js", "100%\r\n::stop-commands::x")])).toBe(
      "::error file=a%2Cb%3Ac%25%0A.js,line=1,col=1,title=exception-hygiene::a,b:c%25\\x0a.js:1:1: 100%25\\x0d\\x0a::stop-commands::x\n",
    );
  });
});

it("keeps control characters out of the stylish format", async () => {
  const output = await formatStylish([resultWith("a\n.js", "clear \x1b[2J")]);
  expect(output).toContain("a\\x0a.js");
  expect(output).toContain("clear \\x1b[2J");
});

const THROW = 'throw "a";\n';

describe("gitlab", () => {
  const issuesIn = (files) =>
    JSON.parse(run(path.join(makeFolder({ ".git/HEAD": "", ...files }), "p"), "check", "--format", "gitlab").stdout);

  it("gives each finding a fingerprint of its own, which lines above do not change", () => {
    const issues = issuesIn({ "p/a.js": THROW + THROW, "p/b.js": "(" });
    expect(issues).toMatchObject([
      { check_name: "exception-hygiene/no-untyped-throw", severity: "major", location: { path: "p/a.js" } },
      { description: expect.stringMatching(/\w/), location: { lines: { begin: 2 } } },
      { check_name: "exception-hygiene", severity: "critical", location: { path: "p/b.js" } },
    ]);
    const fingerprints = issues.map(({ fingerprint }) => fingerprint);
    expect(new Set(fingerprints).size).toBe(3);
    const moved = issuesIn({ "p/a.js": `throw "new";\n  ${THROW}${THROW}` });
    expect(moved.slice(1).map(({ fingerprint }) => fingerprint)).toEqual(fingerprints.slice(0, 2));
  });

  it("is an empty list for clean code", () => expect(issuesIn({ "p/a.js": CLEAN })).toEqual([]));
});

describe("pretty", () => {
  function shown(source, message, colors = "0") {
    vi.stubEnv("FORCE_COLOR", colors);
    onTestFinished(() => vi.unstubAllEnvs());
    const messages = [{ ruleId: "exception-hygiene/a-rule", message: "Lost.", severity: 1, ...message }];
    return formatPretty([{ filePath: path.resolve("a.js"), source, messages }]);
  }

  it("underlines the range, past a byte-order mark, tabs and wide characters", async () => {
    const output = await shown("\uFEFFone\r\n\t日本(lost);\r\n", { line: 2, column: 5, endLine: 2, endColumn: 9 });
    expect(output.split("\n").slice(0, 6)).toEqual([
      "a.js:2:5 warning a-rule",
      "  Lost.",
      "  1 │ one",
      "  2 │   日本(lost);",
      "    │        ^^^^",
      "",
    ]);
  });

  it("shows only a part of a long line or range", async () => {
    const source = `${"a".repeat(5000)}lost${"z".repeat(5000)}\n`.repeat(50);
    const lines = (await shown(source, { line: 1, column: 5001, endLine: 50, endColumn: 1 })).split("\n");
    expect(lines[3].indexOf("^")).toBe(lines[2].indexOf("lost"));
    expect(lines.join("").length).toBeLessThan(1500);
  });

  it("has colours where they are asked for", async () => {
    expect(await shown("lost", { line: 1, column: 1 }, "1")).toContain("\x1b[33mwarning");
  });

  it("counts the findings by rule, and the files", () => {
    const root = makeFolder({ "a.js": THROW + THROW, "b.js": CLEAN, "c.js": "(" });
    const { status, stdout } = run(root, "check", "--format", "pretty");
    expect(status).toBe(2);
    expect(stdout).toMatch(
      / 2 {2}no-untyped-throw\n.*Checked 2 files: 2 errors and 0 warnings\..* 1 file failed\.\n$/s,
    );
    expect(run(root, "check", "b.js", "--format", "pretty").stdout).toBe("No findings in 1 file.\n");
  });
});

it.each(["github", "gitlab", "sarif"])("%s names the file that a symlink leads to", (format) => {
  const root = makeFolder({ "real/a.js": THROW });
  fs.symlinkSync("real", path.join(root, "link"));
  expect(run(root, "check", "link", "--format", format).stdout).toContain("real/a.js");
});

it.each(FORMATS)("no control character of a file or its name comes out of %s", (format) => {
  const odd = "\x1b[2J\x07\x7f\x9b\u202e";
  const root = makeFolder({
    [`a${odd}.js`]: `/* eslint "exception-hygiene/x\\u001b": 2 */\nthrow "${odd}"; // ${odd}\n`,
    [`b${odd}.js`]: `let ${odd}`,
  });
  const { stdout, stderr } = run(root, "check", "--format", format);
  expect(stdout).toContain("no-untyped-throw");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});
