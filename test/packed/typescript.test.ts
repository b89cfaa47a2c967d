import { beforeAll, describe, expect, it } from "vitest";
import { EMPTY_CATCH, LOAD, timer } from "../cli/support.ts";
import { PLUGIN, Project } from "./project.ts";
import { ESLINT_CONFIG, parseAll, PRINT, PRINTED, TSCONFIG } from "./samples.ts";

// Only the types show that the returned call is no promise, and so that the async wrapper is exact.
const NEEDS_TYPES = `import { count } from "./count.js";
export const counts = ["a"].map(async (text) => {
  try {
    return count(await Promise.resolve(text));
  } catch {
    return 0;
  }
});
`;

const EXPECTS_THROW = `import assert from "node:assert";
import { test } from "node:test";

test("refuses", () => {
  try {
    JSON.parse("{");
    assert.fail("should throw");
  } catch (error) {
    assert.ok(error instanceof SyntaxError);
  }
});
`;

const TYPED_CONFIG = `import exceptionHygiene from "eslint-plugin-exception-hygiene";
import tseslint from "typescript-eslint";

export default [
  exceptionHygiene.configs.checked,
  { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } } },
];
`;

const ALIASES = ["typescript@npm:@typescript/typescript6@^6", "@typescript/native@npm:typescript@^7"];

// Each inner list is one "npm install". Its order decides which copies npm hoists.
describe.each([
  { name: "TypeScript 5", major: 5, installs: [["typescript@5"], [PLUGIN]] },
  { name: "TypeScript 6", major: 6, installs: [["typescript@6"], [PLUGIN]] },
  { name: "TypeScript 7", major: 7, installs: [["typescript@7"], [PLUGIN]] },
  { name: "TypeScript 7 installed with the plugin", major: 7, installs: [["typescript@7", "eslint@10", PLUGIN]] },
  { name: "TypeScript 7 installed after the plugin", major: 7, installs: [[PLUGIN], ["typescript@7"]] },
  { name: "TypeScript 7 beside 6, by aliases", major: 7, installs: [ALIASES, [PLUGIN]] },
  { name: "TypeScript 7 on Node 24", major: 7, installs: [["typescript@7", "node@24"], [PLUGIN]] },
])("a project on $name", ({ major, installs }) => {
  let project;
  beforeAll(async () => {
    project = new Project({
      "eslint.config.js": ESLINT_CONFIG,
      "tsconfig.json": TSCONFIG,
      "lost.js": EMPTY_CATCH,
      "lost.ts": `declare function save(): void;\n${EMPTY_CATCH}`,
      "src/count.ts": "export const count = (text: string): number => text.length;\n",
      "src/counts.ts": NEEDS_TYPES,
      "src/load.ts": LOAD,
      "src/main.ts": `export ${parseAll(": string[]")}${PRINT}`,
      "src/timer.ts": timer("./load.js"),
    });
    for (const packages of installs) await project.install("-D", ...packages);
  });

  it("loads the plugin in ESLint", async () => {
    expect(await project.eslint("lost.js")).toEqual(["lost.js:1 no-empty-catch"]);
  });

  it("checks .ts files, with and without types", async () => {
    expect(await project.check("lost.ts")).toEqual(["lost.ts:2 no-empty-catch"]);
    expect(await project.check("--preset", "checked", "src")).toEqual([
      "src/load.ts:1 declare-throws",
      "src/timer.ts:2 no-unhandled-in-callback",
    ]);
  });

  it("checks an input large enough for several threads", async () => {
    const large = `export const text: string = "${"x".repeat(700_000)}";\n${EMPTY_CATCH}`;
    project.write({ "large/a.ts": large, "large/b.ts": large });
    expect(await project.check("large")).toEqual(["large/a.ts:2 no-empty-catch", "large/b.ts:2 no-empty-catch"]);
  });

  it("rewrites with the types, and the result compiles and runs", async () => {
    expect((await project.wrapCallbacks("src", "--dry", "--no-typecheck")).summary).toMatchObject({ rewritten: 1 });
    expect((await project.wrapCallbacks("src")).summary).toMatchObject({ rewritten: 2, errors: 0 });
    expect(await project.succeed("tsc", "--version")).toContain(`Version ${major}.`);
    await project.succeed("tsc");
    expect(await project.succeed("node", "out/main.js")).toBe(PRINTED);
  });

  it("runs expect-throw", async () => {
    project.write({ "a.test.js": EXPECTS_THROW });
    await project.succeed("exception-hygiene", "codemod", "expect-throw", "a.test.js");
    expect(project.read("a.test.js")).toContain("expectThrow(");
    await project.succeed("node", "--test", "a.test.js");
  });
});

it("lints with types through ESLint on TypeScript 7, given the aliases", async () => {
  const project = new Project({
    "eslint.config.js": TYPED_CONFIG,
    "tsconfig.json": TSCONFIG,
    "src/load.ts": LOAD,
  });
  await project.install("-D", ...ALIASES, PLUGIN, "typescript-eslint@8.74");
  expect(await project.eslint("src")).toEqual(["src/load.ts:1 declare-throws"]);
});

it("prints the lines to add where an override forces TypeScript 7 on every package", async () => {
  const project = new Project({
    "package.json": { type: "module", devDependencies: { typescript: "7" }, overrides: { typescript: "$typescript" } },
    "tsconfig.json": TSCONFIG,
    "src/main.ts": `export ${parseAll(": string[]")}`,
  });
  await project.install("-D", PLUGIN);
  // Without types, it needs no compiler.
  expect(await project.run("exception-hygiene", "check")).toMatchObject({ status: 0, stderr: "" });
  for (const command of [
    ["check", "--types"],
    ["codemod", "wrap-callbacks"],
  ]) {
    expect(await project.run("exception-hygiene", ...command)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: .*"typescript": "npm:@typescript\/typescript6@\^6".*\n$/),
    });
  }
  expect((await project.wrapCallbacks("--no-typecheck")).summary).toMatchObject({ rewritten: 1, errors: 0 });
});
