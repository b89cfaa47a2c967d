import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { dependencies, name } from "../../package.json";
import { check, EMPTY_CATCH, git, LOAD, makeFolder, timer } from "../cli/support.ts";
import { PLUGIN, Project } from "./project.ts";
import { parseAll, PRINT, PRINTED } from "./samples.ts";

const EVERY_RULE = fs.readFileSync(path.join(import.meta.dirname, "fixtures/every-rule.js"), "utf8");

/** Each dependency at the first version of its range. */
const LOWEST = Object.entries(dependencies).map(([dependency, range]) => {
  const [, alias = "", version] = /^(npm:.*@)?\D*([\d.]+)/.exec(range);
  return `${dependency}@${alias}${version}`;
});

/** One for each parser, and for each library that reads a user's files. */
const SOURCES = {
  ".eslintignore": "src/a.js\n",
  ".gitignore": "node_modules\nsrc/out\n",
  "exception-hygiene.json": '// Ours.\n{ "ignore": ["src/old*"] }',
  "src/a.js": EVERY_RULE,
  "src/a.ts": EVERY_RULE,
  "src/a.vue": `<script>${EMPTY_CATCH}</script>`,
  "src/flow.js": `// @flow\nlet a: ?string;\n${EMPTY_CATCH}`,
  "src/old.js": EMPTY_CATCH,
  "src/out/a.js": EMPTY_CATCH,
  // Only oxc parses this, so it shows that the fast pass runs.
  "src/source.mjs": `import source a from "./a.wasm";\n${EMPTY_CATCH}`,
  "src/set.ts": `/* eslint exception-hygiene/no-empty-catch: 1 */\n${EMPTY_CATCH}`,
};

async function expectBothCommandsToWork(project) {
  project.write({ ...SOURCES, "main.js": parseAll() + PRINT });
  expect(await project.check("src")).toEqual(check(makeFolder(SOURCES), "src").findings);
  expect(await project.run("exception-hygiene", "check", "src")).toMatchObject({
    stdout: expect.stringContaining("no-empty-catch"),
    stderr: expect.stringMatching(/^(note: .*--preset strict.*\n)+$/),
  });
  expect((await project.wrapCallbacks("main.js")).summary).toMatchObject({ changed: 1, errors: 0 });
  expect(await project.succeed("node", "main.js")).toBe(PRINTED);
}

describe("the lowest version of every dependency, ESLint 8.57 among them", () => {
  let project;
  beforeAll(async () => {
    project = new Project({
      ".eslintrc.json": {
        parserOptions: { ecmaVersion: "latest" },
        plugins: ["exception-hygiene"],
        rules: { "exception-hygiene/no-empty-catch": "error" },
      },
      "lost.js": EMPTY_CATCH,
    });
    await project.install("-D", "--save-exact", PLUGIN, ...LOWEST);
  });

  it("is shared with the project", () => {
    expect(project.versionOf("eslint")).toBe("8.57.0");
    expect(project.has(`node_modules/${name}/node_modules`)).toBe(false);
  });

  it("runs both commands", () => expectBothCommandsToWork(project));

  it("runs the rules with types", async () => {
    project.write({ "typed/load.ts": LOAD, "typed/timer.ts": timer("./load") });
    const expected = ["typed/load.ts:1 declare-throws", "typed/timer.ts:2 no-unhandled-in-callback"];
    expect(await project.check("typed", "--types", "--preset", "checked")).toEqual(expected);
  });

  it("loads the plugin from an eslintrc and from a flat config", async () => {
    expect(await project.eslint("lost.js")).toEqual(["lost.js:1 no-empty-catch"]);
    project.write({
      "eslint.config.js": `import plugin from "${name}";\nexport default [plugin.configs.recommended];`,
    });
    expect(await project.eslint("lost.js")).toEqual(["lost.js:1 no-empty-catch"]);
  });
});

describe("a project without ESLint, whose installer adds no peers", () => {
  let project;
  beforeAll(async () => {
    const staged = { "*": "exception-hygiene check --staged --fix --no-error-on-unmatched-pattern" };
    project = new Project({ ".lintstagedrc.json": staged });
    await project.install("-D", "--legacy-peer-deps", PLUGIN, "lint-staged@16");
  });

  it("runs both commands", () => expectBothCommandsToWork(project));

  it("stops a commit that loses an error, and mends one that it can, under lint-staged", async () => {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    const commit = (files) => {
      project.write(files);
      git(project.root, "add", ...Object.keys(files));
      return project.run("git", ...identity, "commit", "-m", "Change");
    };
    git(project.root, "init");
    expect(await commit({ ".gitignore": "node_modules\n", "old.js": EMPTY_CATCH })).toMatchObject({ status: 0 });
    fs.writeFileSync(path.join(project.root, ".git/hooks/pre-commit"), "#!/bin/sh\nlint-staged\n", { mode: 0o755 });

    const fixable = 'try {\n  send();\n} catch (error) {\n  throw new Error("Not sent");\n}\n';
    expect(await commit({ "old.js": EMPTY_CATCH + fixable, "notes.md": "" })).toMatchObject({ status: 0 });
    expect(git(project.root, "show", "HEAD:old.js")).toContain("{ cause: error }");
    expect(await commit({ "new é.ts": EMPTY_CATCH })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no-empty-catch"),
    });
  });
});
